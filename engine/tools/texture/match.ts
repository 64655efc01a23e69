// Gives one image the colours of another, by their histograms (after Kaplinski).
import { blurred } from "./cells.ts";
import { coloursOf, hasAlpha, levelsOf, pickChannels, type Raster, usedPixels } from "./raster.ts";

/** What `matchTexture` takes. */
export interface MatchOptions {
  /** White is what is measured. By default, what is not transparent. */
  mask?: Raster;
  templateMask?: Raster;
  /** Pixels by which both are blurred before they are measured, to even out their sharpness. */
  blur?: number;
}

/** For each channel and level, the part of the used pixels that is at or below it. */
function cumulative(image: Raster, used: Uint8Array, blur: number): Float64Array[] {
  const { width, height, channels, data } = image;
  const soften = blur ? blurred(image, used, blur) : undefined;
  return Array.from({ length: coloursOf(image) }, (_, channel) => {
    const counts = new Float64Array(levelsOf(image));
    const rowAt = soften?.(channel);
    for (let y = 0; y < height; y++) {
      const row = rowAt?.(y);
      for (let x = 0, pixel = y * width; x < width; x++, pixel++) {
        if (used[pixel]) counts[row ? Math.round(row[x]) : data[pixel * channels + channel]]++;
      }
    }
    for (let level = 1; level < counts.length; level++) counts[level] += counts[level - 1];
    return counts.map((count) => count / counts[counts.length - 1]);
  });
}

/** Each level goes to the template's level at the middle of its own share. */
function levelMap(own: Float64Array, template: Float64Array): Uint16Array {
  const scale = (own.length - 1) / (template.length - 1);
  let found = template.findIndex((share) => share > 0);
  const map = Uint16Array.from(own, (share, level) => {
    const middle = ((own[level - 1] ?? 0) + share) / 2;
    while (template[found] < middle) found++;
    return Math.round(found * scale);
  });
  // Levels beyond those that were measured keep their distance, so that they keep their detail.
  const [least, most] = [own.findIndex((share) => share > 0), own.indexOf(1)];
  return map.map((mapped, level) => {
    const nearest = Math.max(least, Math.min(level, most));
    return nearest === level
      ? mapped
      : Math.max(0, Math.min(map[nearest] + level - nearest, own.length - 1));
  });
}

/** Alpha is kept. A grey image takes on the colours of a template that has them. */
export function matchTexture(image: Raster, template: Raster, options: MatchOptions = {}): Raster {
  const { mask, templateMask, blur = 0 } = options;
  const own = cumulative(image, usedPixels(image, mask), blur);
  const wanted = cumulative(template, usedPixels(template, templateMask, "template"), blur);
  const colours = Math.max(own.length, wanted.length);
  const sources = Array.from({ length: colours }, (_, channel) => channel % own.length);
  const result = pickChannels(image, hasAlpha(image) ? [...sources, image.channels - 1] : sources);
  const { data, channels } = result;
  for (const [channel, source] of sources.entries()) {
    const map = levelMap(own[source], wanted[channel % wanted.length]);
    for (let at = channel; at < data.length; at += channels) data[at] = map[data[at]];
  }
  return result;
}
