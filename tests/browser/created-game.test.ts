import { afterAll, beforeAll, expect, setDefaultTimeout, test } from "bun:test";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { launchChromium, openPage, pictureWhen } from "../support/chromium.ts";
import { createGame, serveFolder } from "../support/created-game.ts";
import { runBun } from "../support/processes.ts";
import { countPixels, ROOT } from "../support/scenes.ts";

setDefaultTimeout(120_000);

let game = null;
beforeAll(async () => {
  game = await createGame();
});
afterAll(() => game[Symbol.dispose]());

test("it renders headless", async () => {
  const { stderr } = await game.run("x", "minamo", "render", "src/game.ts", "--out", "a.png");
  expect(stderr).toBe("");
});

test("creating over it is refused", async () => {
  const { code, stderr } = await runBun(["create", "minamo", game.cwd]);
  expect([code, stderr]).toEqual([1, expect.stringContaining("is not empty")]);
});

test("the tutorial's code works, step by step", async () => {
  const tutorial = await Bun.file(join(ROOT, "docs/tutorial.md")).text();
  const steps = [...tutorial.matchAll(/^(?:Create|In) `(.+)`:$|^```(\w+)\n([\s\S]*?)^```/gm)];
  const without = (code, sign) =>
    code.replace(new RegExp(`^[${sign}].*\n`, "gm"), "").replace(/^./gm, "");
  let file = "";
  let printed = "";
  for (const [, named, language, code] of steps) {
    file = named ?? file;
    if (language === "ts") await game.write(file, code);
    if (language === "diff") await game.replace(file, without(code, "+"), without(code, "-"));
    for (const line of language === "sh" ? code.trim().split("\n") : []) {
      printed += (await game.run(...line.split(" ").slice(1))).stderr;
    }
  }
  expect(printed).toContain("4 pass");
});

test("its build plays under a sub-path, and fetches neither physics nor audio", async () => {
  await game.run("run", "build");
  const dist = join(game.cwd, "dist");
  const scripts = readdirSync(dist).filter((name) => name.endsWith(".js"));
  const code = await Promise.all(scripts.map((name) => Bun.file(join(dist, name)).text()));
  expect(code.join()).not.toMatch(/minamoHotSwap/);

  using server = serveFolder(dist);
  await using browser = await launchChromium();
  const viewport = { width: 320, height: 200 };
  const { page, problems } = await openPage(browser, server.url, { viewport });
  await pictureWhen(
    page,
    (picture) => countPixels(picture, ([red, , blue]) => red > blue + 50) > 2000,
  );
  await page.keyboard.down("KeyW");
  await page.keyboard.down("KeyD");
  await page.getByText(/Embers: [1-9]/).waitFor({ timeout: 90_000 });
  expect(problems).toEqual([]);
  const fetched = code.filter((_, index) => server.requested.has(scripts[index]));
  expect(fetched.join()).toMatch(/Embers/);
  expect(fetched.join()).not.toMatch(/rapier|Howler|platformVelocity|nearDistance/i);
});
