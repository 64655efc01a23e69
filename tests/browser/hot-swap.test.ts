import { afterAll, beforeAll, expect, setDefaultTimeout, test } from "bun:test";
import { launchChromium, openPage, pictureWhen } from "../support/chromium.ts";
import { createGame } from "../support/created-game.ts";
import { runDevScript } from "../support/processes.ts";

setDefaultTimeout(120_000);

const FILL = "@fragment fn fragmentMain() -> @location(0) vec4f { return vec4f(1, 0, 0, 1); }";
const PROBE = `
  import { findByName, getWorldPosition } from "minamo";
  const { world } = await start(game);
  Object.assign(globalThis, { world, hero: () => getWorldPosition(world, findByName(world, "hero")) });`;

let game = null;
let server = null;
let browser = null;
let page = null;
let loads = 0;

beforeAll(async () => {
  game = await createGame();
  await game.replace("src/main.ts", "start(game);", PROBE);
  await game.replace("src/game.ts", "Model,", "Model, Name,");
  await game.replace("src/game.ts", "Player(),", 'Player(), Name({ value: "hero" }),');
  await game.replace("src/round.ts", "SECONDS = 45", "SECONDS = 900");
  [server, browser] = await Promise.all([runDevScript(game.cwd), launchChromium()]);
  ({ page } = await openPage(browser, server.url, { viewport: { width: 200, height: 160 } }));
  await page.waitForFunction(() => globalThis.world?.time.stepCount > 0);
  page.on("load", () => loads++);
});
afterAll(async () => {
  await browser.close();
  server[Symbol.dispose]();
  game[Symbol.dispose]();
});

const alertText = () => page.getByRole("alert").textContent();
const canvas = {
  screenshot: () => page.screenshot({ style: "body > :not(canvas) { opacity: 0 }" }),
};
const stateOfGame = () =>
  page.evaluate(() => [hero()[0], hero()[2], document.querySelector("#score").textContent]);

async function passSteps(count) {
  const now = await page.evaluate(() => world.time.stepCount);
  await page.waitForFunction((goal) => world.time.stepCount > goal, now + count);
}

test("real keys move the character; an edited script changes it, and the world is kept", async () => {
  await page.keyboard.down("KeyW");
  await page.keyboard.down("KeyD");
  await page.getByText(/Embers: [1-9]/).waitFor();
  await page.keyboard.up("KeyW");
  await page.keyboard.up("KeyD");
  await passSteps(5);
  const before = await stateOfGame();
  expect([before[0] > 0.2, before[1] < -0.2]).toEqual([true, true]);

  await game.replace("src/player.ts", "reach: f32(1)", "reach: f32(1), lift: f32(3)");
  await game.replace(
    "src/player.ts",
    "const { world } = self;",
    "$& self.position[1] = self.lift;",
  );
  await page.waitForFunction(() => hero()[1] === 3);
  await game.replace("src/player.ts", "lift: f32(3)", "lift: f32(4)");
  await page.waitForFunction(() => hero()[1] === 4);
  expect([await stateOfGame(), loads]).toEqual([before, 0]);
});

test("an edited system and HUD take over", async () => {
  await game.replace("src/round.ts", "-= world.time.delta", "= 77");
  await page.getByText("77 s").waitFor();
  await game.replace("src/hud.ts", "Embers: ", "Sparks: ");
  await page.getByText(/Sparks: [1-9]/).waitFor();
  expect(loads).toBe(0);
});

test("a compile error shows while the last good version runs", async () => {
  await game.replace("src/player.ts", "import", "const = 1;\nimport");
  expect(await alertText()).toContain("player.ts:1:");
  await passSteps(10);
  await game.replace("src/player.ts", "const = 1;\n", "");
  await page.getByRole("alert").waitFor({ state: "hidden" });
  expect(loads).toBe(0);
});

test("a script that throws is named with its line, and runs again once mended", async () => {
  await game.replace("src/player.ts", "self.position[1] = self.lift;", "self.missing.thing = 1;");
  expect(await alertText()).toMatch(/Player of .*hero.* src\/player.ts:14/);
  await passSteps(10);
  await game.replace("src/player.ts", "self.missing.thing = 1;", "self.position[1] = 5;");
  await page.waitForFunction(() => hero()[1] === 5);
  expect(loads).toBe(0);
});

test("a custom material's shader swaps in, and a broken one leaves the last good one", async () => {
  const paintOf = (color) =>
    `fn surface(base: Surface, at: MeshPoint) -> Surface { var own = base;\nown.emission = vec3f(${color}); return own; }`;
  await game.write("src/paint.wgsl", paintOf("9, 0, 0"));
  await game.replace(
    "src/game.ts",
    "export default",
    `import { defineSurface, findByName, MeshRenderer } from "minamo";
    import source from "./paint.wgsl" with { type: "text" };
    const Paint = defineSurface("Paint", {}, { file: "paint.wgsl", source });
    $&`,
  );
  await game.replace(
    "src/game.ts",
    "scatterEmbers(world);",
    "$& world.get(findByName(world, 'Ground'), MeshRenderer).material.set({ surface: [Paint()] });",
  );
  const glows = (channel) =>
    pictureWhen(canvas, (frame) => {
      const pixel = frame.pixel(20, 150);
      return pixel[channel] > 240 && pixel[1 - channel] < 230;
    });
  await glows(0);
  await game.write("src/paint.wgsl", paintOf("oops"));
  expect(await alertText()).toMatch(/paint.wgsl:2.*oops/s);
  await glows(0);
  await game.write("src/paint.wgsl", paintOf("0, 9, 0"));
  await glows(1);
  expect(loads).toBe(0);
});

test("a new pass and its shader swap in, and a broken shader leaves the last good one", async () => {
  await game.write("src/fill.wgsl", FILL);
  await game.replace(
    "src/hud.ts",
    "export const hudPlugin = definePlugin((app) => {",
    `import { definePass, defineShader, Output, shaderModules } from "minamo";
    import source from "./fill.wgsl" with { type: "text" };
    const fill = defineShader({ name: "fill.wgsl", source, include: [shaderModules.fullscreen] });
    $&
    app.addPass(definePass({
      name: "fill", stage: "display", writes: [Output],
      run: (pass) => pass.drawFullscreen(fill, { target: Output }),
    }));`,
  );
  const shows = (color) =>
    pictureWhen(canvas, (frame) => Bun.deepEquals(frame.pixel(100, 150), color));
  await shows([255, 0, 0]);
  await game.replace("src/fill.wgsl", "1, 0, 0", "0, 0, 1");
  await shows([0, 0, 255]);
  await game.replace("src/fill.wgsl", "0, 0, 1", "0, oops, 0");
  expect(await alertText()).toMatch(/fill.wgsl:1.*oops/s);
  await shows([0, 0, 255]);
  await game.replace("src/fill.wgsl", "oops", "1");
  await shows([0, 255, 0]);
  expect(loads).toBe(0);
});

test("a set-up that spawns something more reloads the page", async () => {
  const loading = page.waitForEvent("load");
  await game.replace("src/game.ts", "scatterEmbers(world);", "$& world.spawn();");
  await loading;
  await page.getByText("Sparks: 0").waitFor();
});
