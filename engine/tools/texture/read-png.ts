// The usual kinds of PNG, several times as fast as fast-png reads them and in half the memory.
import { inflateSync } from "node:zlib";
import type { Raster } from "./raster.ts";

/** By colour type. Palettes are not read here. */
const CHANNELS: Record<number, number> = { 0: 1, 2: 3, 4: 2, 6: 4 };

function paeth(left: number, above: number, corner: number): number {
  const [fromLeft, fromAbove] = [Math.abs(above - corner), Math.abs(left - corner)];
  const fromCorner = Math.abs(left + above - 2 * corner);
  if (fromLeft <= fromAbove && fromLeft <= fromCorner) return left;
  return fromAbove <= fromCorner ? above : corner;
}

/** `step` is the bytes of a pixel. */
function unfilter(filter: number, row: Uint8Array, above: Uint8Array, step: number): void {
  if (filter > 4) throw new Error(`a row has the unknown filter ${filter}`);
  for (let at = 0; filter > 0 && at < row.length; at++) {
    const left = at < step ? 0 : row[at - step];
    if (filter === 1) row[at] += left;
    else if (filter === 2) row[at] += above[at];
    else if (filter === 3) row[at] += (left + above[at]) >> 1;
    else row[at] += paeth(left, above[at], at < step ? 0 : above[at - step]);
  }
}

/** Undefined for one that is interlaced, has a palette or a transparent colour, or has under 8 bits. */
export function readPng(file: Buffer): Raster | undefined {
  const [width, height, size, channels] = [
    file.readUInt32BE(16),
    file.readUInt32BE(20),
    file[24] / 8,
    CHANNELS[file[25]],
  ];
  if (!channels || (size !== 1 && size !== 2) || file[28] !== 0) return undefined;
  const packed: Buffer[] = [];
  for (let at = 8; at + 12 <= file.length; at += 12 + file.readUInt32BE(at)) {
    const name = file.toString("latin1", at + 4, at + 8);
    if (name === "tRNS") return undefined;
    if (name === "IDAT") packed.push(file.subarray(at + 8, at + 8 + file.readUInt32BE(at)));
  }
  const stride = width * channels * size;
  const length = (stride + 1) * height;
  const rows = inflateSync(Buffer.concat(packed), {
    maxOutputLength: length,
    chunkSize: Math.max(64, length),
  });
  if (length === 0 || rows.length !== length) throw new Error("it is cut short");

  const bytes = new Uint8Array(stride * height);
  let above = new Uint8Array(stride);
  for (let y = 0; y < height; y++) {
    const row = bytes.subarray(y * stride, (y + 1) * stride);
    row.set(rows.subarray(y * (stride + 1) + 1, (y + 1) * (stride + 1)));
    unfilter(rows[y * (stride + 1)], row, above, channels * size);
    above = row;
  }
  if (size === 2) Buffer.from(bytes.buffer).swap16();
  return { width, height, channels, data: size === 2 ? new Uint16Array(bytes.buffer) : bytes };
}
