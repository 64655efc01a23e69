import { mat4, quatn, vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { composeMatrix, decomposeMatrix } from "../math/trs.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { reportFault } from "../transform/faults.ts";
import { HAS_OFFSET } from "../transform/kernel/flags.ts";
import { TransformState } from "../transform/transform-state.ts";
import { getWorldMatrix, parentFromWorld } from "../transform/world-space.ts";

/** Position and rotation, in one list. */
export type Pose = number[];
export const ROTATION = 3;

/** The scale and shear that come before a pose, as a column-major 4×4 matrix. */
export type Stretch = number[];

/** Metres from the origin, and the most that a scale may be. Rapier's floats overflow beyond. */
const FARTHEST = 1e12;
/** A share of a stretch below which a difference is rounding error. */
const STRETCH_NOISE = 2e-5;

export const newPose = (): Pose => [0, 0, 0, 0, 0, 0, 1];
export const newStretch = (): Stretch => mat4.identity<number[]>(new Array(16));
export const rotationOf = (pose: Pose): number[] => pose.slice(ROTATION);

export function isRoot(world: World, entity: Entity): boolean {
  const { parents, flags } = world.resource(TransformState);
  return !parents[entity] && !(flags[entity] & HAS_OFFSET);
}

/** In world space. False, with a fault in the log, if Rapier could not hold it. */
export function readPose(world: World, entity: Entity, out: Pose, stretch?: Stretch): boolean {
  world.resource(TransformState).kernel.repair(entity);
  if (isRoot(world, entity)) {
    const { position, rotation, scale } = world.resource(TransformState);
    if (stretch) mat4.identity(stretch);
    for (let axis = 0; axis < 3; axis++) {
      out[axis] = position[entity * 3 + axis];
      if (stretch) stretch[axis * 5] = scale[entity * 3 + axis];
    }
    for (let part = 0; part < 4; part++) out[ROTATION + part] = rotation[entity * 4 + part];
  } else {
    const matrix = getWorldMatrix(world, entity);
    const { position, rotation } = decomposeMatrix(matrix);
    Object.assign(out, [...position, ...rotation]);
    if (stretch) {
      mat4.multiply(mat4.fromQuat(quatn.conjugate(rotation), stretch), matrix, stretch);
      stretch.fill(0, 12, 15);
    }
  }
  if (out.every(isInRange) && (!stretch || stretch.every(isInRange))) return true;
  reportFault(world, entity, "Transform", "it is not finite, so physics cannot place it.");
  return false;
}

const isInRange = (part: number): boolean => Math.abs(part) < FARTHEST;

/** Whether the two differ by more than rounding error. */
export function isRestretched(stretch: Stretch, other: Stretch): boolean {
  for (let at = 0; at < 12; at += 4) {
    const noise = Math.hypot(stretch[at], stretch[at + 1], stretch[at + 2]) * STRETCH_NOISE;
    if (differs(stretch, other, noise, at, at + 3)) return true;
  }
  return false;
}

/** Undefined if it shears. */
export function scaleOf(stretch: Stretch): Vec3 | undefined {
  const scale: Vec3 = [stretch[0], stretch[5], stretch[10]];
  return isRestretched(stretch, mat4.scaling(scale, newStretch())) ? undefined : scale;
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

/** True if the Transform now holds just these numbers, as a root's does if they are finite. */
export function writeWholePose(world: World, entity: Entity, pose: Pose): boolean {
  if (!isRoot(world, entity)) {
    writePose(world, entity, pose.slice(0, ROTATION), rotationOf(pose));
    return false;
  }
  const { position, rotation } = world.resource(TransformState);
  for (let axis = 0; axis < 3; axis++) position[entity * 3 + axis] = pose[axis];
  for (let part = 0; part < 4; part++) rotation[entity * 4 + part] = pose[ROTATION + part];
  return isInRange(pose[0] + pose[1] + pose[2] + pose[6]);
}

export function differs(a: Numbers, b: Numbers, tolerance = 0, from = 0, to = a.length): boolean {
  for (let part = from; part < to; part++) {
    if (Math.abs(a[part] - b[part]) > tolerance) return true;
  }
  return false;
}

/** A point of the pose's own space, in the space around it. */
export function pointOutside(pose: Pose, point: Numbers): Vec3 {
  return vec3n.add(pose, vec3n.transformQuat(point as Vec3, rotationOf(pose))) as Vec3;
}

export function invertPose(pose: Pose): Pose {
  const undo = quatn.conjugate(rotationOf(pose));
  return [...vec3n.transformQuat(vec3n.negate(pose), undo), ...undo];
}

/** `inner`, which is in the space of `outer`, in the space around that. */
export function combinePoses(outer: Pose, inner: Pose): Pose {
  return [...pointOutside(outer, inner), ...quatn.multiply(rotationOf(outer), rotationOf(inner))];
}
