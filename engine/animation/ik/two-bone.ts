import { quatn, vec3n } from "wgpu-matrix";
import { across, angleBetween, swing, unit, type Vector } from "../../math/rotations.ts";
import { clamp } from "../../math/scalar.ts";
import type { Pose } from "../pose.ts";
import { naturalHinge } from "./straight-limb.ts";

export interface TwoBoneGoal {
  /** Rows, each below the last: a shoulder, an elbow and a wrist. Others may lie between them. */
  root: number;
  middle: number;
  end: number;
  /** In model space, like everything here. */
  target: Vector;
  /** A point that the middle joint points towards. Left out, the limb keeps its own plane. */
  pole?: Vector;
  /** The axis about which the middle joint bends. Left out, it is found from the present bend. */
  hinge?: Vector;
}

const upper = [0, 0, 0];
const lower = [0, 0, 0];
const reach = [0, 0, 0];
const aim = [0, 0, 0];
const axis = [0, 0, 0];
const side = [0, 0, 0];
const turn = [0, 0, 0, 1];

function findHinge(pose: Pose, goal: TwoBoneGoal, start: Vector): Vector {
  const { root, middle, end, hinge, pole } = goal;
  if (hinge) {
    across(hinge, unit(upper, side), axis);
    if (vec3n.length(axis) > 1e-6 * vec3n.length(hinge)) return unit(axis, axis);
  }
  vec3n.cross(upper, lower, axis);
  const isBent = (): boolean =>
    vec3n.length(axis) > 1e-4 * vec3n.length(upper) * vec3n.length(lower);
  if (!isBent() && pole) vec3n.cross(vec3n.subtract(pole, start, side), upper, axis);
  if (!isBent()) across(naturalHinge(pose, root, middle, end), unit(upper, side), axis);
  return unit(axis, axis);
}

/** Bends and swings a limb so that its end reaches the target, or points straight at it. */
export function solveTwoBone(pose: Pose, goal: TwoBoneGoal): void {
  const { root, middle, end, target, pole } = goal;
  const start = pose.position(root);
  const a = vec3n.length(vec3n.subtract(pose.position(middle), start, upper));
  const b = vec3n.length(vec3n.subtract(pose.position(end), pose.position(middle), lower));
  const distance = vec3n.length(vec3n.subtract(target, start, aim));
  if (a * b === 0) return;

  // The law of cosines gives the bend. It is measured about the hinge, so it never goes backwards.
  const hinge = findHinge(pose, goal, start);
  const wanted = Math.acos(clamp((distance * distance - a * a - b * b) / (2 * a * b), -1, 1));
  const present = Math.atan2(
    vec3n.dot(vec3n.cross(upper, lower, side), hinge),
    vec3n.dot(upper, lower),
  );
  pose.rotate(middle, quatn.fromAxisAngle(hinge, wanted - present, turn));
  if (distance === 0) return;

  unit(aim, aim);
  unit(vec3n.subtract(pose.position(end), start, reach), reach);
  pose.rotate(root, swing(reach, aim, turn));
  if (!pole) return;

  // The middle joint sticks out across the hinge. That holds for a straight limb too.
  vec3n.cross(aim, vec3n.transformQuat(hinge, turn, hinge), side);
  across(vec3n.subtract(pole, start, reach), aim, reach);
  if (vec3n.length(reach) < 1e-9) return;
  const sign = Math.sign(vec3n.dot(vec3n.cross(side, reach, axis), aim)) || 1;
  pose.rotate(root, quatn.fromAxisAngle(aim, sign * angleBetween(side, reach), turn));
}
