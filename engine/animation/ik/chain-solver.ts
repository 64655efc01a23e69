// The general solver: damped least squares over each joint's Euler angles from its rest pose.
import { quatn, vec3n } from "wgpu-matrix";
import { type JointLimits, POSE_FLOATS_PER_JOINT, POSE_OFFSETS } from "../../assets/skeleton.ts";
import { eulerFromQuat, quatFromEuler, turnAbout } from "../../math/euler.ts";
import { chain, type Rotation, unit, type Vector } from "../../math/rotations.ts";
import { clamp } from "../../math/scalar.ts";
import { solveSymmetric } from "../../math/solve-symmetric.ts";
import type { Pose } from "../pose.ts";

/** In model space. Give `position`, or `axis` and `direction`, or all three. */
export interface IkTarget {
  joint: number;
  position?: Vector;
  /** In the joint's own space: it is to point along `direction`. */
  axis?: Vector;
  direction?: Vector;
  /** Default 1. */
  weight?: number;
}

export interface ChainGoal {
  /** The topmost row that may turn. Every joint between it and a target takes part. */
  root: number;
  targets: readonly IkTarget[];
  /** By joint name. A joint that is not named has the limits of its skeleton. */
  limits?: Readonly<Record<string, JointLimits>>;
  /** For each run. Default 40. */
  iterations?: number;
  /** Runs after the first start from a shaken pose, to get out of a dead end. Default 4. */
  runs?: number;
  /** The error that is good enough, as a part of the chain's length. Default 0.0001. */
  tolerance?: number;
}

export interface Link {
  readonly row: number;
  readonly rest: Rotation;
  readonly min: Vector;
  readonly max: Vector;
  readonly ease: Vector;
  /** The targets that it moves. */
  readonly moves: Set<IkTarget>;
}

function findLinks(pose: Pose, { root, targets, limits = {} }: ChainGoal): Link[] {
  const { names, parents, restPose } = pose.skeleton;
  for (const name in limits) pose.find(name);
  const links = new Map<number, Link>();
  for (const target of targets) {
    for (let row = target.joint; row !== parents[root]; row = parents[row]) {
      if (row < root)
        throw new Error(`The joint "${names[target.joint]}" is not under "${names[root]}".`);
      const {
        min = [-Infinity, -Infinity, -Infinity],
        max = [Infinity, Infinity, Infinity],
        stiffness = [0, 0, 0],
      } = limits[names[row]] ?? pose.skeleton.limits?.[names[row]] ?? {};
      if (
        ![0, 1, 2].every(
          (axis) => min[axis] <= max[axis] && stiffness[axis] >= 0 && stiffness[axis] <= 1,
        )
      ) {
        throw new Error(
          `The limits of "${names[row]}" need min ≤ max and a stiffness of 0 to 1 on each axis.`,
        );
      }
      const at = row * POSE_FLOATS_PER_JOINT + POSE_OFFSETS.rotation;
      const ease = stiffness.map((value) => 1 - value);
      const link = links.get(row) ?? {
        row,
        rest: [...restPose.subarray(at, at + 4)],
        min,
        max,
        ease,
        moves: new Set(),
      };
      links.set(row, link);
      link.moves.add(target);
    }
  }
  return [...links.values()].sort((a, b) => a.row - b.row);
}

export class ChainSolver {
  readonly links: Link[];
  /** Makes an error of position comparable with one of direction. */
  readonly length: number;

  constructor(
    readonly pose: Pose,
    readonly goal: ChainGoal,
  ) {
    this.links = findLinks(pose, goal);
    const lengths = this.links
      .slice(1)
      .map(({ row }) =>
        vec3n.distance(pose.position(row), pose.position(pose.skeleton.parents[row])),
      );
    this.length = lengths.reduce((sum, length) => sum + length, 0) || 1;
  }

  /** Three a link. */
  currentAngles(): number[] {
    return this.links.flatMap(({ row, rest, min, max }) => {
      const middle = [0, 1, 2].map((axis) =>
        Number.isFinite(min[axis] + max[axis]) ? (min[axis] + max[axis]) / 2 : 0,
      );
      return eulerFromQuat(
        chain(quatn.conjugate(rest), this.pose.localRotation(row)),
        "xyz",
        middle,
      );
    });
  }

