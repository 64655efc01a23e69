// Radiance .hdr pictures: a text header, a size line, then run-length-coded or plain RGBE pixels.
import { MAX_TEXTURE_SIZE } from "./texture.ts";

/** Linear light, top row first, each pixel packed as WebGPU's `rgb9e5ufloat`. */
export interface HdrImage {
  readonly width: number;
  readonly height: number;
  readonly data: Uint32Array;
}

const LONGEST_HEADER = 16_384;

interface Header {
  width: number;
  height: number;
  isBottomUp: boolean;
  isRightToLeft: boolean;
  /** What the pixels were multiplied by before they were saved. */
  exposure: number;
  pixelsAt: number;
}

function readHeader(bytes: Uint8Array): Header {
  if (bytes.length === 0) throw new Error("it is empty.");
  if (bytes[0] === 0x76 && bytes[1] === 0x2f)
    throw new Error("it is an OpenEXR file. Save it as .hdr.");
  if (bytes[0] !== 0x23 || bytes[1] !== 0x3f)
    throw new Error('it is not a Radiance .hdr file, which starts with "#?".');

  const text = String.fromCharCode(...bytes.subarray(0, LONGEST_HEADER));
  const size = /\n([-+])([XY]) +(\d+) +([-+])([XY]) +(\d+) *\r?\n/.exec(text);
  if (!size)
    throw new Error('its header is cut short, or has no size line such as "-Y 512 +X 1024".');
  const [line, ySign, firstAxis, rows, xSign, secondAxis, columns] = size;
  if (firstAxis !== "Y" || secondAxis !== "X") throw new Error("it is stored turned on its side.");

  const header = text.slice(0, size.index);
  const format = /^FORMAT=(.*)/m.exec(header)?.[1].trim() ?? "32-bit_rle_rgbe";
  if (format !== "32-bit_rle_rgbe")
    throw new Error(`its format is ${format}; only RGBE is supported.`);
  const [width, height] = [Number(columns), Number(rows)];
  if (Math.min(width, height) < 1 || Math.max(width, height) > MAX_TEXTURE_SIZE) {
    throw new Error(`it is ${width}×${height}; its sides must be 1 to ${MAX_TEXTURE_SIZE}.`);
  }
  const exposures = Array.from(header.matchAll(/^EXPOSURE=(.*)/gm), ([, value]) => Number(value));
  return {
    width,
    height,
    isBottomUp: ySign === "+",
    isRightToLeft: xSign === "-",
    exposure: exposures.filter((value) => value > 0).reduce((product, value) => product * value, 1),
    pixelsAt: size.index + line.length,
  };
}

/** Reads rows of pixels, four bytes each, one after another. */
class RowReader {
  readonly row: Uint8Array;
  private rowNumber = 0;
  private at: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly header: Header,
  ) {
    this.row = new Uint8Array(header.width * 4);
    this.at = header.pixelsAt;
  }

  next(): void {
    const { bytes, at } = this;
    this.rowNumber++;
    const isCoded =
      this.header.width >= 8 && bytes[at] === 2 && bytes[at + 1] === 2 && bytes[at + 2] < 128;
    if (isCoded) this.readCoded();
    else this.readPlain();
  }

  private fail(fault: string): never {
    throw new Error(`it is ${fault}, in row ${this.rowNumber} of ${this.header.height}.`);
  }

  private byte(): number {
    if (this.at >= this.bytes.length) this.fail("cut short");
    return this.bytes[this.at++];
  }

  /** Each channel in turn, as runs of one value and stretches of different ones. */
  private readCoded(): void {
    const { width } = this.header;
    this.at += 2;
    if (this.byte() * 256 + this.byte() !== width) this.fail("damaged");
    for (let channel = 0; channel < 4; channel++) {
      for (let x = 0; x < width; ) {
        const code = this.byte();
        const isRun = code > 128;
        const end = x + (isRun ? code - 128 : code);
        if (end === x || end > width) this.fail("damaged");
        const value = isRun ? this.byte() : 0;
        for (; x < end; x++) this.row[x * 4 + channel] = isRun ? value : this.byte();
      }
    }
  }

  /** Whole pixels. In old files, (1, 1, 1, n) repeats the last; several in a row count in base 256. */
  private readPlain(): void {
    const { row } = this;
    let multiplier = 1;
    for (let at = 0; at < row.length; ) {
      for (let channel = 0; channel < 4; channel++) row[at + channel] = this.byte();
      if (row[at] !== 1 || row[at + 1] !== 1 || row[at + 2] !== 1) {
        at += 4;
        multiplier = 1;
        continue;
      }
      const end = at + row[at + 3] * multiplier * 4;
      if (at === 0 || !(end <= row.length)) this.fail("damaged");
      for (; at < end; at++) row[at] = row[at - 4];
      multiplier *= 256;
    }
  }
}

/** Nine bits for each channel, and five for the exponent that they share. Too bright is dimmed. */
function packSharedExponent(red: number, green: number, blue: number): number {
  const largest = Math.max(red, green, blue);
  const exponent = Math.min(Math.max(Math.ceil(Math.log2(largest / 511)) + 24, 0), 31);
  const scale = Math.min(2 ** (24 - exponent), 511 / largest);
  const channels = Math.round(red * scale) | (Math.round(green * scale) << 9);
  return (channels | (Math.round(blue * scale) << 18) | (exponent << 27)) >>> 0;
}

/** Errors give the cause; the caller names the file. */
export function decodeRadiance(bytes: Uint8Array): HdrImage {
  const header = readHeader(bytes);
  const { width, height } = header;
  const reader = new RowReader(bytes, header);
  const { row } = reader;
  const scales = Array.from({ length: 256 }, (_, exponent) =>
    exponent === 0 ? 0 : 2 ** (exponent - 136) / header.exposure,
  );
  const data = new Uint32Array(width * height);
  for (let y = 0; y < height; y++) {
    reader.next();
    const start = (header.isBottomUp ? height - 1 - y : y) * width;
    for (let x = 0; x < width; x++) {
      const scale = scales[row[x * 4 + 3]];
      const packed = packSharedExponent(
        row[x * 4] * scale,
        row[x * 4 + 1] * scale,
        row[x * 4 + 2] * scale,
      );
      data[start + (header.isRightToLeft ? width - 1 - x : x)] = packed;
    }
  }
  return { width, height, data };
}
