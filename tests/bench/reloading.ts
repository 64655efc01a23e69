// bun tests/bench/reloading.ts: what 50 loads and unloads of the sample game leave in Chromium.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { browserPlugins } from "../../engine/tools/dev-server/bundle.ts";
import { launchChromium, openPage } from "../support/chromium.ts";
import { serveFolder } from "../support/created-game.ts";
import { ROOT, temporaryFolder } from "../support/scenes.ts";
import { heldMemory } from "./contest.ts";

/** Runs in the page. */
function countResources() {
  const live = new Set();
  for (const [name, { prototype }] of Object.entries({ Buffer: GPUBuffer, Texture: GPUTexture })) {
    const create = GPUDevice.prototype[`create${name}`];
    const { destroy } = prototype;
    GPUDevice.prototype[`create${name}`] = function (descriptor) {
      const resource = create.call(this, descriptor);
      live.add(resource);
      return resource;
    };
    prototype.destroy = function () {
      live.delete(this);
      destroy.call(this);
    };
  }
  globalThis.liveResources = live;
}

using site = temporaryFolder();
cpSync(join(ROOT, "game/public"), site.path, { recursive: true });
await Bun.build({
  entrypoints: [join(import.meta.dir, "pages/reloading.ts")],
  outdir: site.path,
  splitting: true,
  plugins: browserPlugins(true),
  external: ["node:*"],
});
const html = await Bun.file(join(ROOT, "game/index.html")).text();
await Bun.write(
  join(site.path, "index.html"),
  html
    .replace(/src="[^"]*main.ts"/, 'src="reloading.js"')
    .replace(/<link rel="stylesheet"[^>]*>/g, ""),
);

using server = serveFolder(site.path);
await using browser = await launchChromium();
const options = { viewport: { width: 64, height: 64 }, init: countResources };
const { page, problems } = await openPage(browser, server.url, options);
await page.waitForFunction(() => globalThis.visit);
await page.keyboard.press("KeyQ");
for (let round = 1; round <= 50; round++) {
  const { sounds, soundsLeft } = await page.evaluate(() => visit());
  if (round % 10 !== 0 && round !== 2) continue;
  const resources = await page.evaluate(() => liveResources.size);
  const held = ((await heldMemory(page)) / 1e6).toFixed(1);
  console.log(
    `${round}: ${held} MB, ${resources} GPU resources, ${soundsLeft} of ${sounds} sounds`,
  );
}
for (const problem of new Set(problems)) console.log(problem);
