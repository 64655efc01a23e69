import { blankLike, levelsOf, type Raster } from "./raster.ts";

/** What `deriveTexture` takes. */
export interface DeriveOptions {
  /** Multiplies the slopes, so that gentle ones survive eight bits. Default 1. */
  scale?: number;
  /** Whether the image's edges meet. Default true. */
  tiles?: boolean;
}

/**
 * A derivative map from the first channel of a height map (after Mikkelsen). Red and green are the
 * rise over one texel, right and down: in eight bits, 128 is level and 255 is the whole height.
 */
export function deriveTexture(
  heights: Raster,
  { scale = 1, tiles = true }: DeriveOptions = {},
): Raster {
  if (!Number.isFinite(scale)) throw new Error(`The scale must be a number, not ${scale}.`);
  const { width, height, channels, data } = heights;
  const top = levelsOf(heights) - 1;
  const result = blankLike(heights, 3);
  const level = (128 * top) / 255;
  const encode = (rise: number): number =>
    Math.max(0, Math.min(level + (rise * scale * 127) / 255 + 0.5, top));
  /** For each place along a side: the one before, the one after, and the texels between them. */
  const neighbours = (side: number): number[][] =>
    Array.from({ length: side }, (_, at) => {
      if (tiles) return [(at + side - 1) % side, (at + 1) % side, 2];
      const [before, after] = [Math.max(0, at - 1), Math.min(side - 1, at + 1)];
      return [before, after, after - before || 1];
    });
  const columns = Int32Array.from(neighbours(width).flat());
  for (const [y, [above, below, rows]] of neighbours(height).entries()) {
    for (let x = 0, at = y * width * 3; x < width; x++, at += 3) {
      const across =
        data[(y * width + columns[x * 3 + 1]) * channels] -
        data[(y * width + columns[x * 3]) * channels];
      const down = data[(below * width + x) * channels] - data[(above * width + x) * channels];
      result.data[at] = encode(across / columns[x * 3 + 2]);
      result.data[at + 1] = encode(down / rows);
    }
  }
  return result;
}