  /** Poses the chain within its limits, and returns the angles that it took. */
  apply(wanted: number[]): number[] {
    return this.links.flatMap(({ row, rest, min, max }, index) => {
      const angles = [0, 1, 2].map((axis) => clamp(wanted[index * 3 + axis], min[axis], max[axis]));
      this.pose.setLocalRotation(row, chain(rest, quatFromEuler(angles, "xyz")));
      return angles;
    });
  }

  errors(): number[] {
    return this.measure(
      (target, present) => vec3n.subtract(target.position as Vector, present),
      (target, present) => vec3n.subtract(unit(target.direction as Vector), present),
    );
  }

  /** Improves `start` until it is good enough or stuck. */
  descend(start: number[], tolerance: number): { angles: number[]; error: number } {
    let angles = this.apply(start);
    let errors = this.errors();
    let damping = 0.01;
    for (
      let round = 0;
      round < (this.goal.iterations ?? 40) && Math.hypot(...errors) > tolerance && damping < 1e4;
      round++
    ) {
      const step = this.step(angles, errors, damping);
      const tried = this.apply(angles.map((angle, at) => angle + step[at]));
      const triedErrors = this.errors();
      const isBetter = Math.hypot(...triedErrors) < Math.hypot(...errors);
      damping = Math.max(damping * (isBetter ? 0.3 : 8), 1e-9);
      if (isBetter) [angles, errors] = [tried, triedErrors];
      else this.apply(angles);
    }
    return { angles, error: Math.hypot(...errors) };
  }

  /** The model-space axes of a link's three angles, in the pose that the chain has. */
  hingesOf(link: Link, angles: number[]): Vector[] {
    const { pose } = this;
    const first = this.links.indexOf(link) * 3;
    const frame = chain(pose.rotation(pose.skeleton.parents[link.row]), link.rest);
    return [0, 1, 2].map((axis) => {
      const hinge = vec3n.transformQuat([0, 0, 0].with(axis, 1), frame);
      turnAbout(frame, axis, angles[first + axis]);
      return hinge;
    });
  }

  /** Three numbers for each position and each direction that is asked for, weighted. */
  private measure(
    ofPosition: (target: IkTarget, present: Vector) => Vector,
    ofDirection: (target: IkTarget, present: Vector) => Vector,
  ): number[] {
    return this.goal.targets.flatMap((target) => {
      const { joint, position, axis, direction, weight = 1 } = target;
      const place = position
        ? vec3n.scale(ofPosition(target, this.pose.position(joint)), weight / this.length)
        : [];
      if (!axis || !direction) return place;
      const present = unit(vec3n.transformQuat(axis, this.pose.rotation(joint)));
      return [...place, ...vec3n.scale(ofDirection(target, present), weight * 0.25)];
    });
  }

  /** For each angle, how the measures change with it. */
  private columns(angles: number[]): number[][] {
    const { pose } = this;
    return this.links.flatMap((link) => {
      const { row, moves } = link;
      return this.hingesOf(link, angles).map((hinge) => {
        const swept = (target: IkTarget, arm: Vector): Vector =>
          moves.has(target) ? vec3n.cross(hinge, arm) : [0, 0, 0];
        return this.measure(
          (target, present) => swept(target, vec3n.subtract(present, pose.position(row))),
          swept,
        );
      });
    });
  }

  private step(angles: number[], errors: number[], damping: number): number[] {
    const columns = this.columns(angles);
    const dot = (a: number[], b: number[]): number =>
      a.reduce((sum, value, at) => sum + value * b[at], 0);
    // An angle that presses against its limit is left out, so that the others make up for it.
    const weights = columns.map((column, at) => {
      const { min, max, ease } = this.links[Math.floor(at / 3)];
      const isBlocked =
        dot(column, errors) > 0 ? angles[at] >= max[at % 3] : angles[at] <= min[at % 3];
      return isBlocked ? 0 : ease[at % 3];
    });
    const matrix = errors.map((_, i) =>
      errors.map((_, j) =>
        columns.reduce(
          (sum, column, at) => sum + weights[at] * column[i] * column[j],
          i === j ? damping : 0,
        ),
      ),
    );
    const pull = solveSymmetric(matrix, errors);
    return columns.map((column, at) => weights[at] * dot(column, pull));
  }
}
