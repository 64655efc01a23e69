import { quatn, vec3n } from "wgpu-matrix";
import { angleBetween, swing, unit, type Vector } from "../../math/rotations.ts";
import type { Pose } from "../pose.ts";

export interface LookAtGoal {
  joint: number;
  /** The way that the joint faces, in its own space. */
  axis: Vector;
  /** In model space. */
  target: Vector;
  /** The most that it turns in all. */
  maxAngle?: number;
  /** How many joints, from `joint` up, share the turn. Default 1. */
  chainLength?: number;
}

const UNTURNED = [0, 0, 0, 1];
const facing = [0, 0, 0];
const wanted = [0, 0, 0];
const turn = [0, 0, 0, 1];

/** Turns a joint, and with it some above, to face a point. */
export function solveLookAt(pose: Pose, goal: LookAtGoal): void {
  const { joint, axis, target, maxAngle = Math.PI, chainLength = 1 } = goal;
  let budget = maxAngle;
  const longest = Math.min(chainLength, pose.skeleton.parents.length);
  for (let remaining = longest; remaining > 0; remaining--) {
    let row = joint;
    for (let step = 1; step < remaining && row >= 0; step++) row = pose.skeleton.parents[row];
    if (row < 0) continue;
    unit(vec3n.transformQuat(axis, pose.rotation(joint), facing), facing);
    unit(vec3n.subtract(target, pose.position(joint), wanted), wanted);
    const angle = angleBetween(facing, wanted);
    if (angle === 0 || vec3n.length(wanted) === 0) return;

    const share = Math.min(angle, budget) / remaining;
    pose.rotate(row, quatn.slerp(UNTURNED, swing(facing, wanted, turn), share / angle, turn));
    budget -= share;
  }
}
