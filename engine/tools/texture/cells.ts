// Means over squares of pixels. Whatever is smooth can be worked out from these, far more cheaply.
import type { Raster } from "./raster.ts";

/** Planes of sums over the used pixels of each cell. */
export interface Cells {
  /** Pixels along a cell's side. */
  readonly size: number;
  readonly width: number;
  readonly height: number;
}

export function cellsOf({ width, height }: Raster, size: number): Cells {
  return { size, width: Math.ceil(width / size), height: Math.ceil(height / size) };
}

/** Of one channel; of 1 for each used pixel; or of a pixel's place along an axis. */
export function sumOver(
  image: Raster,
  used: Uint8Array,
  cells: Cells,
  what: number | "count" | "x" | "y",
): Float32Array {
  const { width, height, channels, data } = image;
  const sums = new Float32Array(cells.width * cells.height);
  const channel = typeof what === "number" ? what : -1;
  const perColumn = Number(what === "x");
  for (let y = 0; y < height; y++) {
    const base = what === "count" ? 1 : what === "y" ? y : 0;
    const row = Math.floor(y / cells.size) * cells.width;
    for (let column = 0, x = 0; column < cells.width; column++) {
      let sum = 0;
      for (const end = Math.min(width, x + cells.size); x < end; x++) {
        const pixel = y * width + x;
        sum +=
          used[pixel] * (channel < 0 ? base + perColumn * x : data[pixel * channels + channel]);
      }
      sums[row + column] += sum;
    }
  }
  return sums;
}

/** Blurs along the rows, and writes them as columns. Beyond the edge is nothing. */
function blurAndTurn(
  from: Float32Array,
  to: Float32Array,
  width: number,
  kernel: Float32Array,
): void {
  const [height, reach] = [from.length / width, kernel.length >> 1];
  // A band of rows at a time, so that the turned writes stay in the cache.
  for (let band = 0; band < height; band += 16) {
    for (let x = 0; x < width; x++) {
      const [first, last] = [Math.max(0, x - reach), Math.min(width - 1, x + reach)];
      for (let y = band; y < Math.min(height, band + 16); y++) {
        let sum = 0;
        for (let tap = first; tap <= last; tap++)
          sum += from[y * width + tap] * kernel[tap - x + reach];
        to[x * height + y] = sum;
      }
    }
  }
}

/** Gives a row of one channel. The array is reused. */
export type Rows = (y: number) => Float32Array;

/** Returns a call that gives each channel under a Gaussian blur of the used pixels alone. */
export function blurred(image: Raster, used: Uint8Array, sigma: number): (channel: number) => Rows {
  if (!(sigma > 0 && sigma <= 10_000))
    throw new Error(`A blur must be from 0 to 10000 pixels, not ${sigma}.`);
  const cells = cellsOf(image, Math.max(1, Math.floor(sigma / 1.5)));
  // Cells, and reading between them, blur a little themselves.
  const spread = Math.sqrt((sigma / cells.size) ** 2 - (cells.size > 1 ? 0.25 : 0));
  const reach = Math.ceil(spread * 2.5);
  const kernel = Float32Array.from({ length: reach * 2 + 1 }, (_, tap) =>
    Math.exp(-(((tap - reach) / spread) ** 2) / 2),
  );
  const turned = new Float32Array(cells.width * cells.height);
  const blur = (plane: Float32Array): Float32Array => {
    blurAndTurn(plane, turned, cells.width, kernel);
    blurAndTurn(turned, plane, cells.height, kernel);
    return plane;
  };
  const weights = blur(sumOver(image, used, cells, "count"));
  const placeOf = (pixel: number, count: number): number =>
    Math.max(0, Math.min((pixel + 0.5) / cells.size - 0.5, count - 1));
  const columns = Float32Array.from({ length: image.width }, (_, x) => placeOf(x, cells.width));

  return (channel) => {
    const sums = blur(sumOver(image, used, cells, channel));
    const [row, sumRow, weightRow] = [image.width, cells.width + 1, cells.width + 1].map(
      (length) => new Float32Array(length),
    );
    return (y) => {
      const place = placeOf(y, cells.height);
      const [above, below, share] = [
        Math.floor(place) * cells.width,
        Math.ceil(place) * cells.width,
        place % 1,
      ];
      for (let x = 0; x < cells.width; x++) {
        sumRow[x] = sums[above + x] + (sums[below + x] - sums[above + x]) * share;
        weightRow[x] = weights[above + x] + (weights[below + x] - weights[above + x]) * share;
      }
      for (let x = 0; x < row.length; x++) {
        const left = Math.floor(columns[x]);
        const along = columns[x] - left;
        // Far from every used pixel, this is not a number.
        row[x] =
          (sumRow[left] + (sumRow[left + 1] - sumRow[left]) * along) /
          (weightRow[left] + (weightRow[left + 1] - weightRow[left]) * along);
      }
      return row;
    };
  };
}
