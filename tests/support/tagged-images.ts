// Image files with the tags that ask a viewer to change their pixels.
import { crc32, deflateSync } from "node:zlib";

const text = (letters) => Buffer.from(letters, "latin1");
const words = (...values) => Buffer.from(new Uint32Array(values).buffer).swap32();
const littleWord = (value) => Buffer.from(new Uint32Array([value]).buffer);
const fixed = (...values) => words(...values.map((value) => Math.round(value * 65536)));

/** TIFF data with one tag, the orientation. */
export const exif = (orientation) =>
  Buffer.concat([
    text("MM\0*"),
    words(8),
    text("\0\x01"),
    words(0x01120003, 1, orientation << 16, 0),
  ]);

/** An ICC profile that is far from sRGB: linear, with red and blue swapped. */
export function oddProfile() {
  const xyz = (...values) => Buffer.concat([text("XYZ \0\0\0\0"), fixed(...values)]);
  const linear = Buffer.concat([text("curv"), words(0, 1, 0x01000000)]);
  const white = [0.9642, 1, 0.8249];
  const tags = Object.entries({
    wtpt: xyz(...white),
    bXYZ: xyz(0.4361, 0.2225, 0.0139),
    gXYZ: xyz(0.3851, 0.7169, 0.0971),
    rXYZ: xyz(0.1431, 0.0606, 0.7141),
    rTRC: linear,
    gTRC: linear,
    bTRC: linear,
  });
  let end = 132 + tags.length * 12;
  const table = tags.flatMap(([name, data]) => {
    end += data.length;
    return [text(name), words(end - data.length, data.length)];
  });
  const header = Buffer.alloc(128);
  header.set(Buffer.concat([words(end, 0, 0x02100000), text("mntrRGB XYZ ")]));
  header.set(text("acsp"), 36);
  header.set(fixed(...white), 68);
  return Buffer.concat([header, words(tags.length), ...table, ...tags.map(([, data]) => data)]);
}

export const PNG_TAGS = {
  gAMA: words(100_000),
  cHRM: words(31270, 32900, 15000, 6000, 30000, 60000, 64000, 33000),
  iCCP: Buffer.concat([text("odd\0\0"), deflateSync(oddProfile())]),
  // The primaries of Display P3, and linear light.
  cICP: Buffer.from([12, 8, 0, 1]),
};

/** With more chunks, straight after the header. */
export function tagPng(file, chunks) {
  const added = Object.entries(chunks).flatMap(([name, data]) => {
    const body = Buffer.concat([text(name), data]);
    return [words(data.length), body, words(crc32(body))];
  });
  return Buffer.concat([file.subarray(0, 33), ...added, file.subarray(33)]);
}

export function tagJpeg(file, { orientation, profile }) {
  const segment = (marker, label, data) => [
    words(0xff000000 + (marker << 16) + label.length + data.length + 2),
    text(label),
    data,
  ];
  return Buffer.concat([
    file.subarray(0, 2),
    ...(orientation ? segment(0xe1, "Exif\0\0", exif(orientation)) : []),
    ...(profile ? segment(0xe2, "ICC_PROFILE\0\x01\x01", profile) : []),
    file.subarray(2),
  ]);
}

/** `file` is a simple, lossless one. */
export function tagWebp(file, { width, height }, { orientation, profile }) {
  const chunk = (name, data) =>
    data ? [text(name), littleWord(data.length), data, Buffer.alloc(data.length % 2)] : [];
  const features = Buffer.alloc(10);
  features[0] = 0x10 | (profile ? 0x20 : 0) | (orientation ? 0x08 : 0);
  features.writeUIntLE(width - 1, 4, 3);
  features.writeUIntLE(height - 1, 7, 3);
  const body = Buffer.concat([
    text("WEBP"),
    ...chunk("VP8X", features),
    ...chunk("ICCP", profile),
    file.subarray(12),
    ...chunk("EXIF", orientation && exif(orientation)),
  ]);
  return Buffer.concat([text("RIFF"), littleWord(body.length), body]);
}
