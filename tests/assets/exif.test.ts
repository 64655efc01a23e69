import { expect, test } from "bun:test";
import { findExif, withoutExif } from "../../engine/assets/exif.ts";
import { decodeImage, encodePng } from "../../engine/platform/headless/images.ts";
import { range } from "../support/scenes.ts";
import { exif, tagJpeg, tagPng, tagWebp } from "../support/tagged-images.ts";

const SIZE = { width: 4, height: 2 };
const png = encodePng({ ...SIZE, data: new Uint8Array(range(32).map((at) => at * 8)) });
const jpeg = await new Bun.Image(png).jpeg().bytes();
const webp = await new Bun.Image(png).webp({ lossless: true }).bytes();
const turned = { orientation: 6 };
const padded = tagJpeg(jpeg, turned);

const FILES = [
  [png, tagPng(png, { eXIf: exif(6) })],
  [jpeg, tagJpeg(tagJpeg(jpeg, turned), turned)],
  [tagWebp(webp, SIZE, {}), tagWebp(webp, SIZE, turned)],
];

test("taking the EXIF tags out gives the file without them, and leaves the original", () => {
  for (const [plain, tagged] of FILES) {
    const copy = [...tagged];
    expect([...withoutExif(tagged)]).toEqual([...plain]);
    expect([...tagged]).toEqual(copy);
    expect(withoutExif(plain)).toBe(plain);
  }
});

test("a JPEG's tag is found behind padding", async () => {
  const file = new Uint8Array([0xff, 0xd8, 0xff, 0xff, ...padded.subarray(2)]);
  expect(findExif(file)).toHaveLength(1);
  expect(await decodeImage(withoutExif(file))).toEqual(await decodeImage(jpeg));
});

test("a file that is cut short is left for the decoder to refuse", () => {
  for (const [, tagged] of FILES) {
    for (const length of range(tagged.length))
      expect(withoutExif(tagged.subarray(0, length)).length).toBeLessThanOrEqual(length);
  }
});
