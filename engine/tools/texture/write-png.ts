// Bun's encoder has no grey and no 16 bits, and fast-png takes several seconds over a large image.
import { deflateSync } from "node:zlib";
import type { Raster } from "./raster.ts";

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
/** By the count of channels. */
const COLOUR_TYPES = [0, 0, 4, 2, 6];
const UP_FILTER = 2;

function chunk(name: string, data: Uint8Array): Buffer {
  const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(name), data, Buffer.alloc(4)]);
  whole.writeUInt32BE(data.length);
  whole.writeUInt32BE(Bun.hash.crc32(whole.subarray(4, -4)), whole.length - 4);
  return whole;
}

export function writePng({ width, height, channels, data }: Raster, level: number): Uint8Array {
  const size = data.BYTES_PER_ELEMENT;
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const stride = width * channels * size;
  // PNG has the high byte first.
  const swap = size - 1;
  const rows = new Uint8Array((stride + 1) * height);
  for (let y = 0, to = 0; y < height; y++) {
    rows[to++] = UP_FILTER;
    for (let at = y * stride; at < (y + 1) * stride; at++)
      rows[to++] = bytes[at ^ swap] - (y > 0 ? bytes[(at ^ swap) - stride] : 0);
  }
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, size * 8, COLOUR_TYPES[channels], 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const chunks = [
    chunk("IHDR", header),
    chunk("IDAT", deflateSync(rows, { level })),
    chunk("IEND", new Uint8Array()),
  ];
  return new Uint8Array(Buffer.concat([SIGNATURE, ...chunks]));
}
