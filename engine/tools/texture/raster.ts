/** Pixels as a file has them, top row first: grey, grey and alpha, rgb or rgba, of 8 or 16 bits. */
export interface Raster {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly data: Uint8Array | Uint16Array;
}

const LEAST_COVER = 0.1;

export const hasAlpha = ({ channels }: Raster): boolean => channels % 2 === 0;
export const coloursOf = ({ channels }: Raster): number => (channels < 3 ? 1 : 3);
export const levelsOf = ({ data }: Raster): number => 256 ** data.BYTES_PER_ELEMENT;

export function blankLike(raster: Raster, channels = raster.channels): Raster {
  const { width, height } = raster;
  const length = width * height * channels;
  return {
    width,
    height,
    channels,
    data: levelsOf(raster) > 256 ? new Uint16Array(length) : new Uint8Array(length),
  };
}

/** A copy whose channels are those of `raster` at `sources`. */
export function pickChannels(raster: Raster, sources: readonly number[]): Raster {
  const picked = blankLike(raster, sources.length);
  const [from, to] = [raster.data, picked.data];
  for (const [channel, source] of sources.entries()) {
    for (
      let at = source, next = channel;
      at < from.length;
      at += raster.channels, next += sources.length
    )
      to[next] = from[at];
  }
  return picked;
}

/** By pixel, 1 where the image is used: where `mask` is white or, with none, where it is not clear. */
export function usedPixels(image: Raster, mask: Raster | undefined, role = "image"): Uint8Array {
  if (mask && (mask.width !== image.width || mask.height !== image.height)) {
    throw new Error(
      `The mask is ${mask.width}×${mask.height}, but its ${role} is ${image.width}×${image.height}. They must be the same size.`,
    );
  }
  const used = new Uint8Array(image.width * image.height).fill(1);
  const source = mask ?? image;
  if (!mask && !hasAlpha(image)) return used;
  const { data, channels } = source;
  const [half, colours, isCut] = [levelsOf(source) / 2, coloursOf(source), hasAlpha(source)];
  let count = 0;
  for (let pixel = 0, at = 0; pixel < used.length; pixel++, at += channels) {
    const level = colours === 1 ? data[at] : (data[at] + data[at + 1] + data[at + 2]) / 3;
    used[pixel] = Number((!mask || level >= half) && (!isCut || data[at + channels - 1] >= half));
    count += used[pixel];
  }
  if (count >= used.length * LEAST_COVER) return used;
  const share = `${Math.floor((1000 * count) / used.length) / 10}% of the ${role}`;
  throw new Error(
    `${mask ? "The mask's white" : "What is not transparent"} covers ${share}, and must cover at least 10%.`,
  );
}
