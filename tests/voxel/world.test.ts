import { expect, test } from "bun:test";
import { join } from "node:path";
import * as minamo from "minamo";
import { CharacterController, castRay } from "minamo/physics";
import { BlockActivated, defaultBlocks, OriginShifted } from "minamo/voxel";
import { countPixels, expectNear, ROOT, range } from "../support/scenes.ts";
import { voxelGame } from "./flat-game.ts";

const { getWorldPosition, teleport } = minamo;
const DOWN = [0, -1, 0];

test("digging and building change rays, colliders and lights, across a chunk's border too", async () => {
  using game = await voxelGame();
  const { world, voxels, player } = game;
  for (const index of range(5 * 5 * 4))
    voxels.set(
      [(index % 5) - 2, -1 - Math.floor(index / 25), (Math.floor(index / 5) % 5) - 2],
      "air",
    );
  const ray = { origin: [0.5, 5, 0.5], direction: DOWN };
  expect(voxels.raycast(ray)).toEqual({
    block: [0, -5, 0],
    type: "stone",
    before: [0, -4, 0],
    distance: 9,
  });
  game.run(2);
  expectNear(getWorldPosition(world, player), [0.5, -4, 0.5], 0.05);
  expect(minamo.raycast(world, ray).point[1]).toBeCloseTo(-4);

  voxels.set([6, 0, 6], "lamp");
  game.step();
  expect(castRay(world, { origin: [6.5, 5, 6.5], direction: DOWN }).point[1]).toBeCloseTo(1);
  expect(world.query(minamo.PointLight).map((lamp) => getWorldPosition(world, lamp))).toEqual([
    [6.5, 0.5, 6.5],
  ]);
  voxels.set([6, 0, 6], "air");
  game.step();
  expect([world.query(minamo.PointLight), world.log.warnings, world.log.errors]).toEqual([
    [],
    [],
    [],
  ]);
  expect(() => voxels.set([0, 0, 0], "gold")).toThrow('no block type "gold"');
  expect(() => voxels.get([0.5, 0, 0])).toThrow("three whole numbers");
});

test("activators speak, open, spawn, teleport and run scripts, once for each touch", async () => {
  let touches = 0;
  const spawn = minamo.definePrefab(minamo.Name({ value: "prize" }));
  const blocks = {
    ...defaultBlocks(),
    lever: { shape: "cube", onUse: { message: "Click.", open: "brick", spawn } },
    plate: { shape: "cube", onTouch: () => touches++ },
    portal: { shape: "none", onTouch: { teleport: [-20, 0, 3] } },
  };
  using game = await voxelGame({ blocks });
  const { world, voxels, player } = game;
  const built = [
    [[0, 0, 5], "lever"],
    [[1, 0, 7], "brick"],
    [[1, 0, 30], "brick"],
    [[2, -1, 0], "plate"],
    [[5, 1, 0], "portal"],
  ];
  for (const [block, type] of built) voxels.set(block, type);
  expect([voxels.use([0, 0, 5], player), voxels.use([0, -1, 0])]).toEqual([true, false]);
  expect(world.read(BlockActivated)).toEqual([
    { block: [0, 0, 5], type: "lever", entity: player, message: "Click." },
  ]);
  expect([voxels.get([1, 0, 7]), voxels.get([1, 0, 30])]).toEqual(["air", "brick"]);
  expect(getWorldPosition(world, minamo.findByName(world, "prize"))).toEqual([0.5, 1, 5.5]);

  world.set(player, CharacterController, { move: [2, 0, 0] });
  game.run(3);
  expect(touches).toBe(1);
  expectNear(getWorldPosition(world, player), [-18, 0, 3.5], 1);
});

test("100 km out, a walk and its picture are those of the same ground near the origin", async () => {
  const walk = async (start) => {
    using game = await voxelGame({}, { position: [0.5, 0, start + 0.5] });
    const { world, voxels, player } = game;
    voxels.set([3, 0, start + 3], "brick");
    world.spawn(minamo.Camera(), minamo.FollowCamera({ target: player }), minamo.AmbientLight());
    world.set(player, CharacterController, { move: [0, 0, 0.3] });
    const path = range(90).map(() => {
      game.step();
      const [x, y, z] = getWorldPosition(world, player);
      return [x, y, z - voxels.toWorld([0, 0, start])[2]];
    });
    return { path: path.flat(), frame: await game.capture() };
  };
  const [near, far] = [await walk(0), await walk(100_352)];
  expect(near.path.at(-1)).toBeGreaterThan(0.9);
  expectNear(far.path, near.path, 1e-4);
  expect(far.frame.maxDifference(near.frame)).toBeLessThanOrEqual(2);
});

