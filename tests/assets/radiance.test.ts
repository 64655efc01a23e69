import { expect, test } from "bun:test";
import { Assets, Environment } from "minamo";
import { FloatType } from "three";
import { HDRLoader } from "three/addons/loaders/HDRLoader.js";
import { decodeRadiance } from "../../engine/assets/radiance.ts";
import { corpusPath, corpusTest } from "../support/corpus.ts";
import { hdrPixel, writeRadiance } from "../support/radiance-writer.ts";
import { emptyGame, range } from "../support/scenes.ts";

const colorAt = (x, y) => [x / 4, 2 ** y, 0.5];
const sample = writeRadiance(9, 3, colorAt);
const pixelsOf = (bytes) => range(27).map((at) => hdrPixel(decodeRadiance(bytes), at));
const expected = range(27).map((at) => colorAt(at % 9, Math.floor(at / 9)));

corpusTest("a real picture decodes as in three.js", async () => {
  const bytes = await Bun.file(corpusPath("hdr/spiaggia_di_mondello_1k.hdr")).bytes();
  const ours = decodeRadiance(bytes);
  const theirs = new HDRLoader().setDataType(FloatType).parse(bytes.slice().buffer);
  expect([ours.width, ours.height]).toEqual([theirs.width, theirs.height]);
  // three.js divides by 255 where Radiance divides by 256. Only the sun's core exceeds the format.
  const wrong = range(ours.data.length).filter((at) => {
    const wanted = [...theirs.data.subarray(at * 4, at * 4 + 3)].map(
      (value) => (value * 255) / 256,
    );
    const largest = Math.max(...wanted);
    return (
      largest < 65_408 &&
      hdrPixel(ours, at).some((value, part) => Math.abs(value - wanted[part]) > largest * 1e-5)
    );
  });
  expect(wrong).toEqual([]);
});

test.each([
  ["run-length coded", sample],
  ["plain", writeRadiance(9, 3, colorAt, { isCoded: false })],
  [
    "with Windows line ends and comments",
    writeRadiance(9, 3, colorAt, {
      header: "#?RGBE\r\n# é\r\nFORMAT=32-bit_rle_rgbe\r\n\r\n-Y 3 +X 9\r\n",
    }),
  ],
  [
    "bottom up and right to left",
    writeRadiance(9, 3, (x, y) => colorAt(8 - x, 2 - y), { header: "#?RADIANCE\n\n+Y 3 -X 9\n" }),
  ],
  [
    "with an exposure",
    writeRadiance(9, 3, (x, y) => colorAt(x, y).map((value) => value * 4), {
      header: "#?RADIANCE\nEXPOSURE=4\n\n-Y 3 +X 9\n",
    }),
  ],
])("%s", (_, bytes) => {
  expect(pixelsOf(bytes)).toEqual(expected);
});

test("the old run-length coding", () => {
  const image = decodeRadiance(
    new Uint8Array([...Buffer.from("#?RADIANCE\n\n-Y 1 +X 4\n"), 128, 64, 0, 129, 1, 1, 1, 3]),
  );
  expect(range(4).map((at) => hdrPixel(image, at))).toEqual(new Array(4).fill([1, 0.5, 0]));
});

test.each([
  ["it is empty", ""],
  ["it is cut short, in row 3 of 3", sample.subarray(0, sample.length - 3)],
  ["header is cut short", sample.subarray(0, 20)],
  ["not a Radiance .hdr file", "<!doctype html>"],
  ["an OpenEXR file", new Uint8Array([0x76, 0x2f, 0x31, 1])],
  ["its format is 32-bit_rle_xyze", "#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n-Y 1 +X 1\nabcd"],
  ["it is 99999×5; its sides must be 1 to 8192", "#?RADIANCE\n\n-Y 5 +X 99999\n"],
  ["it is damaged, in row 1 of 3", sample.with(sample.indexOf(2) + 4, 100)],
])("a bad file is named, with the cause: %s", async (cause, contents) => {
  using game = await emptyGame();
  game.world.resource(Assets).provide("sky.hdr", new Blob([contents]));
  game.world.spawn(Environment({ src: "sky.hdr" }));
  const { message } = await game.app.ready().catch((error) => error);
  expect(message).toStartWith("Cannot load sky.hdr: ");
  expect(message).toContain(cause);
});
