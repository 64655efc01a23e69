import { afterAll, beforeAll, expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { launchChromium, openPage, pictureWhen } from "../support/chromium.ts";
import { serveFolder } from "../support/created-game.ts";
import { runDevScript, runMinamo } from "../support/processes.ts";
import { countPixels, ROOT } from "../support/scenes.ts";

setDefaultTimeout(240_000);

let browser = null;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser.close());

/** A player who has chosen low quality, as a software adapter needs. */
function chooseLowQuality() {
  const request = indexedDB.open("minamo lantern-river", 1);
  request.onupgradeneeded = () =>
    request.result.createObjectStore("slots").put('{"quality":"low"}', "settings");
}

async function play(url) {
  const options = { viewport: { width: 320, height: 240 }, init: chooseLowQuality };
  const { page, problems } = await openPage(browser, url, options);
  page.setDefaultTimeout(120_000);
  await page.getByRole("heading", { name: "Lantern River" }).waitFor();
  await page.keyboard.press("Enter");
  await page.getByText("Five villagers are stranded").waitFor();

  // The labels say how far away each villager is.
  const distances = () =>
    [...document.querySelectorAll(".speech")].map((label) => label.textContent).join();
  await page.locator(".speech").first().waitFor({ state: "attached" });
  const before = await page.evaluate(distances);
  await page.keyboard.down("KeyW");
  await page.waitForFunction(`(${distances})() !== ${JSON.stringify(before)}`);
  await page.keyboard.up("KeyW");
  await page.keyboard.press("Escape");
  await page.getByRole("heading", { name: "Paused" }).waitFor();
  await pictureWhen(
    page,
    (picture) => countPixels(picture, ([red, , blue]) => red > blue + 30) > 300,
  );
  expect(await page.evaluate(() => app.world.time.scale)).toBe(0);
  expect(problems).toEqual([]);
  await page.close();
}

test("it plays from bun dev", async () => {
  using server = await runDevScript(ROOT);
  await play(`${server.url}game`);
});

test("its static build plays, and is under 10 MB", async () => {
  const dist = join(ROOT, "game/dist");
  using _ = { [Symbol.dispose]: () => rmSync(dist, { recursive: true, force: true }) };
  expect((await runMinamo(["build", "game"])).code).toBe(0);
  const sizes = readdirSync(dist, { recursive: true }).map(
    (path) => statSync(join(dist, path)).size,
  );
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(10_000_000);
  using server = serveFolder(dist);
  await play(server.url);
});
