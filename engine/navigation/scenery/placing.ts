import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { differs } from "../../physics/world-pose.ts";
import { getWorldMatrix } from "../../transform/world-space.ts";

/** Less of a move than these counts as none: in metres, and in radians or shares of a scale. */
const LEAST_SHIFT = 0.01;
const LEAST_TURN = 0.001;

/** The entity's world matrix, measured from `origin`. */
export function placingOf(
  world: World,
  entity: Entity,
  origin: Vec3,
  out?: Float32Array,
): Float32Array {
  const matrix = getWorldMatrix(world, entity, out);
  for (let axis = 0; axis < 3; axis++) matrix[12 + axis] -= origin[axis];
  return matrix;
}

export const isElsewhere = (a: Float32Array, b: Float32Array): boolean =>
  differs(a, b, LEAST_SHIFT, 12, 15) || differs(a, b, LEAST_TURN, 0, 12);
