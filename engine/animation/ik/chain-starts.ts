// Poses for the chain solver to start from, where the present one shows it no way to go.
import { vec3n } from "wgpu-matrix";
import { angleBetween, directionTo, unit, type Vector } from "../../math/rotations.ts";
import type { ChainSolver, IkTarget, Link } from "./chain-solver.ts";
import { bendOf, LEAST_BEND, naturalHinge } from "./straight-limb.ts";

/** A link whose two bones lie in one line, on the way to a target. */
interface StraightJoint {
  readonly link: Link;
  /** The rows at the far ends of the two bones. */
  readonly above: number;
  readonly below: number;
  readonly target: IkTarget;
}

/** Radians by which a straight joint is bent, for the descent to start from. */
const FIRST_BEND = 0.5;
/** Radians off a straight chain's line, beyond which the target itself shows the way to bend. */
const NEAR_THE_LINE = 0.5;

/**
 * No small turn shortens a straight chain, so a descent would never leave one whose target is on
 * its line. This poses the chain, and gives it a bend that fades as the target leaves the line.
 */
export function bentByNature(solver: ChainSolver, start: number[]): number[] {
  const { pose } = solver;
  const angles = solver.apply(start);
  const bent = [...angles];
  const base = pose.position(solver.goal.root);
  for (const { link, above, below, target } of straightJoints(solver)) {
    const present = vec3n.subtract(pose.position(target.joint), base);
    const wanted = vec3n.subtract(target.position as Vector, base);
    const slack = 1 - vec3n.length(wanted) / vec3n.length(present);
    const nearness = 1 - angleBetween(present, wanted) / NEAR_THE_LINE;
    if (!(slack > 0 && nearness > 0)) continue;
    const bend = Math.min(FIRST_BEND, Math.sqrt(slack)) * nearness;
    const natural = naturalHinge(pose, above, link.row, below);
    const first = solver.links.indexOf(link) * 3;
    for (const [axis, hinge] of solver.hingesOf(link, angles).entries()) {
      bent[first + axis] += bend * link.ease[axis] * vec3n.dot(natural, hinge);
    }
  }
  return bent;
}

/**
 * Starts for a descent that has ended straight, as where a limit forbids the natural bend, or
 * facing right away from a target: bent towards the side with more room, and then away from it.
 */
export function waysOut(solver: ChainSolver, stuck: number[]): number[][] {
  const { pose } = solver;
  const angles = solver.apply(stuck);
  const bends = angles.map(() => 0);
  const bend = (link: Link, line: Vector): void => {
    for (const [axis, hinge] of solver.hingesOf(link, angles).entries()) {
      const at = solver.links.indexOf(link) * 3 + axis;
      if (link.ease[axis] === 0 || link.min[axis] === link.max[axis]) continue;
      const sign = link.max[axis] - angles[at] >= angles[at] - link.min[axis] ? 1 : -1;
      // A turn about the line itself would only twist the limb.
      bends[at] = sign * FIRST_BEND * vec3n.length(vec3n.cross(hinge, line));
    }
  };
  for (const { link, below } of straightJoints(solver)) {
    bend(link, directionTo(pose.position(link.row), pose.position(below)));
  }
  for (const target of solver.goal.targets) {
    const line = reversedLine(solver, target);
    for (const link of solver.links) if (line && link.moves.has(target)) bend(link, line);
  }
  if (bends.every((angle) => Math.abs(angle) < LEAST_BEND)) return [];
  return [1, -1].map((sign) => angles.map((angle, at) => angle + sign * bends[at]));
}

/** The way that the chain or its joint points, if that is the very opposite of what is asked. */
function reversedLine(
  solver: ChainSolver,
  { joint, position, axis, direction }: IkTarget,
): Vector | undefined {
  const { pose } = solver;
  const base = pose.position(solver.goal.root);
  const isReversed = (present: Vector, wanted: Vector): boolean =>
    angleBetween(present, wanted) > Math.PI - LEAST_BEND;
  const reach = directionTo(base, pose.position(joint));
  if (position && isReversed(reach, directionTo(base, position))) return reach;
  const facing = axis && unit(vec3n.transformQuat(axis, pose.rotation(joint)));
  return facing && direction && isReversed(facing, direction) ? facing : undefined;
}

/** Leaves out those that are stretched towards a target beyond reach, as they ought to be. */
function straightJoints(solver: ChainSolver): StraightJoint[] {
  const { pose, goal } = solver;
  const { parents } = pose.skeleton;
  const gap = (a: number, b: number): number => vec3n.distance(pose.position(a), pose.position(b));
  return goal.targets.flatMap((target) => {
    if (!target.position) return [];
    const rows = [target.joint];
    let reach = 0;
    for (let row = target.joint; row !== goal.root; row = parents[row]) {
      reach += gap(row, parents[row]);
      // Joints in one place make no bone.
      if (gap(row, parents[row]) > solver.length * 1e-6) rows.push(parents[row]);
    }
    const beyond = vec3n.distance(target.position, pose.position(goal.root)) - reach;
    const missed = vec3n.distance(target.position, pose.position(target.joint));
    if (missed - beyond < reach * 1e-3 && beyond >= 0) return [];
    return rows.slice(1, -1).flatMap((row, index) => {
      const [below, above] = [rows[index], rows[index + 2]];
      if (vec3n.length(bendOf(pose, above, row, below)) >= LEAST_BEND) return [];
      return { link: solver.links.find((link) => link.row === row) as Link, above, below, target };
    });
  });
}
