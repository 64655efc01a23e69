import { afterAll, expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { launchChromium, openPage } from "../support/chromium.ts";
import { createGame, serveFolder } from "../support/created-game.ts";
import { runDevScript } from "../support/processes.ts";

const browser = await launchChromium();
const game = await createGame();
afterAll(async () => {
  game[Symbol.dispose]();
  await browser.close();
});

const viewport = { width: 64, height: 64 };
const GAME = `
  import { Camera, definePlugin, getWorldPosition, loadScene } from "minamo";
  export default definePlugin(async ({ world }) => {
    world.spawn(Camera());
    await loadScene(world, "yard.scene.json");
    Object.assign(globalThis, { world, getWorldPosition });
  });`;
const FLOOR = { id: "floor", components: { Collider: { size: [9, 1, 9], offset: [0, -0.5, 0] } } };
const WALKER = [
  { id: "walker", components: { NavAgent: { destination: [3, 0, 0] } } },
  { id: "ways", components: { NavMesh: {} } },
];
const writeScene = (entities) =>
  game.write(
    "public/yard.scene.json",
    JSON.stringify({ format: "minamo-scene", version: 1, entities }),
  );

/** The code that the built game fetches before `isDone` holds in its page. */
async function codeFetched(isDone) {
  await game.run("run", "build");
  const dist = join(game.cwd, "dist");
  using server = serveFolder(dist);
  const { page, problems } = await openPage(browser, server.url, { viewport });
  await page.waitForFunction(isDone);
  await page.close();
  expect(problems).toEqual([]);
  const fetched = readdirSync(dist).filter(
    (name) => /\.js$/.test(name) && server.requested.has(name),
  );
  return (await Promise.all(fetched.map((name) => Bun.file(join(dist, name)).text()))).join();
}

test("a built game fetches navigation only if its code or its scenes use that", async () => {
  await game.write("src/game.ts", GAME);
  await writeScene([FLOOR]);
  const plain = await codeFetched(() => globalThis.world?.time.stepCount > 5);
  expect(plain).toMatch(/rapier/);
  expect(plain).not.toMatch(/dtCrowd|hugsGround/);

  await writeScene([...WALKER, FLOOR]);
  const walking = await codeFetched(() => globalThis.world && getWorldPosition(world, 2)[0] > 2.8);
  expect(walking).toMatch(/dtCrowd/);
});

test("a hot swap gives a walking agent its new settings", async () => {
  const spawn = "const agent = world.spawn(NavAgent({ destination: [4, 0, 0], speed: 0.01 }));";
  const walking = GAME.replace("Object.assign(globalThis, {", `${spawn}\n$& agent,`);
  await game.write("src/game.ts", `import { NavAgent } from "minamo/navigation";${walking}`);
  await writeScene([FLOOR, WALKER[1]]);
  using server = await runDevScript(game.cwd);
  const { page, problems } = await openPage(browser, server.url, { viewport });
  await page.waitForFunction(() => globalThis.world && getWorldPosition(world, agent)[0] > 0.005);
  await page.evaluate(() => Object.assign(globalThis, { walker: agent }));
  await game.replace("src/game.ts", "speed: 0.01", "speed: 4");
  await page.waitForFunction(() => getWorldPosition(world, walker)[0] > 3.8);
  expect(problems).toEqual([]);
  await page.close();
});
