import { vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import { sweepBall } from "../math/ball-sweep.ts";
import type { Vec3 } from "../math/types.ts";
import { Water } from "../render/reflections/components.ts";
import { meshesNear, trianglesNear } from "../scene/raycast.ts";

/** A ball's path, along a unit direction. */
export interface Sweep {
  readonly from: Vec3;
  readonly direction: Vec3;
  readonly length: number;
  readonly radius: number;
  /** With its descendants. */
  readonly ignore: Entity;
}

/** Meshes within this radius, in metres, are things rather than walls. */
const SMALLEST_WALL = 0.6;

function sweepMeshes(world: World, { from, direction, length, radius, ignore }: Sweep): number {
  const ray = { origin: from, direction };
  const walls = meshesNear(world, ray, { maxDistance: length, ignore }, radius).filter(
    ({ entity, size, isDeformed }) =>
      size > SMALLEST_WALL && !isDeformed && !world.has(entity, Water),
  );
  const middle = vec3n.addScaled(from, direction, length / 2) as Vec3;
  let free = length;
  for (const wall of walls) {
    for (const corners of trianglesNear(world, wall, middle, length / 2 + radius)) {
      free = sweepBall(from, direction, radius, corners, free);
    }
  }
  return free;
}

/** `sweep` says how far a ball gets. It meets meshes, or colliders once physics is in use. */
export const Obstacles = defineResource("Obstacles", () => ({ sweep: sweepMeshes }));
