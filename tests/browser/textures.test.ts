import { afterAll, beforeAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import { encode } from "fast-png";
import { decodeImage } from "../../engine/platform/headless/images.ts";
import { launchChromium, openPage } from "../support/chromium.ts";
import { launchFirefox, openFirefoxPage } from "../support/firefox.ts";
import { emptyGame, expectNear, range } from "../support/scenes.ts";
import { serveSite } from "../support/serve-site.ts";
import { exif, oddProfile, PNG_TAGS, tagJpeg, tagPng, tagWebp } from "../support/tagged-images.ts";
import { drawImage } from "./texture-page/draw-image.ts";

setDefaultTimeout(120_000);

const SIZE = { width: 8, height: 8 };
const ALPHAS = [0, 1, 3, 17, 100, 128, 254, 255];
const TEXELS = range(64).map((at) => [250 - at * 3, 20 + at * 2, (at * 37) % 256, ALPHAS[at % 8]]);
const PNG = Buffer.from(encode({ ...SIZE, data: new Uint8Array(TEXELS.flat()), channels: 4 }));
const opaque = (texels) => texels.flatMap(([red, green, blue]) => [red, green, blue, 255]);

async function inBrowser(launch, open) {
  const [server, browser] = await Promise.all([
    serveSite(join(import.meta.dir, "texture-page")),
    launch(),
  ]);
  const { page } = await open(browser, server.url.href);
  await page.waitForFunction(() => Boolean(globalThis.drawImage));
  return {
    draw: (request) => page.evaluate((sent) => globalThis.drawImage(sent), request),
    close: () => Promise.all([browser.close(), server.stop(true)]),
  };
}

const PLATFORMS = {
  async headless() {
    const { app } = await emptyGame();
    return { draw: (request) => drawImage(app, request), close: () => app.dispose() };
  },
  Chromium: () => inBrowser(launchChromium, openPage),
  Firefox: () => inBrowser(launchFirefox, openFirefoxPage),
};

describe.each(Object.keys(PLATFORMS))("%s", (platformName) => {
  let platform = null;
  let files = 0;
  beforeAll(async () => {
    platform = await PLATFORMS[platformName]();
  });
  afterAll(() => platform.close());

  async function draw(file, { side = 8, alphaMode = "opaque" } = {}) {
    const drawn = await platform.draw({ name: `${files++}`, bytes: [...file], side, alphaMode });
    expect(drawn.errors).toEqual([]);
    return drawn;
  }

  test("an opaque material shows a texel's colour whatever its alpha", async () => {
    expectNear((await draw(PNG)).data, opaque(TEXELS), 1);
    const indices = new Uint8Array(range(64));
    const paletted = encode({ ...SIZE, data: indices, channels: 1, palette: TEXELS });
    expectNear((await draw(paletted)).data, opaque(TEXELS), 1);
    const deep = new Uint16Array(TEXELS.flat().map((byte) => byte * 257));
    const sixteenBits = encode({ ...SIZE, data: deep, channels: 4, depth: 16 });
    expectNear((await draw(sixteenBits)).data, opaque(TEXELS), 1);
  });

  test.each(Object.keys(PNG_TAGS))("a PNG's %s chunk changes nothing", async (name) => {
    expectNear((await draw(tagPng(PNG, { [name]: PNG_TAGS[name] }))).data, opaque(TEXELS), 1);
  });

  test.each([2, 3, 6, 7])(
    "EXIF orientation %d and a profile change nothing",
    async (orientation) => {
      const tags = { orientation, profile: oddProfile() };
      expectNear((await draw(tagPng(PNG, { eXIf: exif(orientation) }))).data, opaque(TEXELS), 1);

      const ramp = range(64).map((at) => [40 + (at % 8) * 6, 120 + (at >> 3) * 6, 200, 128]);
      const source = encode({ ...SIZE, data: new Uint8Array(ramp.flat()), channels: 4 });
      const webp = await new Bun.Image(source).webp({ lossless: true }).buffer();
      expectNear((await draw(tagWebp(webp, SIZE, tags))).data, opaque(ramp), 1);
      const jpeg = await new Bun.Image(source).jpeg({ quality: 100 }).buffer();
      expectNear((await draw(tagJpeg(jpeg, tags))).data, (await decodeImage(jpeg)).data, 3);
    },
  );

  test("an image that is too large shrinks, and keeps the colour of its clear texels", async () => {
    const data = new Uint8Array(range(18_000).flatMap(() => [200, 100, 50, 0]));
    const drawn = await draw(encode({ width: 9000, height: 2, data, channels: 4 }), { side: 1 });
    expect(drawn.size).toEqual([8192, 2]);
    expectNear(drawn.data, [200, 100, 50, 255], 1);
  });

  test("a far cut-out keeps its cover and its colour", async () => {
    const texelAt = (at) => (at % 16 < 4 ? [40, 200, 90, 255] : [255, 0, 0, 0]);
    const data = new Uint8Array(range(256 * 256).flatMap(texelAt));
    const fence = encode({ width: 256, height: 256, data, channels: 4 });
    const drawn = await draw(fence, { side: 16, alphaMode: "mask" });
    const pixels = range(256).map((at) => drawn.data.slice(at * 4, at * 4 + 3));
    const shown = pixels.filter((pixel) => Math.max(...pixel) > 0);
    expectNear([shown.length / 256], [0.25], 0.04);
    for (const pixel of shown) expectNear(pixel, [40, 200, 90], 3);
  });
});
