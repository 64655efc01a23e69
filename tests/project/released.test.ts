// Programs as they stood in a release, and the pictures which that release drew of them.
import { expect, test } from "bun:test";
import { cpSync, renameSync } from "node:fs";
import { join } from "node:path";
import { createTestGame } from "minamo/testing";
import { decodeImage } from "../../engine/platform/headless/images.ts";
import config from "../../tsconfig.json";
import byName, { Ran, Wind } from "../fixtures/released/dc81285/examples/by-name.ts";
import { runBun } from "../support/processes.ts";
import { ROOT, temporaryFolder } from "../support/scenes.ts";

const RELEASE = join(ROOT, "tests/fixtures/released/dc81285");
const assets = join(RELEASE, "examples/public");
const EXAMPLES = [...new Bun.Glob("*.png").scanSync(join(RELEASE, "pictures"))].map((file) =>
  file.replace(".png", ""),
);

/** Writes a tsconfig.json in which "minamo" is this checkout. */
function linkToEngine(folder, include) {
  const paths = Object.entries(config.compilerOptions.paths).map(([name, [path]]) => [
    name,
    [join(ROOT, path)],
  ]);
  const compilerOptions = {
    ...config.compilerOptions,
    paths: Object.fromEntries(paths),
    typeRoots: [join(ROOT, "node_modules")],
  };
  return Bun.write(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, include }));
}

test("the released template and examples type-check", async () => {
  using folder = temporaryFolder();
  await linkToEngine(folder.path, [RELEASE]);
  const { stdout, code } = await runBun(["run", "tsc", "--project", folder.path]);
  expect([stdout, code]).toEqual(["", 0]);
});

test("the released template passes its own tests", async () => {
  using folder = temporaryFolder();
  cpSync(join(RELEASE, "template"), folder.path, { recursive: true });
  cpSync(join(assets, "keeper.glb"), join(folder.path, "public/keeper.glb"));
  // Under its own name, this project's test run would pick the file up.
  renameSync(join(folder.path, "tests/game.frozen.ts"), join(folder.path, "tests/game.test.ts"));
  await linkToEngine(folder.path, ["."]);
  const { stderr, code } = await runBun(["test", "--timeout", "60000"], { cwd: folder.path });
  expect(stderr).toContain(" 3 pass");
  expect(code).toBe(0);
});

test.each(EXAMPLES)("the released example %s looks as it did", async (name) => {
  const { default: example } = await import(join(RELEASE, `examples/${name}.ts`));
  using game = await createTestGame(example, { assets });
  game.run(0.5);
  const then = await decodeImage(await Bun.file(join(RELEASE, `pictures/${name}.png`)).bytes());
  const now = await game.capture(then);

  // Adapters round differently, and faults have been corrected since.
  const gap = now.data.reduce((sum, byte, at) => sum + Math.abs(byte - then.data[at]), 0);
  expect(gap / now.data.length).toBeLessThan(1);
  expect([...game.world.log.warnings, ...game.world.log.errors]).toEqual([]);
});

test("systems placed by the engine's names keep their order, and a file its meaning", async () => {
  using game = await createTestGame(byName);
  game.step();
  expect(game.world.resource(Ran)).toEqual([
    "beforeBipeds",
    "beforeCameras",
    "last",
    "beforeOrbit",
    "afterSky",
  ]);
  const winds = game.world.query(Wind).map((entity) => game.world.get(entity, Wind));
  expect(winds).toEqual([{ gusts: 7 }]);
});
