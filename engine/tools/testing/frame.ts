import { encodePng } from "../../platform/headless/images.ts";
import type { Picture } from "../../render/renderer.ts";
import { writeWhole } from "../write-whole.ts";

/** A captured picture: sRGB, four bytes a pixel, top row first. */
export class Frame implements Picture {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;

  constructor({ width, height, data }: Picture) {
    this.width = width;
    this.height = height;
    this.data = data;
  }

  /** Red, green and blue in 0..255, of the pixel that holds the point. */
  pixel(x: number, y: number): [number, number, number] {
    if (!(x >= 0 && x < this.width && y >= 0 && y < this.height)) {
      throw new Error(`(${x}, ${y}) is outside the ${this.width}×${this.height} frame.`);
    }
    const at = (Math.floor(y) * this.width + Math.floor(x)) * 4;
    return [this.data[at], this.data[at + 1], this.data[at + 2]];
  }

  /** The largest difference in any channel of any pixel, in 0..255. */
  maxDifference(other: Picture): number {
    if (other.width !== this.width || other.height !== this.height) {
      const sizes = `${this.width}×${this.height} and ${other.width}×${other.height}`;
      throw new Error(`Cannot compare frames of ${sizes}.`);
    }
    return this.data.reduce(
      (most, value, at) => Math.max(most, Math.abs(value - other.data[at])),
      0,
    );
  }

  /** Writes a PNG file. */
  save(path: string): Promise<void> {
    return writeWhole(path, encodePng(this));
  }
}
