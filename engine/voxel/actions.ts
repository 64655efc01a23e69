// What activator blocks do (after Pensjö).
import type { Entity } from "../ecs/entity.ts";
import { defineEvent } from "../ecs/events.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import type { Prefab } from "../scene/prefab.ts";
import { teleport } from "../transform/motion.ts";
import { Transform } from "../transform/transform.ts";
import type { VoxelWorld } from "./voxel-world.ts";

/** Blocks from the activator within which `open` works. */
const OPENING_REACH = 8;

/** A block that was touched or used. */
export interface Activation {
  readonly block: Vec3;
  readonly type: string;
  /** Who set it off, if anyone. */
  readonly entity: Entity;
}

/** A script, or any of the four at once. */
export type BlockAction =
  | ((world: World, activation: Activation) => void)
  | {
      /** Is passed on in `BlockActivated`, for the game to show. */
      readonly message?: string;
      /** Turns the blocks of this type that are within 8 into air. */
      readonly open?: string;
      /** On top of the block. */
      readonly spawn?: Prefab;
      /** Takes the entity to stand in this block. */
      readonly teleport?: Vec3;
    };

/** Sent whenever a block's `onTouch` or `onUse` fires. */
export const BlockActivated = defineEvent<Activation & { readonly message?: string }>(
  "BlockActivated",
);

export function runAction(
  world: World,
  voxels: VoxelWorld,
  action: BlockAction,
  activation: Activation,
): void {
  if (typeof action === "function") {
    world.emit(BlockActivated, activation);
    action(world, activation);
    return;
  }
  const { block, entity } = activation;
  const footOf = ([x, y, z]: Vec3): Vec3 => voxels.toWorld([x + 0.5, y, z + 0.5]);
  world.emit(BlockActivated, { ...activation, message: action.message });
  const side = action.open ? 2 * OPENING_REACH + 1 : 0;
  for (let index = 0; index < side ** 3; index++) {
    const near = block.map(
      (part, axis) => part + (Math.floor(index / side ** axis) % side) - OPENING_REACH,
    ) as Vec3;
    if (voxels.get(near) === action.open) voxels.set(near, "air");
  }
  action.spawn?.spawn(world, Transform({ position: footOf([block[0], block[1] + 1, block[2]]) }));
  if (action.teleport && world.has(entity, Transform))
    teleport(world, entity, ...footOf(action.teleport));
}
