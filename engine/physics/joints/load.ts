// From the solver's impulses to the force and torque at a joint's anchor.
import { quatn, vec3n } from "wgpu-matrix";
import { chain, directionTo, type Vector } from "../../math/rotations.ts";
import type { Vec3 } from "../../math/types.ts";
import { applyTensor } from "../mass.ts";
import { fromVector, poseOf, type Rapier } from "../rapier.ts";
import { combinePoses, type Pose, rotationOf } from "../world-pose.ts";
import type { Impulses } from "./impulses.ts";
import { SLIDES, TURNS } from "./kinds.ts";
import type { Bond, Link } from "./link.ts";

/** A push through the anchor and a twist about it, in world space. */
export interface Wrench {
  readonly push: Vector;
  readonly twist: Vector;
}

export const noWrench = (): Wrench => ({ push: [0, 0, 0], twist: [0, 0, 0] });

export function addWrench(sum: Wrench, { push, twist }: Wrench, times: number): void {
  vec3n.addScaled(sum.push, push, times, sum.push);
  vec3n.addScaled(sum.twist, twist, times, sum.twist);
}

/** What a unit impulse on one of a joint's axes does. */
function rowOf(axis: number, [first, second]: Pose[], isLock: boolean): Wrench {
  const direction = [0, 0, 0].with(axis % 3, 1);
  const along = vec3n.transformQuat(direction, rotationOf(first));
  if (SLIDES.includes(axis)) return { push: along, twist: [0, 0, 0] };
  if (!isLock) return { push: [0, 0, 0], twist: along };
  // Rapier holds a part of the quaternion between the frames, which turns at half the rate.
  const [a, b] = [rotationOf(first), rotationOf(second)];
  const rate = chain(a, [...direction, 0], quatn.conjugate(b)).slice(0, 3);
  return { push: [0, 0, 0], twist: vec3n.scale(rate, quatn.dot(a, b) < 0 ? -0.5 : 0.5) };
}

/** Gives how much one wrench at `anchor` moves the bodies along another. */
function mobilityOf(bodies: Rapier.RigidBody[], anchor: Pose): (a: Wrench, b: Wrench) => number {
  const movers = bodies
    .filter((body) => body.isDynamic())
    .map((body) => ({
      arm: vec3n.subtract(anchor, fromVector(body.worldCom())),
      inverseMass: fromVector(body.effectiveInvMass()),
      inverseInertia: body.effectiveWorldInvInertia(),
    }));
  return (a, b) => {
    let sum = 0;
    for (const { arm, inverseMass, inverseInertia } of movers) {
      const aboutCentre = ({ push, twist }: Wrench): Vec3 =>
        vec3n.add(twist, vec3n.cross(arm, push)) as Vec3;
      sum += vec3n.dot(vec3n.multiply(a.push, inverseMass), b.push);
      sum += vec3n.dot(applyTensor(inverseInertia, aboutCentre(a)), aboutCentre(b));
    }
    return sum;
  };
}

/** What one of Rapier's joints passed between the link's ends in the solver's latest round. */
export function wrenchOf({ other, own }: Link, bond: Bond, impulses: Impulses): Wrench {
  const { locked = [], limit, motors = [], tether } = bond.constraint;
  const bodies = [other.handle, own.handle];
  const frames = bodies.map((body, end) => combinePoses(poseOf(body), bond.frames[end]));
  const sum = noWrench();
  if (tether) {
    const push = directionTo(frames[0], frames[1]);
    const twist = vec3n.cross(vec3n.subtract(frames[1], own.worldFrame), push);
    addWrench(sum, { push, twist }, impulses.limits[0] + impulses.motors[0]);
    return sum;
  }
  for (const { axis } of motors) addWrench(sum, rowOf(axis, frames, false), impulses.motors[axis]);

  // The solver first makes each row independent of the locks before it, and the impulses are of those.
  const mobility = mobilityOf(bodies, frames[1]);
  const axes = [...TURNS, ...SLIDES].filter((axis) => locked.includes(axis));
  const rows: Wrench[] = [];
  for (const axis of limit ? [...axes, limit.axis] : axes) {
    const row = rowOf(axis, frames, locked.includes(axis));
    for (const earlier of rows) {
      addWrench(row, earlier, -mobility(row, earlier) / (mobility(earlier, earlier) || 1));
    }
    rows.push(row);
    addWrench(sum, row, (locked.includes(axis) ? impulses.locks : impulses.limits)[axis]);
  }
  return sum;
}
