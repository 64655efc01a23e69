// Which way a camera's target faces.
import { vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import { type Field, parseNumbers, vec3f } from "../ecs/field.ts";
import type { World } from "../ecs/world.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { getWorldMatrix } from "../transform/world-space.ts";

/** The way that a target faces, in its own space. glTF models face +Z. */
export const forwardField: Field<Vec3, Numbers, Float32Array> = {
  ...vec3f([0, 0, 1]),
  expected: "3 finite numbers, with some X or Z",
  parse(input) {
    const parts = parseNumbers(input, 3);
    return parts && Math.hypot(parts[0], parts[2]) > 0 ? parts : undefined;
  },
};

/** The yaw of a camera that looks along `direction`. At 0 it looks along −Z. */
export const yawAlong = ([x, , z]: Numbers & Iterable<number>): number => Math.atan2(-x, -z);

export interface Heading {
  /** Of a camera that looks the way that the target faces. */
  readonly yaw: number;
  /** 1 while the target is upright, and 0 once it is on its side, its nose or its back. */
  readonly uprightness: number;
}

export function headingOf(world: World, target: Entity, forward: Vec3): Heading {
  const matrix = getWorldMatrix(world, target);
  const facing = vec3n.transformMat4Upper3x3(forward, matrix);
  const up = vec3n.normalize(vec3n.transformMat4Upper3x3([0, 1, 0], matrix));
  return { yaw: yawAlong(facing), uprightness: Math.max(0, up[1]) };
}
