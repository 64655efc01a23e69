/** A part of an image file that holds EXIF tags, by offsets in bytes. */
export interface ExifBlock {
  readonly start: number;
  /** Where its TIFF data begins. */
  readonly tags: number;
  readonly end: number;
}

/** Those of a JPEG, PNG or WebP file, as far as it is undamaged. */
export function findExif(file: Uint8Array): ExifBlock[] {
  const view = new DataView(file.buffer, file.byteOffset, file.length);
  const nameAt = (at: number): string => String.fromCharCode(...file.subarray(at, at + 4));
  const [isJpeg, isPng] = [file[0] === 0xff, file[0] === 0x89];
  const blocks: ExifBlock[] = [];
  if (!isJpeg && !isPng && nameAt(0) !== "RIFF") return blocks;

  let start = isJpeg ? 2 : isPng ? 8 : 12;
  while (start + 8 < file.length) {
    let end: number;
    let isExif: boolean;
    if (isJpeg) {
      const marker = file[start + 1];
      const isPadding = file[start] !== 0xff || marker === 0xff || marker === 0;
      // The picture itself follows.
      if (!isPadding && marker === 0xda) break;
      end = start + (isPadding ? 1 : 2 + view.getUint16(start + 2));
      isExif = !isPadding && marker === 0xe1 && nameAt(start + 4) === "Exif";
    } else if (isPng) {
      end = start + 12 + view.getUint32(start);
      isExif = nameAt(start + 4) === "eXIf";
    } else {
      end = start + 8 + 2 * Math.ceil(view.getUint32(start + 4, true) / 2);
      isExif = nameAt(start) === "EXIF";
    }
    const body = start + (isJpeg ? 4 : 8);
    if (isExif) blocks.push({ start, tags: nameAt(body) === "Exif" ? body + 6 : body, end });
    start = end;
  }
  return blocks;
}

const WEBP_FEATURES = 20;
const HAS_EXIF = 0x08;

/** The same picture, with no tag by which a browser would turn it. `file` is left as it is. */
export function withoutExif(file: Uint8Array): Uint8Array {
  let plain = file;
  for (const { start, end } of findExif(file).reverse()) {
    const rest = plain.subarray(end);
    const shorter = new Uint8Array(start + rest.length);
    shorter.set(plain.subarray(0, start));
    shorter.set(rest, start);
    plain = shorter;
  }
  const isWebp = file[0] === 0x52;
  if (isWebp && plain !== file) {
    new DataView(plain.buffer).setUint32(4, plain.length - 8, true);
    const isExtended = plain[15] === 0x58;
    if (isExtended) plain[WEBP_FEATURES] &= ~HAS_EXIF;
  }
  return plain;
}
