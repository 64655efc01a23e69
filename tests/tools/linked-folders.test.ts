// A project reached through a symbolic link, as all of /tmp is on macOS, or with links inside it.
import { expect, test } from "bun:test";
import { existsSync, mkdirSync, renameSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { createGame } from "../../engine/create/create-game.ts";
import { LiveSite } from "../../engine/tools/dev-server/live-site.ts";
import { startDevServer } from "../../engine/tools/dev-server/server.ts";
import { runMinamo } from "../support/processes.ts";
import { temporaryFolder } from "../support/scenes.ts";

const FILES = {
  "index.html": '<img src="/logo.png"><script type="module" src="./src/main.ts"></script>',
  "src/main.ts": 'import { fruit } from "./game.ts"; console.log(fruit);',
  "src/game.ts": 'export const fruit = "apricot";',
  "public/logo.png": "png",
  "public/models/roof.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
};

/** A game of which `linked` lies elsewhere, deeper in the tree, and has a link in its place. */
async function gameWithLink(linked, elsewhere = "far/away/there") {
  const folder = temporaryFolder();
  const path = join(folder.path, "games/mine");
  const write = (file, text) => Bun.write(join(path, file), text);
  for (const [file, text] of Object.entries(FILES)) await write(file, text);
  const target = join(folder.path, elsewhere);
  await Bun.write(join(dirname(target), "notes.txt"), "");
  renameSync(join(path, linked), target);
  symlinkSync(target, join(path, linked), "junction");
  return { ...folder, path, write };
}

async function nextVersion(site, change) {
  await site.idle;
  const rebuilt = new Promise((resolve) => (site.onRebuilt = resolve));
  await change();
  await rebuilt;
}

test.each([".", "..", "src"])(
  "with %s a link, the game and the editor get its code",
  async (link) => {
    using game = await gameWithLink(link);
    const server = await startDevServer({ folder: game.path, port: 0 });
    const get = async (path) => (await fetch(new URL(path, server.url))).text();
    try {
      expect(JSON.parse(await get("editor/project")).errors).toEqual([]);
      expect(await get(/[^/"]+\.js/.exec(await get(""))[0])).toContain("apricot");
      expect(await get("logo.png")).toBe("png");
      const [, module] = /openEditor\(\[.*?import\("(.*?)"/.exec(await get("editor/editor.js"));
      expect(await get(`editor/${module}`)).toContain("apricot");
    } finally {
      await server.stop();
    }
  },
);

test.each([".", "src"])("with %s a link, a saved module is swapped in", async (link) => {
  using game = await gameWithLink(link);
  const site = new LiveSite(game.path);
  try {
    await site.open();
    const { version } = site;
    await nextVersion(site, () => game.write("src/game.ts", 'export const fruit = "damson";'));
    const { url, changed } = await site.swapFrom(version);
    expect(await site.file(url).text()).toContain("damson");
    const script = /[^/"]+\.js/.exec(await site.file("index.html").text())[0];
    expect(await site.file(script).text()).toContain(`enter(${JSON.stringify(changed[0])})`);

    // The page's own script started the game, so it must not run twice.
    const swapped = site.version;
    await nextVersion(site, () => game.write("src/main.ts", `${FILES["src/main.ts"]} alert();`));
    expect(await site.swapFrom(swapped)).toEqual({});
  } finally {
    site.close();
  }
});

test("a changed asset is noticed behind a link, and a link back up is not followed", async () => {
  using game = await gameWithLink("public", "games/mine/.art/final");
  symlinkSync(join(game.path, "public"), join(game.path, "public/models/again"), "junction");
  const site = new LiveSite(game.path);
  try {
    await site.open();
    const { version } = site;
    await nextVersion(site, () => game.write("public/models/roof.obj", "v 0 0 0"));
    expect(site.version).not.toBe(version);
  } finally {
    site.close();
  }
});

test.each([".", "public", "public/models"])("with %s a link, the build is whole", async (link) => {
  using game = await gameWithLink(link);
  const { code, stderr } = await runMinamo(["build", game.path]);
  expect(code, stderr).toBe(0);
  const has = (file) => existsSync(join(game.path, "dist", file));
  expect(["index.html", "logo.png", "models/roof.obj.glb"].filter(has)).toHaveLength(3);
  expect(await Bun.file(join(game.path, "public/models/roof.obj")).text()).toContain("f 1 2 3");
});

// Windows lets only an administrator link to a file.
test.skipIf(process.platform === "win32")("the page may be a link to another", async () => {
  using game = await gameWithLink("index.html", "games/mine/demo.html");
  expect((await runMinamo(["build", game.path])).code).toBe(0);
  expect(await Bun.file(join(game.path, "dist/index.html")).text()).toContain("./logo.png");
});

test("a game is created in an empty folder through a link to it", async () => {
  using folder = temporaryFolder();
  const [real, link] = ["real", "link"].map((name) => join(folder.path, name));
  mkdirSync(real);
  symlinkSync(real, link, "junction");
  await createGame(link, { install: false });
  expect(["src/game.ts", "vendor"].map((path) => existsSync(join(real, path)))).toEqual([
    true,
    true,
  ]);
});
