// Removes uneven shading (after Kaplinski).
import { Random } from "../../math/random.ts";
import { solveSymmetric } from "../../math/solve-symmetric.ts";
import { blurred, cellsOf, type Rows, sumOver } from "./cells.ts";
import { coloursOf, levelsOf, type Raster, usedPixels } from "./raster.ts";

/** Samples along each side. Each is placed at random in its own square. */
const STRATA = 64;
/** Cells along each side of a sample. */
const WINDOW = 5;

/** What `flattenTexture` takes. */
export interface FlattenOptions {
  /** White is what is measured. By default, what is not transparent. */
  mask?: Raster;
  /** Of the polynomial, from 0 to 4. Default 2, unless only `blur` is given. */
  degree?: number;
  /** Pixels. Alone, a blurred copy is taken as the shading. With `degree`, it is each sample's radius. */
  blur?: number;
  /** Places the samples. Default 1. */
  seed?: number;
}

function fitted(
  image: Raster,
  used: Uint8Array,
  { degree = 2, blur, seed = 1 }: FlattenOptions,
): (channel: number) => Rows {
  if (![0, 1, 2, 3, 4].includes(degree))
    throw new Error(`The degree must be 0, 1, 2, 3 or 4, not ${degree}.`);
  const { width, height } = image;
  const cells = cellsOf(
    image,
    Math.max(1, Math.round(blur ? (blur * 2) / WINDOW : Math.max(width, height) / STRATA / 4)),
  );
  const random = new Random(seed);
  const windows = Array.from({ length: STRATA ** 2 }, (_, index) => [
    Math.floor(((index % STRATA) + random.next()) * (cells.width / STRATA)),
    Math.floor((Math.floor(index / STRATA) + random.next()) * (cells.height / STRATA)),
  ]);
  const reach = Math.min(WINDOW >> 1, Math.floor(Math.min(cells.width, cells.height) / STRATA));
  const sample = (what: Parameters<typeof sumOver>[3]): number[] => {
    const plane = sumOver(image, used, cells, what);
    return windows.map(([column, row]) => {
      let sum = 0;
      for (let y = Math.max(0, row - reach); y <= Math.min(cells.height - 1, row + reach); y++) {
        for (
          let x = Math.max(0, column - reach);
          x <= Math.min(cells.width - 1, column + reach);
          x++
        )
          sum += plane[y * cells.width + x];
      }
      return sum;
    });
  };

  const powers = [0, 1, 2, 3, 4].flatMap((a) =>
    [0, 1, 2, 3, 4].flatMap((b) => (a + b <= degree ? [[a, b]] : [])),
  );
  const [across, down] = [width, height].map(
    (side) => (pixel: number) => ((pixel + 0.5) / side) * 2 - 1,
  );
  // A sample stands at the centre of its used pixels, and weighs as many as they are.
  const [counts, xs, ys] = [sample("count"), sample("x"), sample("y")];
  const terms = counts.map((count, at) =>
    powers.map(([a, b]) => (count ? across(xs[at] / count) ** a * down(ys[at] / count) ** b : 0)),
  );
  const total = (weights: number[], term: (own: number[]) => number): number =>
    terms.reduce((sum, own, at) => sum + weights[at] * term(own), 0);
  // Terms that the mask leaves undecided come out as zero.
  const damping = total(counts, () => 1e-11);
  const normal = powers.map((_, i) =>
    powers.map((_, j) => total(counts, (own) => own[i] * own[j]) + (i === j ? damping : 0)),
  );

  return (channel) => {
    const sums = sample(channel);
    const factors = solveSymmetric(
      structuredClone(normal),
      powers.map((_, i) => total(sums, (own) => own[i])),
    );
    const row = new Float32Array(width);
    return (y) => {
      const along = [0, 0, 0, 0, 0];
      for (const [index, [a, b]] of powers.entries()) along[a] += factors[index] * down(y) ** b;
      const [c0, c1, c2, c3, c4] = along;
      for (let x = 0; x < width; x++) {
        const u = ((x + 0.5) / width) * 2 - 1;
        row[x] = c0 + u * (c1 + u * (c2 + u * (c3 + u * c4)));
      }
      return row;
    };
  };
}

/** Subtracts the shading from the whole image, and keeps the mean under the mask. */
export function flattenTexture(image: Raster, options: FlattenOptions = {}): Raster {
  const { width, height, channels } = image;
  const used = usedPixels(image, options.mask);
  const { blur, degree } = options;
  const shadingOf =
    blur && degree === undefined ? blurred(image, used, blur) : fitted(image, used, options);
  const [data, top] = [image.data.slice(), levelsOf(image) - 1];
  for (let channel = 0; channel < coloursOf(image); channel++) {
    const rowAt = shadingOf(channel);
    let [sum, count] = [0, 0];
    for (let y = 0; y < height; y++) {
      const row = rowAt(y);
      for (let x = 0; x < width; x++) {
        if (!used[y * width + x]) continue;
        sum += row[x];
        count++;
      }
    }
    const mean = sum / count;
    for (let y = 0; y < height; y++) {
      const row = rowAt(y);
      for (let x = 0, at = y * width * channels + channel; x < width; x++, at += channels) {
        data[at] = Math.max(0, Math.min(data[at] + (mean - row[x] || 0) + 0.5, top));
      }
    }
  }
  return { ...image, data };
}
