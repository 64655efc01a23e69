import type { App } from "../app/app.ts";
import { describe } from "../ecs/messages.ts";
import { ResourceChecks } from "../scene/saves/saved-resources.ts";
import { VoxelState } from "./voxel-world.ts";

/** Puts the seed in saved games, and refuses one that was made with another. */
export function watchSeed(app: App, seed: number): void {
  app.world.resource(VoxelState).seed = seed;
  app.extend(ResourceChecks, {
    resource: VoxelState,
    check(content) {
      const saved = content as { seed: unknown };
      saved.seed ??= seed;
      if (saved.seed === seed) return;
      throw new Error(`it is of the seed ${describe(saved.seed)}, and this world's is ${seed}.`);
    },
  });
}
