import { afterAll, expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { decode, encode } from "fast-png";
import { Random } from "minamo";
import { deriveTexture, flattenTexture, matchTexture, readImage, writeImage } from "minamo/tools";
import { runMinamo } from "../support/processes.ts";
import { expectNear, ROOT, range, temporaryFolder } from "../support/scenes.ts";

const folder = temporaryFolder();
afterAll(() => folder[Symbol.dispose]());
const file = (name) => join(folder.path, name);
const [WIDTH, HEIGHT] = [384, 256];

function raster(channels, levelAt, { Data = Uint8Array, width = WIDTH, height = HEIGHT } = {}) {
  const data = Data.from({ length: width * height * channels }, (_, at) => {
    const pixel = Math.floor(at / channels);
    return Math.round(levelAt(pixel % width, Math.floor(pixel / width), at % channels));
  });
  return { width, height, channels, data };
}

const isInDisc = (x, y) => Math.hypot(x - 200, y - 120) < 110;
const disc = raster(1, (x, y) => 255 * isInDisc(x, y));
const inDisc = ({ data, channels }, channel) =>
  range(WIDTH * HEIGHT).flatMap((pixel) =>
    disc.data[pixel] ? data[pixel * channels + channel] : [],
  );
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const weave = (x, y) => 14 * Math.sin(x * 1.9) * Math.sin(y * 2.3);

test.each([1, 2, 3, 4])(
  "shading of degree %d under a mask is removed to within 2/255, and the mean is kept",
  (degree) => {
    const shade = (x, y, channel) => {
      const [u, v] = [(x - 200) / 110, (y - 120) / 110];
      return [
        0,
        25 * u - (9 + channel) * v,
        22 * u * v - 15 * v * v,
        14 * u ** 3,
        25 * u * u * v * v - 9 * v ** 4,
      ]
        .slice(0, degree + 1)
        .reduce((a, b) => a + b);
    };
    const image = raster(3, (x, y, channel) =>
      isInDisc(x, y) ? 128 + weave(x, y) + shade(x, y, channel) : 250,
    );
    const flat = flattenTexture(image, { mask: disc, degree });
    for (const channel of range(3)) {
      const level = mean(inDisc(image, channel));
      expectNear(
        inDisc(flat, channel).filter((_, at) => at % 7 === 0),
        inDisc(
          raster(1, (x, y) => level + weave(x, y)),
          0,
        ).filter((_, at) => at % 7 === 0),
        2,
      );
      expect(mean(inDisc(flat, channel))).toBeCloseTo(level, 1);
    }
    expect(flattenTexture(image, { mask: disc, degree })).toEqual(flat);
  },
);

test("the blur mode removes blotches that no polynomial fits, takes its mask from alpha, and keeps alpha", () => {
  const blotch = (x, y) => 40 * Math.sin(x / 25) * Math.cos(y / 21);
  const image = raster(2, (x, y, channel) =>
    channel ? 255 * isInDisc(x, y) : isInDisc(x, y) * (128 + weave(x, y) + blotch(x, y)),
  );
  const errorOf = (result) =>
    mean(inDisc(result, 0).map((level, at) => Math.abs(level - wanted[at])));
  const wanted = inDisc(
    raster(1, (x, y) => 128 + weave(x, y)),
    0,
  );
  const flat = flattenTexture(image, { blur: 4 });
  expect(errorOf(flat)).toBeLessThan(1.5);
  expect(errorOf(flattenTexture(image, { degree: 4 }))).toBeGreaterThan(8);
  expect(flat.data.filter((_, at) => at % 2)).toEqual(disc.data);
});

test.each([
  [Uint8Array, 1],
  [Uint16Array, 257],
])("matched histograms agree with the template's", (Data, scale) => {
  const random = new Random(5);
  const image = raster(3, (x, y) => (isInDisc(x, y) ? random.range(20, 230) : 0) * scale, { Data });
  const template = raster(3, (_x, _y, channel) => 40 + 30 * channel + 110 * random.next() ** 2, {
    width: 100,
    height: 90,
  });
  const matched = matchTexture(image, template, { mask: disc });
  const deciles = (values) =>
    range(9).map((at) => values.sort((a, b) => a - b)[Math.floor(((at + 1) * values.length) / 10)]);
  for (const channel of range(3)) {
    const wanted = deciles([...template.data.filter((_, at) => at % 3 === channel)]);
    expectNear(
      deciles(inDisc(matched, channel)).map((level) => level / scale),
      wanted,
      1,
    );
  }
});

test("a derivative map holds the slopes of a known height", () => {
  const [across, down] = [(2 * Math.PI * 24) / WIDTH, (2 * Math.PI * 8) / HEIGHT];
  const heights = raster(
    1,
    (x, y) => 65535 * (0.5 + 0.25 * Math.sin(x * across) + 0.25 * Math.sin(y * down)),
    { Data: Uint16Array },
  );
  const { data } = deriveTexture(heights);
  for (const [x, y] of [
    [0, 0],
    [5, 77],
    [383, 255],
  ]) {
    const slopes = [0, 1].map((channel) => (data[(y * WIDTH + x) * 3 + channel] / 257 - 128) / 127);
    expectNear(
      slopes,
      [0.25 * across * Math.cos(x * across), 0.25 * down * Math.cos(y * down)],
      0.003,
    );
  }
});

test.each(
  [1, 2, 3, 4].flatMap((channels) => [
    [channels, 8],
    [channels, 16],
  ]),
)("a PNG of %d channels and %d bits is read and written whole", async (channels, depth) => {
  const image = raster(
    channels,
    (x, y, channel) => (x * 4099 + y * 613 + channel * 77) % 2 ** depth,
    { Data: depth === 8 ? Uint8Array : Uint16Array, width: 9, height: 7 },
  );
  await Bun.write(file("in.png"), encode({ ...image, depth }));
  expect(await readImage(file("in.png"))).toEqual(image);
  await writeImage(file("out.png"), image);
  expect(decode(await Bun.file(file("out.png")).bytes())).toMatchObject({ ...image, depth });
});

test("a PNG from another encoder is read as fast-png reads it", async () => {
  const path = join(ROOT, "game/public/models/leaves.png");
  await Bun.write(
    file("filtered.png"),
    await new Bun.Image(await Bun.file(path).bytes()).resize(300).png().bytes(),
  );
  const { width, height, channels, data } = decode(await Bun.file(file("filtered.png")).bytes());
  expect(await readImage(file("filtered.png"))).toEqual({ width, height, channels, data });
});

test.each(range(8).map((at) => at + 1))(
  "EXIF orientation %d is honoured as Bun's own decoder does",
  async (orientation) => {
    await writeImage(
      file("plain.jpg"),
      raster(3, (x, y, channel) => [x * 8, y * 15, 0][channel], { width: 32, height: 16 }),
    );
    const plain = await Bun.file(file("plain.jpg")).bytes();
    const tiff = [
      0x4d,
      0x4d,
      0,
      42,
      0,
      0,
      0,
      8,
      0,
      1,
      1,
      0x12,
      0,
      3,
      0,
      0,
      0,
      1,
      0,
      orientation,
      0,
      0,
      0,
      0,
      0,
      0,
    ];
    const tagged = Uint8Array.of(
      0xff,
      0xd8,
      0xff,
      0xe1,
      0,
      tiff.length + 8,
      ...Buffer.from("Exif\0\0"),
      ...tiff,
      ...plain.subarray(2),
    );
    await Bun.write(file("tagged.jpg"), tagged);
    await Bun.write(
      file("turned.png"),
      await new Bun.Image(tagged, { autoOrient: true }).png().bytes(),
    );
    const { width, height, data } = decode(await Bun.file(file("turned.png")).bytes());
    const rgb = data.filter((_, at) => at % 4 < 3);
    expect(await readImage(file("tagged.jpg"))).toEqual({ width, height, channels: 3, data: rgb });
  },
);

test("the commands work on files, and refuse a bad mask with the reason", async () => {
  const image = raster(4, (x, y, channel) =>
    channel === 3 ? 255 - (x % 2) : 60 + channel * 9 + x / 4 + weave(x, y),
  );
  const images = {
    "a.webp": image,
    "disc.png": disc,
    "dot.png": raster(1, (x) => 255 * (x < 20)),
    "small.png": raster(1, () => 255, { width: 8 }),
  };
  for (const [name, each] of Object.entries(images)) await writeImage(file(name), each);
  const run = (...args) => runMinamo(["texture", ...args], { cwd: folder.path });
  expect(
    await run("flatten", "a.webp", "--out", "b.png", "--mask", "disc.png", "--degree", "1"),
  ).toMatchObject({ code: 0, stderr: "" });
  expect((await readImage(file("b.png"))).data.filter((_, at) => at % 4 === 0)).toEqual(
    flattenTexture(image, { mask: disc, degree: 1 }).data.filter((_, at) => at % 4 === 0),
  );
  expect(
    (await run("match", "a.webp", "--template", "b.png", "--blur", "2", "--out", "c.jpg")).stderr,
  ).toContain("cannot hold alpha");

  const refusals = [
    [
      ["flatten", "a.webp", "--mask", "dot.png"],
      "covers 5.2% of the image, and must cover at least 10%",
    ],
    [
      ["match", "a.webp", "--template", "b.png", "--template-mask", "small.png"],
      "8×256, but its template is 384×256",
    ],
    [["flatten", "a.webp", "--degree", "5"], "must be 0, 1, 2, 3 or 4"],
    [["derive", "missing.png"], "missing.png: the file was not found"],
  ];
  for (const [args, message] of refusals) {
    expect(await run(...args, "--out", "no.png")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(message),
    });
  }
  expect(existsSync(file("no.png"))).toBe(false);
});
