import { afterAll, beforeAll, expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import { KHRDracoMeshCompression } from "@gltf-transform/extensions";
import draco from "draco3dgltf";
import { writeBvh } from "minamo";
import { encodePng } from "../../engine/platform/headless/images.ts";
import { EXAMPLES } from "../../examples/gallery/catalog.ts";
import { launchChromium, openPage, pictureWhen } from "../support/chromium.ts";
import { GltfBuilder } from "../support/gltf-builder.ts";
import { humanoid, march } from "../support/humanoids.ts";
import { runDevScript } from "../support/processes.ts";
import { countPixels, ROOT } from "../support/scenes.ts";

setDefaultTimeout(120_000);

let browser = null;
let server = null;
beforeAll(async () => {
  [browser, server] = await Promise.all([launchChromium(), runDevScript(ROOT)]);
});
afterAll(async () => {
  server[Symbol.dispose]();
  await browser.close();
});

const ROOMY = { width: 420, height: 400 };
const SMALL = { width: 260, height: 300 };

/** Runs in the page. */
function countDrawnFrames() {
  const { getCurrentTexture } = GPUCanvasContext.prototype;
  globalThis.drawnFrames = 0;
  GPUCanvasContext.prototype.getCurrentTexture = function () {
    globalThis.drawnFrames++;
    return getCurrentTexture.call(this);
  };
}

/** By the second one, the first has finished, and has reported any errors. */
async function passFrames(page) {
  const start = await page.evaluate(() => drawnFrames);
  await page.waitForFunction((goal) => drawnFrames >= goal, start + 2, { timeout: 90_000 });
}

async function openExample(name, viewport = ROOMY) {
  const options = { viewport, init: countDrawnFrames };
  const opened = await openPage(browser, `${server.url}?example=${name}`, options);
  await opened.page.waitForFunction(() => globalThis.app && drawnFrames > 0);
  // An element's own screenshot would first wait several frames for it to be still.
  const canvas = {
    async screenshot(options) {
      const clip = await opened.page.locator("canvas").boundingBox();
      return opened.page.screenshot({ ...options, clip, style: HIDE_PANELS });
    },
  };
  return { ...opened, canvas };
}

const HIDE_PANELS = "#controls, footer { visibility: hidden }";
const colorCount = ({ data }) => new Set(new Uint32Array(data.slice().buffer)).size;

test.each(EXAMPLES.map(({ name }) => name))("%s runs with its source beside it", async (name) => {
  const { page, problems, canvas } = await openExample(name, SMALL);
  await pictureWhen(canvas, (picture) => colorCount(picture) > 10);
  const source = await Bun.file(join(ROOT, `examples/${name}.ts`)).text();
  expect(await page.locator("#source").textContent()).toContain(
    source.slice(source.indexOf("export default")).trim(),
  );
  const selects = await page.locator("#controls select").all();
  for (const select of selects) await select.selectOption({ index: 1 });
  if (selects.length > 0) await passFrames(page);
  expect(problems).toEqual([]);
  await page.close();
});

test("the viewer shows a dropped Draco model with its texture, and explains a broken one", async () => {
  const builder = new GltfBuilder();
  const { document } = builder;
  const image = encodePng({ width: 1, height: 1, data: new Uint8Array([0, 255, 0, 255]) });
  const texture = document.createTexture().setImage(image).setURI("textures/green.png");
  const material = document.createMaterial().setMetallicFactor(0).setBaseColorTexture(texture);
  builder.meshNode("square", builder.quad().setMaterial(material));
  document.createExtension(KHRDracoMeshCompression).setRequired(true);
  builder.io.registerDependencies({ "draco3d.encoder": await draco.createEncoderModule() });
  const { json, resources } = await builder.io.writeJSON(document, { basename: "square" });
  const files = Object.entries({ ...resources, "square.gltf": Buffer.from(JSON.stringify(json)) });

  const { page, problems, canvas } = await openExample("model-viewer");
  const drop = (entries) =>
    page.evaluate(
      (list) => {
        const dataTransfer = new DataTransfer();
        for (const [name, bytes] of list)
          dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        globalThis.document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
      },
      entries.map(([path, bytes]) => [path.split("/").at(-1), [...bytes]]),
    );
  const isGreen = (picture) => countPixels(picture, ([red, green]) => green > red + 100) > 10_000;
  await drop(files);
  await pictureWhen(canvas, isGreen);

  await drop([["<i>bad.glb", Buffer.from("hello")]]);
  await page.getByText("<i>bad.glb: it is not a glTF or GLB file").waitFor();
  await pictureWhen(canvas, isGreen);
  expect(problems).toEqual([]);
  await page.close();
});

test("the retargeting example takes a motion as Windows saves it, and explains a short one", async () => {
  const body = humanoid({ naming: "poser" });
  const text = writeBvh({ ...body, clip: march(body) }).replaceAll("\n", "\r\n");
  const { page, problems } = await openExample("retargeting");
  const open = (contents) => {
    const buffer = Buffer.from(`\ufeff${contents}`, "utf16le");
    return page
      .locator("input[type=file]")
      .setInputFiles({ name: "March.BVH", mimeType: "", buffer });
  };
  await open(text);
  await page.getByText("61 frames. Limbs are off by").waitFor();
  await open(text.replace("Frames: 61", "Frames: 70"));
  await page.getByText("it has 61 of its 70 frames").waitFor();
  expect(problems).toEqual([]);
  await page.close();
});

test("the canvas survives resizing, having no size, and losing its device", async () => {
  const { page, problems, canvas } = await openExample("hello");
  const isOrangeInTheMiddle = (picture) => {
    const [red, , blue] = picture.pixel(picture.width / 2, picture.height / 2);
    return red > blue + 40;
  };
  for (const [width, height] of [
    [0, 0],
    [320, 240],
    [0, 240],
    [401, 263],
  ]) {
    await page.locator("canvas").evaluate(
      (element, size) => {
        element.style.cssText = `width: ${size[0]}px; height: ${size[1]}px`;
        return new Promise((resolve) =>
          requestAnimationFrame(() => requestAnimationFrame(resolve)),
        );
      },
      [width, height],
    );
    if (width === 0) continue;
    await pictureWhen(canvas, isOrangeInTheMiddle);
    expect(
      await page.locator("canvas").evaluate((element) => [element.width, element.height]),
    ).toEqual([width, height]);
  }
  expect(problems).toEqual([]);

  await page.evaluate(async () => {
    const { device } = document.querySelector("canvas").getContext("webgpu").getConfiguration();
    globalThis.lostDevice = device;
    device.destroy();
    await device.lost;
  });
  await page.waitForFunction(
    () =>
      document.querySelector("canvas").getContext("webgpu").getConfiguration().device !==
      lostDevice,
  );
  await pictureWhen(canvas, isOrangeInTheMiddle);
  expect(problems).toEqual([expect.stringContaining("Recovering")]);
  await page.close();
});

test.each([
  ["Open the page in a current Chrome", () => delete Navigator.prototype.gpu],
  [
    "Turn on hardware acceleration",
    () => Object.assign(GPU.prototype, { requestAdapter: async () => null }),
  ],
])("without WebGPU the page says: %s", async (advice, init) => {
  const { page } = await openPage(browser, server.url, { init });
  expect(await page.getByRole("alert").textContent()).toContain(
    `needs WebGPU, which is not available. ${advice}`,
  );
  await page.close();
});
