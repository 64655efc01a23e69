// `minamo/voxel`. Whatever is exported here is a promise.

import { defineBuiltInPlugin, type Plugin } from "../app/plugin.ts";
import { describe } from "../ecs/messages.ts";
import type { BlockTypes } from "../voxel/blocks.ts";
import { defaultBlocks } from "../voxel/default-blocks.ts";
import type { Generator } from "../voxel/generator.ts";
import hills from "../voxel/hills.generator.ts";
import { installVoxels } from "../voxel/plugin.ts";
import { voxelLooksPlugin } from "../voxel/presentation/looks.ts";

export { type Activation, type BlockAction, BlockActivated } from "../voxel/actions.ts";
export type { BlockType } from "../voxel/blocks.ts";
export { defineGenerator, type Generator, type GeneratorTools } from "../voxel/generator.ts";
export { OriginShifted, Voxels, VoxelViewer } from "../voxel/plugin.ts";
export type { BlockHit } from "../voxel/voxel-world.ts";
export { defaultBlocks };

/** What `voxelPlugin` takes. */
export interface VoxelOptions {
  /** Default 1. */
  seed?: number;
  /** By default, hills with lakes and caves. */
  generator?: Generator;
  /** By name. Default `defaultBlocks()`. */
  blocks?: BlockTypes;
  /** Metres. Default 300. */
  viewDistance?: number;
  /** Bytes of meshes, here and on the GPU together. Beyond it the view shortens. Default 128 MiB. */
  memoryBudget?: number;
  /** By default one fewer than the processor has cores, from 1 to 4. */
  workers?: number;
}

/** An unbounded world of blocks, which streams in around each `VoxelViewer`. */
export function voxelPlugin(options: VoxelOptions = {}): Plugin {
  const cores = navigator.hardwareConcurrency;
  const {
    seed = 1,
    generator = hills,
    blocks,
    viewDistance = 300,
    memoryBudget = 128 * 2 ** 20,
    workers = Math.max(1, Math.min(cores - 1, 4)),
  } = options;
  for (const [name, value, most] of [
    ["viewDistance", viewDistance, 4000],
    ["memoryBudget", memoryBudget, Infinity],
    ["workers", workers, 64],
  ] as const) {
    if (!(value >= 1 && value <= most))
      throw new Error(
        `The voxel option "${name}" must be from 1 to ${most}, not ${describe(value)}.`,
      );
  }
  return defineBuiltInPlugin("voxels", (app) => {
    app.use(voxelLooksPlugin);
    installVoxels(app, {
      seed,
      generator,
      blocks: blocks ?? defaultBlocks(),
      viewDistance,
      memoryBudget,
      workers,
    });
  });
}
