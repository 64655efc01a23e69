import { expect, test } from "bun:test";
import { join } from "node:path";
import { encode } from "fast-png";
import { bundleSite } from "../../engine/tools/dev-server/bundle.ts";
import { launchChromium } from "../support/chromium.ts";
import { EXAMPLE_ASSETS } from "../support/scenes.ts";

test("pick sees the holes of an image that the browser decoded", async () => {
  const { files } = await bundleSite(join(import.meta.dir, "pages"), "release");
  const data = new Uint8Array([255, 0, 0, 0].flatMap((alpha) => [255, 255, 255, alpha]));
  files.set("holes.png", new Blob([encode({ width: 2, height: 2, data })], { type: "image/png" }));
  const fetch = ({ url }) => {
    const path = new URL(url).pathname.slice(1) || "index.html";
    return new Response(files.get(path) ?? Bun.file(join(EXAMPLE_ASSETS, path)));
  };
  using server = Bun.serve({ hostname: "127.0.0.1", port: 0, fetch });
  await using browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 100, height: 100 } });
  await page.goto(server.url.href);
  await page.waitForFunction(() => globalThis.minamo);

  const found = await page.evaluate(async () => {
    const { Assets, Material, Mesh, MeshRenderer, pick, pointerRay } = minamo;
    const colorMap = await world.resource(Assets).loadTexture("holes.png");
    const mesh = new Mesh({
      positions: [-1, 1, -2, 1, 1, -2, -1, -1, -2, 1, -1, -2],
      uvs: [0, 0, 1, 0, 0, 1, 1, 1],
      indices: [0, 2, 1, 1, 2, 3],
    });
    world.spawn(MeshRenderer({ mesh, material: new Material({ colorMap, alphaMode: "mask" }) }));
    const isHit = (x, y) => Boolean(pick(world, { ray: pointerRay(world, [x, y]) }));
    return [0.3, 0.7].flatMap((y) => [0.3, 0.7].map((x) => isHit(x, y)));
  });
  expect(found).toEqual([true, false, false, false]);
});
