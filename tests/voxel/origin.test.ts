import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { expectNear } from "../support/scenes.ts";
import { voxelGame } from "./flat-game.ts";

const { Camera, getWorldPosition, OrbitCamera, Parent, Transform, teleport } = minamo;
const NEAR_THE_EDGE = [{ viewDistance: 1, workers: 1 }, { position: [0.5, 0, 1020] }];

test("a tween keeps its course through a shift of the origin", async () => {
  using game = await voxelGame(...NEAR_THE_EDGE);
  const { world, voxels, player } = game;
  const Rise = minamo.defineScript(
    "Rise",
    {},
    {
      *run(self) {
        const position = world.get(self.entity, Transform).position.with(1, 4);
        yield* self.tween(Transform, { position, scale: [2, 2, 2] }, 1, { ease: "linear" });
      },
    },
  );
  const door = world.spawn(Transform({ position: [5, 0, 1022] }), Rise());
  const child = world.spawn(Parent({ entity: door }), Transform({ position: [0, 0, 1] }), Rise());
  game.run(0.25);
  teleport(world, player, 0.5, 0, 1030);
  game.run(0.25);
  expect(voxels.toWorld([0, 0, 1024])).toEqual([0, 0, 0]);
  expectNear(getWorldPosition(world, door), [5, 2, -2], 0.1);
  game.run(0.75);
  expect(world.get(door, Transform)).toMatchObject({ position: [5, 4, -2], scale: [2, 2, 2] });
  expect(world.get(child, Transform).position).toEqual([0, 4, 1]);
});

test("an orbit camera keeps looking at the same block", async () => {
  using game = await voxelGame(...NEAR_THE_EDGE);
  const { world, player } = game;
  const Pan = minamo.defineScript(
    "Pan",
    {},
    {
      *run(self) {
        yield* self.tween(OrbitCamera, { target: [9, 0, 1022] }, 0.5);
      },
    },
  );
  const cameras = [
    world.spawn(Camera(), OrbitCamera({ target: [5, 0, 1022] })),
    world.spawn(Camera(), OrbitCamera({ target: [5, 0, 1022] }), Pan()),
    world.spawn(Camera(), OrbitCamera({ target: [0, 1, 0], follow: player })),
  ];
  game.run(0.25);
  teleport(world, player, 0.5, 0, 1030);
  game.run(0.5);
  expect(cameras.map((camera) => world.get(camera, OrbitCamera).target)).toEqual([
    [5, 0, -2],
    [9, 0, -2],
    [0, 1, 0],
  ]);
});
