import { vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { sweepBall } from "../math/ball-sweep.ts";
import type { Vec3 } from "../math/types.ts";
import { type Candidate, meshesNear, trianglesNear } from "../scene/raycast.ts";
import { type Area, type Sweep, Sweepers } from "../scene/sweeps.ts";
import { Water } from "../scene/water.ts";

/** Meshes within this radius, in metres, are things rather than walls. */
const SMALLEST_WALL = 0.6;

const wallsByArea = new WeakMap<Area, Candidate[]>();

function wallsIn(world: World, area: Area, ignore: Entity): Candidate[] {
  const point = { origin: area.centre, direction: [0, 1, 0] };
  const walls =
    wallsByArea.get(area) ??
    meshesNear(world, point, { maxDistance: 0, ignore }, area.radius).filter(
      ({ entity, size, isDeformed }) =>
        size > SMALLEST_WALL && !isDeformed && !world.has(entity, Water),
    );
  wallsByArea.set(area, walls);
  return walls;
}

function sweepMeshes(world: World, sweep: Sweep): number {
  const { from, direction, length, radius, ignore } = sweep;
  const centre = vec3n.addScaled(from, direction, length / 2) as Vec3;
  const around = { centre, radius: length / 2 + radius };
  let free = length;
  for (const wall of wallsIn(world, sweep.area ?? around, ignore)) {
    if (vec3n.distance(wall.centre, centre) > wall.reach + around.radius) continue;
    for (const corners of trianglesNear(world, wall, centre, around.radius)) {
      free = sweepBall(from, direction, radius, corners, free);
    }
  }
  return free;
}

/** How far a ball gets. It meets meshes, or colliders once physics is in use. */
export function sweep(world: World, path: Sweep): number {
  return (world.extensions(Sweepers).at(-1) ?? sweepMeshes)(world, path);
}
