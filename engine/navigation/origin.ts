import { vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { rootOf } from "../transform/hierarchy.ts";
import { NavAgent } from "./agents/component.ts";
import { Atlases } from "./atlas.ts";

/** Takes the meshes, and the places that agents keep, along with a floating origin. */
export function followOrigin(
  world: World,
  offset: Vec3,
  isShifted: (root: Entity) => boolean,
): void {
  const { origin } = world.resource(Atlases);
  vec3n.add(origin, offset, origin);
  const { destination, goal, jump } = world.store(NavAgent);
  for (const entity of world.query(NavAgent)) {
    if (!isShifted(rootOf(world, entity))) continue;
    const kept = goal.subarray(entity * 3, entity * 3 + 3);
    for (const point of [destination[entity], kept, jump[entity]?.from, jump[entity]?.to]) {
      for (let axis = 0; point && axis < 3; axis++) point[axis] += offset[axis];
    }
    // Rounding must not make the two differ, which would count as new orders.
    if (destination[entity]) kept.set(destination[entity]);
  }
}
