import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { checkLetterCase } from "../../engine/tools/cli/letter-case.ts";
import { GltfBuilder } from "../support/gltf-builder.ts";
import { runMinamo } from "../support/processes.ts";
import { temporaryFolder } from "../support/scenes.ts";

const ASSETS = ["logo.png", "models/fox.glb", "models/fox fur.png", "lamp.scene.json", "é.png"];
const scene = (more) => JSON.stringify({ format: "minamo-scene", version: 1, ...more });
const sceneWith = (components) => scene({ entities: [{ id: "a", components }] });

async function gameWith(files) {
  const folder = temporaryFolder();
  for (const asset of ASSETS) await Bun.write(join(folder.path, "public", asset), scene());
  for (const [file, text] of Object.entries(files)) await Bun.write(join(folder.path, file), text);
  return folder;
}

async function check(file, contents, others = {}) {
  using game = await gameWith({ [file]: contents, ...others });
  return await checkLetterCase(
    game.path,
    file.startsWith("public/") ? [] : [join(game.path, file)],
  );
}

const naming = (asset) => [expect.stringContaining(`from public/${asset},`)];

test.each([
  ["index.html", "<img src=/Logo.png>", "logo.png"],
  ["index.html", '<link rel="icon" href="./logo.PNG?v=2">', "logo.png"],
  ["index.html", '<img srcset="logo.png 1x, Models/fox%20fur.png 2x">', "models/fox fur.png"],
  ["index.html", "<style>p { background: url(LOGO.png) }</style>", "logo.png"],
  ["index.html", `<p style="background: url('/LOGO.png')">`, "logo.png"],
  ["src/look.css", 'p { background: url( "/Logo.png" ) }', "logo.png"],
  ["public/ui/look.css", "p { background: url(../Logo.png) }", "logo.png"],
  ["public/a.scene.json", sceneWith({ Model: { src: "Models\\fox.glb" } }), "models/fox.glb"],
  ["public/a.scene.json", scene({ assets: { a: { src: "logo.Png" } } }), "logo.png"],
  ["public/b/a.json", scene({ entities: [{ prefab: "Lamp.scene.json" }] }), "lamp.scene.json"],
  ["public/models/a.gltf", '{"images":[{"uri":"Fox%20Fur.png"}]}', "models/fox fur.png"],
  ["public/models/a.gltf", '{"buffers":[{"uri":"../Logo.png"}]}', "logo.png"],
  ["src/game.ts", "spawn(Model({ src: 'models/Fox.glb' }));", "models/fox.glb"],
  ["src/game.ts", "await loadScene(app.world, `/Lamp.scene.json`);", "lamp.scene.json"],
  ["src/hud.tsx", 'show(<img src="Logo.png" />);', "logo.png"],
  ["index.html", '<img src="e\u0301.png">', "é.png"],
])("%s is refused for %s", async (file, contents, asset) => {
  expect(await check(file, contents)).toEqual({ errors: naming(asset), warnings: [] });
});

test("a GLB file's nodes, and a scene in UTF-16 with comments, are read too", async () => {
  const builder = new GltfBuilder();
  builder.node("lamp").setExtras({ components: { Model: { src: "models/FOX.glb" } } });
  expect((await check("public/a.glb", await builder.glb())).errors).toEqual(
    naming("models/fox.glb"),
  );
  const text = Buffer.from(`\ufeff// a\r\n${sceneWith({ Sky: { src: "Logo.png" } })}`, "utf16le");
  expect((await check("public/a.scene.json", text)).errors).toEqual(naming("logo.png"));
});

test.each([
  ["src/game.ts", 'export const pictures = ["Logo.png"];', "logo.png"],
  ["src/game.ts", `spawn(Model({ src: \`Models/fox-\${kind}.glb\` }));`, "models/"],
  ["src/game.ts", 'spawn(Model({ src: "Models/" + name }));', "models/"],
  ["public/levels.json", '[{ "src": "Logo.png" }]', "logo.png"],
  ["public/a.scene.json", sceneWith({ Sign: { words: "LOGO.PNG" } }), "logo.png"],
])("%s gets only a warning for %s", async (file, contents, asset) => {
  expect(await check(file, contents)).toEqual({ errors: [], warnings: naming(asset) });
});

test.each(
  [
    ["src/game.ts", '// src: "Logo.png",\nload({ src: "logo.png" }, "missing.png", "Models");'],
    ["src/game.ts", 'import logo from "./Logo.png"; show(logo);'],
    ["index.html", '<!-- <img src="Logo.png"> --><img src="//models/Fox.glb">Logo.png'],
    ["index.html", '<img src="Logo.png">', { "Logo.png": "the page's own" }],
    ["public/a.scene.json", sceneWith({ Name: { value: "Logo.png" } })],
    ["public/a.glb", "damaged"],
  ].map(([file, contents, others = {}]) => [file, contents, others]),
)("nothing is said of %s for %s", async (file, contents, others) => {
  expect(await check(file, contents, others)).toEqual({ errors: [], warnings: [] });
});

test("build stops at a wrong path in a style, and only warns of a likely one in code", async () => {
  using game = await gameWith({
    "index.html":
      '<link rel="stylesheet" href="look.css"><script type="module" src="a.ts"></script>',
    "look.css": "p { background: url(/Logo.png) }",
    "a.ts": 'console.log("models/Fox.glb");',
  });
  const refused = await runMinamo(["build", game.path]);
  expect(refused.stderr).toContain(
    'look.css: "/Logo.png" differs in letter case from public/logo.png',
  );
  expect([refused.code, existsSync(join(game.path, "dist"))]).toEqual([1, false]);

  await Bun.write(join(game.path, "look.css"), "p { background: url(/logo.png) }");
  const { code, stderr } = await runMinamo(["build", game.path]);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/^warning: a.ts: "models\/Fox.glb"/)]);
});
