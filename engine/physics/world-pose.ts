import { mat4, quatn, vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { composeMatrix, decomposeMatrix } from "../math/trs.ts";
import type { Numbers } from "../math/types.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { HAS_OFFSET } from "../transform/kernel/flags.ts";
import { TransformState } from "../transform/transform-state.ts";
import { getWorldMatrix, parentFromWorld } from "../transform/world-space.ts";

/** Position, rotation and scale, in one list. */
export type Pose = number[];
export const ROTATION = 3;
export const SCALE = 7;

export const newPose = (): Pose => [0, 0, 0, 0, 0, 0, 1, 1, 1, 1];

export function isRoot(world: World, entity: Entity): boolean {
  const { parents, flags } = world.resource(TransformState);
  return !parents[entity] && !(flags[entity] & HAS_OFFSET);
}

/** In world space. */
export function readPose(world: World, entity: Entity, out: Pose): Pose {
  if (isRoot(world, entity)) {
    const { position, rotation, scale } = world.resource(TransformState);
    for (let axis = 0; axis < 3; axis++) {
      out[axis] = position[entity * 3 + axis];
      out[SCALE + axis] = scale[entity * 3 + axis];
    }
    for (let part = 0; part < 4; part++) out[ROTATION + part] = rotation[entity * 4 + part];
  } else {
    const { position, rotation, scale } = decomposeMatrix(getWorldMatrix(world, entity));
    Object.assign(out, [...position, ...rotation, ...scale]);
  }
  let sum = 0;
  for (const part of out) sum += part;
  if (Number.isFinite(sum)) return out;
  throw new Error(
    `The Transform of ${labelOf(world, entity)} is not finite, so physics cannot place it.`,
  );
}

/** Leaves the scale alone, and the rotation if none is given. */
export function writePose(
  world: World,
  entity: Entity,
  position: Numbers,
  rotation?: Numbers,
): void {
  const transforms = world.resource(TransformState);
  let local = { position, rotation };
  if (!isRoot(world, entity)) {
    const matrix = composeMatrix(position, rotation ?? [0, 0, 0, 1], [1, 1, 1]);
    local = decomposeMatrix(mat4.multiply(parentFromWorld(world, entity), matrix));
  }
  transforms.position.set(local.position, entity * 3);
  if (rotation && local.rotation) transforms.rotation.set(local.rotation, entity * 4);
}

export function differs(a: Pose, b: Pose, from: number, to: number, tolerance = 0): boolean {
  for (let part = from; part < to; part++) {
    if (Math.abs(a[part] - b[part]) > tolerance) return true;
  }
  return false;
}

/** Takes `pose` from world space into that of a body, whose scale does not count. */
export function makeRelative(pose: Pose, body: Pose): void {
  const undo = quatn.conjugate(body.slice(ROTATION, SCALE));
  const position = vec3n.transformQuat(vec3n.subtract(pose, body), undo);
  Object.assign(pose, [...position, ...quatn.multiply(undo, pose.slice(ROTATION, SCALE))]);
}
