import type { Picture } from "../../render/renderer.ts";

const toByte = (linear: number): number => 255 * linear ** (1 / 2.2);

/** Nearest is white. Reversed depth crowds near zero, so the range that occurs is spread out. */
function depthLevels(depths: Float32Array): (index: number) => number {
  let [least, most] = [Infinity, 0];
  for (const depth of depths) {
    if (depth > 0) least = Math.min(least, depth);
    most = Math.max(most, depth);
  }
  const span = Math.log(most / least) || 1;
  return (index) => (depths[index] > 0 ? 40 + (215 * Math.log(depths[index] / least)) / span : 0);
}

/** A texture's bytes made fit to look at: bright values are compressed, and alpha is left out. */
export function pictureOf({ width, height, format }: GPUTexture, bytes: ArrayBuffer): Picture {
  const [, channels, bits] = /^([rgba]+|depth)(8|16|32)(?:unorm|float)/.exec(format) ?? [];
  if (!channels) throw new Error(`A texture of the format ${format} cannot be shown.`);
  const isDepth = channels === "depth";
  const count = isDepth ? 1 : channels.length;
  const values = new { 8: Uint8Array, 16: Float16Array, 32: Float32Array }[Number(bits) as 8](
    bytes,
  );
  const levelOf = isDepth
    ? depthLevels(new Float32Array(bytes))
    : (at: number) => (bits === "8" ? values[at] : toByte(values[at] / (1 + values[at])));
  const order = [..."rgb"].map((letter) => (count === 1 ? 0 : channels.indexOf(letter)));

  const data = new Uint8Array(width * height * 4).fill(255);
  for (let pixel = 0; pixel < width * height; pixel++) {
    for (let channel = 0; channel < 3; channel++) {
      data[pixel * 4 + channel] = order[channel] < 0 ? 0 : levelOf(pixel * count + order[channel]);
    }
  }
  return { width, height, data };
}
