import { findExif } from "../../assets/exif.ts";
import { blankLike, type Raster } from "./raster.ts";

const ORIENTATION_TAG = 0x0112;

/** From 1, upright, to 8. Damaged tags count as upright. */
export function orientationOf(file: Buffer): number {
  try {
    const start = findExif(file)[0]?.tags;
    if (start === undefined) return 1;
    const tiff = new DataView(file.buffer, file.byteOffset + start, file.length - start);
    const isLittle = file[start] === 0x49;
    const table = tiff.getUint32(4, isLittle);
    for (let index = 0; index < tiff.getUint16(table, isLittle); index++) {
      const at = table + 2 + index * 12;
      if (tiff.getUint16(at, isLittle) === ORIENTATION_TAG) return tiff.getUint16(at + 8, isLittle);
    }
  } catch {
    // An offset points past the end.
  }
  return 1;
}

export function upright(stored: Raster, orientation: number): Raster {
  if (orientation < 2 || orientation > 8) return stored;
  const isTurned = orientation > 4;
  const [flipsX, flipsY] = [[2, 3, 7, 8].includes(orientation), [3, 4, 6, 7].includes(orientation)];
  const [width, height] = isTurned ? [stored.height, stored.width] : [stored.width, stored.height];
  const { channels, data } = blankLike(stored);
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const column = isTurned ? y : x;
      const row = isTurned ? x : y;
      const pixel =
        (flipsY ? stored.height - 1 - row : row) * stored.width +
        (flipsX ? stored.width - 1 - column : column);
      for (let channel = 0; channel < channels; channel++)
        data[at++] = stored.data[pixel * channels + channel];
    }
  }
  return { width, height, channels, data };
}
