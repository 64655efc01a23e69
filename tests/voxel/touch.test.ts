import { expect, test } from "bun:test";
import { restoreGame, serializeGame } from "minamo";
import { CharacterController, jump } from "minamo/physics";
import { defaultBlocks, Voxels } from "minamo/voxel";
import { voxelGame } from "./flat-game.ts";

async function touchGame(shape = "cube") {
  const touches = [];
  const note = (_, { block }) => touches.push(block.join());
  const turnInto = (type) => (world, activation) => {
    note(world, activation);
    world.resource(Voxels).set(activation.block, type);
  };
  const blocks = {
    ...defaultBlocks(),
    cactus: { shape, onTouch: note },
    on: { shape, onTouch: turnInto("off") },
    off: { shape, onTouch: turnInto("on") },
  };
  const game = await voxelGame({ blocks, viewDistance: 1, workers: 1 });
  const walk = (speed, seconds) => {
    game.world.set(game.player, CharacterController, { move: [speed, 0, 0] });
    game.run(seconds);
  };
  return Object.assign(game, { touches, walk });
}

test.each(["cube", "smooth"])("a %s wall is touched once each time it is met", async (shape) => {
  using game = await touchGame(shape);
  const { voxels, touches, walk } = game;
  for (const z of [-2, -1, 0, 1, 2])
    for (const y of [0, 1, 2]) voxels.set([3, y, z], y === 0 && z === 0 ? "cactus" : "stone");
  // Passed at arm's length, and overhead.
  voxels.set([1, 0, 2], "cactus");
  voxels.set([1, 2, 0], "cactus");
  walk(2, 0.6);
  expect(touches).toEqual([]);
  walk(2, 1.4);
  expect(touches).toEqual(["3,0,0"]);
  walk(-2, 0.4);
  walk(2, 1);
  expect(touches).toEqual(["3,0,0", "3,0,0"]);
});

test("a block put underfoot is touched once, as is a ceiling that is jumped at", async () => {
  using game = await touchGame();
  const { world, voxels, player, touches } = game;
  voxels.set([0, -1, 0], "cactus");
  voxels.set([0, 2, 0], "cactus");
  game.run(0.3);
  expect(touches).toEqual(["0,-1,0"]);
  jump(world, player);
  game.run(0.6);
  expect(touches).toEqual(["0,-1,0", "0,2,0"]);
  voxels.set([0, -1, 0], "on");
  game.run(0.3);
  expect([touches.length, voxels.get([0, -1, 0])]).toEqual([3, "off"]);
});

test("loading a save is no new touch, even if it holds only the block that the viewer is in", async () => {
  using game = await touchGame();
  const { world, voxels, touches } = game;
  voxels.set([0, -1, 0], "cactus");
  game.step();
  const save = serializeGame(world);
  const older = JSON.stringify(JSON.parse(save), (key, value) =>
    key === "VoxelViewer" ? { inside: "0,0,0" } : value,
  );
  expect(older).toContain('"inside":"0,0,0"');
  for (const text of [save, older]) {
    await restoreGame(world, text);
    game.run(0.1);
  }
  expect([touches, world.log.warnings]).toEqual([["0,-1,0"], []]);
});
