import { expect, setDefaultTimeout, test } from "bun:test";
import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium, openPage, pictureWhen } from "../support/chromium.ts";
import { createGame, serveFolder } from "../support/created-game.ts";
import { runBun, runDevScript } from "../support/processes.ts";
import { countPixels, ROOT, temporaryFolder } from "../support/scenes.ts";

setDefaultTimeout(240_000);

function git(cwd, ...args) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
  const { success, stdout, stderr } = Bun.spawnSync(["git", ...identity, ...args], { cwd });
  expect(success, `${stderr}`).toBe(true);
  return `${stdout}`;
}

/** Each leaves the engine in a folder, and returns what `bun add` takes. */
const SOURCES = {
  async "a packed tarball"(folder) {
    await runBun(["pm", "pack", "--destination", folder]);
    return join(folder, readdirSync(folder)[0]);
  },
  // A repository of the working tree, so that what is not yet committed is tested too.
  async "a git URL"(folder) {
    const listed = git(ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard");
    for (const file of listed.split("\0")) {
      if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(folder, file));
    }
    git(folder, "init");
    git(folder, "add", ".");
    git(folder, "commit", "--message", "Minamo");
    return `git+${pathToFileURL(folder)}`;
  },
};

/** The game outlives both the source and the folder that it was created from. */
async function createFrom(source) {
  using engine = temporaryFolder();
  using installer = temporaryFolder();
  await Bun.write(join(installer.path, "package.json"), "{}");
  const { code, stderr } = await runBun(["add", await source(engine.path)], {
    cwd: installer.path,
  });
  expect(code, stderr).toBe(0);
  return await createGame(installer.path);
}

const viewport = { width: 240, height: 160 };
const showsEmbers = (picture) => countPixels(picture, ([red, , blue]) => red > blue + 50) > 500;

async function develop(browser, game) {
  using server = await runDevScript(game.cwd);
  const { page, problems } = await openPage(browser, server.url, { viewport });
  await page.getByText(/Embers: 0/).waitFor();
  await page.evaluate(() => Object.assign(globalThis, { isSamePage: true }));
  await game.replace("src/hud.ts", "Embers: ", "Sparks: ");
  await page.getByText(/Sparks: 0/).waitFor();
  expect(await page.evaluate(() => globalThis.isSamePage)).toBe(true);

  await page.setViewportSize({ width: 800, height: 400 });
  await page.goto(`${server.url}editor`);
  await page.getByRole("treeitem").first().waitFor();
  expect(problems).toEqual([]);
  await page.close();
}

test.each(Object.keys(SOURCES))(
  "from %s, a game is made, checked, edited and built",
  async (name) => {
    using game = await createFrom(SOURCES[name]);
    await game.run("run", "typecheck");
    expect((await game.run("test")).stderr).toMatch(/[1-9] pass/);

    await using browser = await launchChromium();
    await develop(browser, game);

    await game.run("run", "build");
    using host = serveFolder(join(game.cwd, "dist"));
    const { page, problems } = await openPage(browser, host.url, { viewport });
    await page.getByText(/Sparks: 0/).waitFor();
    await pictureWhen(page, showsEmbers);
    expect(problems).toEqual([]);
  },
);
