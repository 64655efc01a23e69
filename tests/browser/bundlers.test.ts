// A game is the same game whichever bundler builds it.
import { afterAll, beforeAll, describe, expect, setDefaultTimeout, test } from "bun:test";
import { join } from "node:path";
import { createTestGame } from "minamo/testing";
import { Frame } from "../../engine/tools/testing/frame.ts";
import { createSite } from "../support/bundler-site.ts";
import { launchChromium, openPage } from "../support/chromium.ts";
import { serveFolder } from "../support/created-game.ts";
import { emptyGame, isBright, ROOT } from "../support/scenes.ts";
import { complaintOf } from "./bundler-site/misspelt/misspelt.ts";
import { play } from "./bundler-site/play.ts";
import { STEPS, yard } from "./bundler-site/yard/yard.ts";

setDefaultTimeout(120_000);

const BUNDLERS = ["Bun", "Vite", "esbuild"];
/** Of 255. Bun and Chromium have different JavaScript engines and shader compilers. */
const HEADLESS_TOLERANCE = 1;

let browser = null;
const sites = {};
beforeAll(async () => {
  browser = await launchChromium();
  sites.copy = await createSite("copy");
  sites.link = await createSite("link");
});
afterAll(async () => {
  await browser?.close();
  for (const site of Object.values(sites)) site[Symbol.dispose]();
});

/** What the page's `run` gives. An error or a warning fails the test. */
async function visit(url) {
  const { page, problems } = await openPage(browser, url);
  try {
    expect(problems).toEqual([]);
    const result = await page.evaluate(() => globalThis.run());
    expect(problems).toEqual([]);
    return result;
  } finally {
    await page.close();
  }
}

async function visitBuild(bundler, page, site = sites.copy) {
  using server = serveFolder(await site.build(bundler, page));
  return await visit(server.url);
}

describe("a game of many features", () => {
  let unbundled = null;
  const built = {};
  beforeAll(async () => {
    using game = await createTestGame(yard, { assets: join(sites.copy.path, "yard/public") });
    unbundled = await play(game.app, STEPS);
    for (const bundler of BUNDLERS) built[bundler] = await visitBuild(bundler, "yard");
  });

  test("has them all when it is not bundled", () => {
    const systems = ["stepScripts", "stepPhysics", "stroll"];
    const passes = ["mirrors", "water", "stripe"];
    expect(unbundled.systems).toEqual(expect.arrayContaining(systems));
    expect(unbundled.passes).toEqual(expect.arrayContaining(passes));
    const [red, green] = new Frame(unbundled.picture).pixel(48, 1);
    expect(green).toBeGreaterThan(red + 50);
  });

  test.each(BUNDLERS)("runs the same systems and passes in the same order from %s", (bundler) => {
    expect(built[bundler].systems).toEqual(unbundled.systems);
    expect(built[bundler].passes).toEqual(unbundled.passes);
  });

  test.each(BUNDLERS)("draws the same picture from %s", (bundler) => {
    const frame = new Frame(built[bundler].picture);
    expect(frame.maxDifference(built.Bun.picture)).toBe(0);
    expect(frame.maxDifference(unbundled.picture)).toBeLessThanOrEqual(HEADLESS_TOLERANCE);
  });

  test("is the same from Vite's dev server", async () => {
    using server = await sites.copy.startVite("yard");
    const { systems, passes, picture } = await visit(server.url);
    expect([systems, passes]).toEqual([unbundled.systems, unbundled.passes]);
    expect(new Frame(picture).maxDifference(built.Bun.picture)).toBe(0);
  });
});

describe("a misspelt name in `after` throws", () => {
  const COMPLAINT = 'must run after "takeDamge", but no system has that name';

  test("when the game is not bundled", async () => {
    using game = await emptyGame();
    expect(complaintOf(game.app)).toContain(COMPLAINT);
  });

  test.each(BUNDLERS)("in the build from %s", async (bundler) => {
    expect(await visitBuild(bundler, "misspelt")).toContain(COMPLAINT);
  });
});

describe.each(["copy", "link"])("with Minamo as a %s, decoders, sound and voxels work", (how) => {
  // A worker that fails gives a warning, which `visit` does not let pass.
  function expectContent({ draco, meshopt, hasHowler, hillChunks, picture }) {
    expect({ draco, meshopt }).toEqual({ draco: [1, 1, 0], meshopt: [1, 1, 0] });
    expect(hasHowler).toBe(true);
    expect(hillChunks).toBeGreaterThan(8);
    const frame = new Frame(picture);
    const [sky, ground] = [frame.pixel(48, 5), frame.pixel(48, 50)];
    expect([isBright(sky), isBright(ground)]).toEqual([false, true]);
  }

  test.each(BUNDLERS)("in the build from %s", async (bundler) => {
    expectContent(await visitBuild(bundler, "content", sites[how]));
  });

  test("from Vite's dev server", async () => {
    using server = await sites[how].startVite("content");
    expectContent(await visit(server.url));
  });
});

test("Vite's dev server takes up a saved shader, and a file that a terrain imports", async () => {
  using site = await createSite("copy");
  const save = (path, contents) => Bun.write(join(site.path, "content", path), contents);
  await save("own.wgsl", "// first");
  await save("own.wasm", new Uint8Array([0, 97, 255]));
  await save(
    "main.ts",
    `import terrain from "./flat.generator.ts";
    import bytes from "./own.wasm" with { type: "bytes" };
    import shader from "./own.wgsl" with { type: "text" };
    const worker = await (await fetch(terrain.url)).text();
    globalThis.loaded = { shader, worker, bytes: [...bytes] };`,
  );
  using server = await site.startVite("content");
  const { page } = await openPage(browser, server.url);
  await page.waitForFunction(() => globalThis.loaded?.shader === "// first");
  expect(await page.evaluate(() => globalThis.loaded.bytes)).toEqual([0, 97, 255]);

  await save("own.wgsl", Buffer.from("\ufeff// sécond\r\n", "utf16le"));
  await page.waitForFunction(() => globalThis.loaded?.shader === "// sécond\r\n");
  await save("ground.ts", "export const GROUND_LEVEL = -12345;");
  await page.waitForFunction(() => globalThis.loaded?.worker.includes("-12345"));
  await page.close();
});

test("a config in TypeScript gets the plugins' types", async () => {
  const { path, run } = sites.copy;
  await Bun.write(
    join(path, "esbuild.config.ts"),
    `import { build } from "esbuild";
    import { minamo } from "minamo/esbuild";
    await build({ plugins: [minamo()] });
    // @ts-expect-error
    minamo().nothing;`,
  );
  const options = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext"];
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  await run(["node", tsc, ...options, "vite.config.ts", "esbuild.config.ts"]);
});
