import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { Assets, loadScene, Random, serializeScene, Transform } from "minamo";
import { bakeNavMesh, findPath, NavLink, NavMesh, NavObstacle } from "minamo/navigation";
import { Atlases } from "../../engine/navigation/atlas.ts";
import { readBakedMesh } from "../../engine/navigation/mesh/baked-file.ts";
import { runMinamo } from "../support/processes.ts";
import { emptyGame, ROOT, range, temporaryFolder } from "../support/scenes.ts";
import { addWall, EAST, WEST, yard } from "./yard.ts";

const ACROSS = [WEST, EAST];

/** A yard of 16 tiles, with a wall that only a link crosses. `file` is given as its baked mesh. */
async function walled(file, settings = {}) {
  const game = await yard({ settings });
  const { world } = game;
  addWall(world, 3, 0, 1, 30);
  world.spawn(NavLink({ end: [3, 0, 0], jumpHeight: 4 }), Transform({ position: [1.5, 0, 6] }));
  if (file) {
    world.resource(Assets).provide("yard.navmesh", new Blob([file]));
    world.set(game.mesh, NavMesh, { src: "yard.navmesh" });
  }
  await game.app.ready();
  return game;
}

const [baked, path] = await (async () => {
  using game = await walled();
  return [bakeNavMesh(game.world, game.mesh), findPath(game.world, ...ACROSS)];
})();

test("a baked mesh gives the same paths with no building, and still follows changes", async () => {
  using game = await walled(baked);
  const { world } = game;
  world.spawn(NavObstacle(), Transform({ position: [-4, 0, -4] }));
  game.step();
  expect([findPath(world, ...ACROSS), path.isComplete]).toEqual([path, true]);
  expect(game.built()).toBe(1);
  addWall(world, 6, 0, 1, 30);
  expect(findPath(world, ...ACROSS).isComplete).toBe(false);
  game.step();
  expect(world.log.warnings).toEqual([]);
});

test("a file of the first version is still read", async () => {
  using game = await walled(
    await Bun.file(join(ROOT, "tests/fixtures/version-1/yard.navmesh")).bytes(),
  );
  game.step();
  expect([game.built(), game.world.log.warnings]).toEqual([0, []]);
  expect(findPath(game.world, ...ACROSS).length).toBeCloseTo(
    Math.hypot(11.5, 6) + 3 + Math.hypot(5.5, 6),
    2,
  );
});

test("a stale file says so, and only its stale tiles are built", async () => {
  using game = await walled(baked);
  addWall(game.world, -4, -4, 1, 1);
  game.step();
  expect([game.built(), findPath(game.world, ...ACROSS)]).toEqual([1, path]);
  expect(game.world.log.warnings.join()).toMatch(
    /yard.navmesh is out of date: the colliders differ in 1 of 16 tiles.*minamo bake/,
  );

  using wider = await walled(baked, { radius: 0.4 });
  wider.step();
  expect(wider.world.log.warnings.join()).toContain("it was baked with other settings");
  expect(findPath(wider.world, ...ACROSS).isComplete).toBe(true);
});

test.each([
  ["is empty", new Uint8Array(0), "it is not a baked navigation mesh"],
  ["is a web page", "<!doctype html><title>404</title>", "it is not a baked navigation mesh"],
  ["is cut short", baked.subarray(0, 2001), "it is damaged, or cut short"],
  ["has a changed byte", baked.with(900, baked[900] ^ 4), "it is damaged, or cut short"],
  ["is of a later version", baked.with(8, 2), "it is from a newer Minamo"],
])("a file that %s says so, and the game works", async (_, file, message) => {
  using game = await walled(file);
  game.step();
  expect(game.world.log.warnings).toEqual([expect.stringContaining(`yard.navmesh: ${message}`)]);
  expect([findPath(game.world, ...ACROSS), game.world.log.errors]).toEqual([path, []]);
});

test("no damage to a file goes unnoticed", () => {
  const random = new Random(4);
  for (const turn of range(2000)) {
    const at = turn < 64 ? turn : random.integer(0, baked.length - 1);
    const flipped = baked.with(at, baked[at] ^ (1 << random.integer(0, 7)));
    for (const file of [flipped, baked.subarray(0, at)])
      expect(() => readBakedMesh(file)).toThrow(/^it is/);
  }
});

async function writeLevel(folder, src) {
  using game = await walled();
  game.world.set(game.mesh, NavMesh, { src });
  await Bun.write(join(folder, "public/yard.scene.json"), serializeScene(game.world));
}

async function openLevel(assets) {
  const game = await emptyGame({ assets });
  await loadScene(game.world, "yard.scene.json");
  await game.app.ready();
  game.step();
  return game;
}

test("minamo bake writes the file that a scene names, and minamo build ships it", async () => {
  using folder = temporaryFolder();
  await writeLevel(folder.path, "ways/yard.navmesh");
  using unbaked = await openLevel(join(folder.path, "public"));
  expect(unbaked.world.log.warnings.join()).toMatch(/ways\/yard.navmesh.*not found.*minamo bake/);
  expect(findPath(unbaked.world, ...ACROSS)).toEqual(path);

  const outcome = await runMinamo(["bake", "public/yard.scene.json"], { cwd: folder.path });
  expect(outcome).toEqual({
    stdout: `Baked ${join("public/ways/yard.navmesh")}\n`,
    stderr: "",
    code: 0,
  });
  await Bun.write(
    join(folder.path, "index.html"),
    '<script type="module" src="./main.ts"></script>',
  );
  await Bun.write(join(folder.path, "main.ts"), 'document.title = "Yard";');
  expect((await runMinamo(["build"], { cwd: folder.path })).code).toBe(0);
  using shipped = await openLevel(join(folder.path, "dist"));
  const [{ mesh }] = shipped.world.resource(Atlases).territories.values();
  expect([mesh.builtCount, shipped.world.log.warnings]).toEqual([0, []]);
  expect(findPath(shipped.world, ...ACROSS)).toEqual(path);
});

test.each([
  ["", "has nothing to bake"],
  ["../yard.navmesh", 'The "src" of the NavMesh'],
  ["yard.scene.json", 'The "src" of the NavMesh'],
])("minamo bake refuses the src %p", async (src, message) => {
  using folder = temporaryFolder();
  await writeLevel(folder.path, src);
  const { stderr, code } = await runMinamo(["bake", "public/yard.scene.json"], {
    cwd: folder.path,
  });
  expect([stderr, code]).toEqual([expect.stringContaining(message), 1]);
  expect(existsSync(join(folder.path, "yard.navmesh"))).toBe(false);
});
