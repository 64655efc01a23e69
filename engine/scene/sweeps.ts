import type { Entity } from "../ecs/entity.ts";
import { defineExtension } from "../ecs/extension.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";

/** A ball's path, along a unit direction. */
export interface Sweep {
  readonly from: Vec3;
  readonly direction: Vec3;
  readonly length: number;
  readonly radius: number;
  /** With its descendants. */
  readonly ignore: Entity;
  /** Holds the path. Sweeps that share this object are of one moment, and may share their search. */
  readonly area?: Area;
}

export interface Area {
  readonly centre: Vec3;
  readonly radius: number;
}

/**
 * Says how many metres a ball can move before it hits something. Follow cameras ask the last
 * contribution, or sweep against meshes if there is none.
 */
export const Sweepers = defineExtension<(world: World, sweep: Sweep) => number>("Sweepers");
