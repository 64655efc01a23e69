import { expect, test } from "bun:test";
import { restoreGame, serializeGame } from "minamo";
import { voxelGame } from "./flat-game.ts";

const small = (seed) => voxelGame({ seed, viewDistance: 1, workers: 1 });
const seedOf = (world) => JSON.parse(serializeGame(world)).resources.VoxelState.seed;

test("a saved game of another seed is refused, and one of the same seed or of none is not", async () => {
  using first = await small(7);
  using second = await small(8);
  first.voxels.set([4, 0, 4], "brick");
  const save = serializeGame(first.world);
  await restoreGame(first.world, save);
  expect([seedOf(first.world), first.world.log.warnings]).toEqual([7, []]);

  const { world, voxels } = second;
  const seedless = JSON.parse(save);
  delete seedless.resources.VoxelState.seed;
  await restoreGame(world, JSON.stringify(seedless));
  expect([voxels.get([4, 0, 4]), seedOf(world), world.log.warnings]).toEqual(["brick", 8, []]);

  voxels.set([4, 0, 4], "air");
  await expect(restoreGame(world, save)).rejects.toThrow("seed 7, and this world's is 8");
  expect(voxels.get([4, 0, 4])).toBe("air");
});
