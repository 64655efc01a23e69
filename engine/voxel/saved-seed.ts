import { describe } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import { LoadHooks } from "../scene/saves/game-loaded.ts";
import { VoxelState } from "./voxel-world.ts";

/** Puts the seed in saved games, and warns of one that was made with another. */
export function watchSeed(world: World, seed: number): void {
  const state = world.resource(VoxelState);
  state.seed = seed;
  const check = (): void => {
    if (state.seed !== null && state.seed !== seed) {
      world.log.warn(
        `The loaded save is of the voxel seed ${describe(state.seed)}, and this world's is ${seed}. ` +
          "Its edits and entities now lie on other terrain. Give voxelPlugin the save's seed.",
      );
    }
    state.seed = seed;
  };
  // A hook runs just before the save is put in, and cannot see it.
  world.resource(LoadHooks).push(() => queueMicrotask(check));
}
