// A straight limb has no plane to bend in, so the solvers are given one.
import { quatn, vec3n } from "wgpu-matrix";
import type { Skeleton } from "../../assets/skeleton.ts";
import { anyAcross, directionTo, unit, type Vector } from "../../math/rotations.ts";
import { Pose } from "../pose.ts";

/** The sine of the least bend that is taken to be meant. */
export const LEAST_BEND = 0.01;

const ELBOW = /(?<!ch)arm(?!ature)|elbow/i;

const restPoses = new WeakMap<Skeleton, Pose>();

/** Along the axis that `middle` is bent about, and as long as the sine of that bend. */
export function bendOf(pose: Pose, root: number, middle: number, end: number): Vector {
  return vec3n.cross(
    directionTo(pose.position(root), pose.position(middle)),
    directionTo(pose.position(middle), pose.position(end)),
  );
}

/**
 * The model-space axis about which `middle` bends by nature: as it is bent at rest, or else like
 * an elbow or a knee of a figure that faces +Z.
 */
export function naturalHinge(pose: Pose, root: number, middle: number, end: number): Vector {
  const { skeleton } = pose;
  const rest = restPoses.get(skeleton) ?? new Pose(skeleton);
  restPoses.set(skeleton, rest);
  let hinge = bendOf(rest, root, middle, end);
  if (vec3n.length(hinge) < LEAST_BEND) {
    const bone = directionTo(rest.position(root), rest.position(middle));
    const isElbow = Math.abs(bone[0]) > 0.5 || ELBOW.test(skeleton.names[middle]);
    hinge = vec3n.cross(bone, [0, 0, isElbow ? 1 : -1]);
    if (vec3n.length(hinge) < LEAST_BEND) hinge = anyAcross(bone);
  }
  const sinceRest = quatn.multiply(pose.rotation(root), quatn.conjugate(rest.rotation(root)));
  return vec3n.transformQuat(unit(hinge), sinceRest);
}
