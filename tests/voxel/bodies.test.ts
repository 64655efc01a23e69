import { expect, test } from "bun:test";
import { getWorldPosition, restoreGame, serializeGame, Transform, teleport } from "minamo";
import { CharacterController, Collider, RigidBody } from "minamo/physics";
import { VoxelViewer } from "minamo/voxel";
import { expectNear } from "../support/scenes.ts";
import { voxelGame } from "./flat-game.ts";

const SMALL = { viewDistance: 1, workers: 1 };

const spawnCrate = (world, position, body = {}) =>
  world.spawn(Transform({ position }), Collider({ size: [1, 1, 1] }), RigidBody(body));

test("bodies and characters are where they were left, across a shift of the origin and a save", async () => {
  using game = await voxelGame(SMALL);
  const { world, voxels, player } = game;
  const left = [
    spawnCrate(world, [3, 0.5, 3], { gravityScale: 2 }),
    spawnCrate(world, [3, 1.5, 3]),
    world.spawn(Transform({ position: [6, 0, 3] }), CharacterController()),
  ];
  const expectInPlace = () =>
    expectNear(
      left.flatMap((entity) => getWorldPosition(world, entity)),
      [
        [3, 0.5, 3],
        [3, 1.5, 3],
        [6, 0, 3],
      ].flatMap((point) => voxels.toWorld(point)),
      0.02,
    );
  game.run(0.5);
  teleport(world, player, 0.5, 0, 2000);
  game.run(1);
  expectInPlace();
  expect(world.get(left[0], RigidBody)).toMatchObject({ type: "dynamic", gravityScale: 2 });
  expect(world.get(left[2], CharacterController).grounded).toBe(true);

  await restoreGame(world, serializeGame(world));
  game.run(1);
  teleport(world, player, ...voxels.toWorld([0.5, 0, 0.5]));
  game.run(1);
  expectInPlace();

  world.remove(player, VoxelViewer);
  game.run(1);
  expectInPlace();
  expect([world.log.warnings, world.log.errors]).toEqual([[], []]);
});

test("a body lands beyond the viewer's own ground, and a held one flies on as it would have", async () => {
  using game = await voxelGame(SMALL, { position: [16, 0, 16] });
  const { world, player } = game;
  const near = spawnCrate(world, [16, 3, 44]);
  const far = spawnCrate(world, [16, 10, 200], { velocity: [2, 0, 0] });
  game.run(1.5);
  expectNear(getWorldPosition(world, near), [16, 0.5, 44], 0.02);
  expect(getWorldPosition(world, far)).toEqual([16, 10, 200]);
  teleport(world, player, 16, 0, 210);
  game.run(1);
  expectNear(getWorldPosition(world, far), [18, 10 - 9.81 / 2, 200], 0.1);
});