test("a saved game keeps its edits and its origin", async () => {
  using game = await voxelGame();
  const { world, voxels, player } = game;
  teleport(world, player, 0.5, 0, 5000.5);
  game.step();
  expect(world.read(OriginShifted)).toEqual([{ offset: [0, 0, -5120] }]);
  voxels.set([2, 0, 5000], "brick");
  const save = minamo.serializeGame(world);
  voxels.set([2, 0, 5000], "air");
  teleport(world, player, 0.5, 0, -9000);
  game.step();
  await minamo.restoreGame(world, save);
  game.run(0.5);
  expect(voxels.blockAt(getWorldPosition(world, player).with(1, 0.5))).toEqual([0, 0, 5000]);
  expect(
    castRay(world, { origin: voxels.toWorld([2.5, 5, 5000.5]), direction: DOWN }).point[1],
  ).toBeCloseTo(1);
});

test("a save holds only differences, and the first version still opens", async () => {
  using game = await voxelGame();
  const { voxels } = game;
  voxels.set([1, -1, 1], "air");
  voxels.set([1, -1, 1], "stone");
  expect(JSON.parse(voxels.serialize()).chunks).toEqual({});
  const stored = await Bun.file(join(ROOT, "tests/fixtures/version-1/pit.voxels.json")).text();
  voxels.restore(stored);
  expect(
    [
      [-1, -1, -1],
      [33, 0, 2],
      [34, 0, 2],
    ].map((block) => voxels.get(block)),
  ).toEqual(["air", "brick", "air"]);
  expect(game.world.log.warnings).toEqual([expect.stringContaining('no block "crystal"')]);
  expect(voxels.serialize()).toBe(stored);
});

test.each([
  ["cut short", (text) => text.slice(0, -20), "damaged or cut short"],
  ["with a digit changed", (text) => text.replace('"0,0,0"', '"0,1,0"'), "checksum"],
  ["of another seed", (text) => text.replace('"seed":1', '"seed":2'), "seed 2"],
  ["from the future", (text) => text.replace('"version":1', '"version":9'), "version 9"],
])("a save that is %s is reported, and left untouched", async (_, damage, message) => {
  const saves = new Map();
  using game = await voxelGame({}, { saves });
  const { voxels } = game;
  voxels.set([4, 0, 4], "brick");
  await voxels.save("a");
  const damaged = damage(saves.get("a"));
  saves.set("a", damaged);
  await expect(voxels.load("a")).rejects.toThrow(message);
  await expect(voxels.save("a")).rejects.toThrow("could not be loaded");
  expect([saves.get("a"), voxels.get([4, 0, 4])]).toEqual([damaged, "brick"]);
});

test("streaming keeps within its budget, and leaves nothing behind", async () => {
  const memoryBudget = 6e6;
  using game = await voxelGame(
    { generator: undefined, viewDistance: 200, memoryBudget },
    { position: [0, 40, 0] },
  );
  const { world, voxels, player } = game;
  for (const leg of range(6)) {
    teleport(world, player, 0, 40, leg * 150);
    game.step();
    await game.app.ready();
    const shown = world
      .query(minamo.MeshRenderer)
      .map((entity) => world.get(entity, minamo.MeshRenderer).mesh);
    const meshes = shown.filter(({ name }) => name.startsWith("chunk"));
    const bytes = meshes.reduce(
      (sum, { vertexCount, indices }) => sum + 2 * (vertexCount * 56 + indices.byteLength),
      0,
    );
    expect([bytes, bytes <= memoryBudget, voxels.stats.reach < 200]).toEqual([
      voxels.stats.bytes,
      true,
      true,
    ]);
  }
  expect(world.log.warnings).toEqual([]);
});

test("seen from above, the land has no crack where its detail changes", async () => {
  using game = await voxelGame(
    { generator: undefined, viewDistance: 300 },
    { position: [200, 40, 100] },
  );
  const { world } = game;
  for (const water of world.query(minamo.Water)) world.add(water, minamo.Hidden());
  const camera = world.spawn(
    minamo.Camera({ background: "#ff00ff", fov: 0.6 }),
    minamo.AmbientLight({ intensity: 1 }),
  );
  for (const eye of [
    [200, 150, 260],
    [40, 150, 100],
  ]) {
    world.add(camera, minamo.lookFrom(eye, [200, 0, 100]));
    const frame = await game.capture({ width: 320, height: 240 });
    expect(countPixels(frame, ([red, green, blue]) => red > 200 && blue > 200 && green < 120)).toBe(
      0,
    );
  }
});
