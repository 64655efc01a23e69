// Caught between a car and its pivot, a gate is torn some centimetres off, however long the solver
// works. So after each step, the end that is far the lighter is put back.
import { quatn, vec3n } from "wgpu-matrix";
import { noRotation, twistOf } from "../../math/rotations.ts";
import { clamp } from "../../math/scalar.ts";
import type { Body } from "../body.ts";
import { toRotation, toVector } from "../rapier.ts";
import { combinePoses, invertPose, type Pose, ROTATION, rotationOf } from "../world-pose.ts";
import type { End } from "./end.ts";
import { type Constraint, SLIDES, TURNS } from "./kinds.ts";
import type { Link } from "./link.ts";

/** Metres, or half radians. A smaller gap is left to the solver. */
const PLAY = 0.002;
const LIMB_PLAY = 0.008;
/** Putting one link back may unseat the next. */
const MOST_PASSES = 6;
/** By how many times an end must outweigh the other to stay put. */
const OUTWEIGHS = 8;

const massOf = ({ handle }: End): number => (handle.isDynamic() ? handle.mass() : Infinity);

/** Bodies that are put back whatever their mass. Their joints must form a tree, as a ragdoll's do. */
export const limbs = new WeakSet<Body>();

/** The nearest to `relative` that the locks allow, and a hinge's limit. */
function allowed(relative: Pose, { locked = [], limit }: Constraint): Pose {
  const position = SLIDES.map((axis) => (locked.includes(axis) ? 0 : relative[axis]));
  const rotation = rotationOf(relative);
  if (!locked.includes(TURNS[1])) return [...position, ...rotation];
  if (locked.includes(TURNS[0])) return [...position, ...noRotation()];
  const angle = clamp(twistOf(rotation, [1, 0, 0]), ...(limit?.range ?? [-Math.PI, Math.PI]));
  return [...position, ...quatn.fromAxisAngle([1, 0, 0], angle)];
}

/** True if it has moved an end. */
function seat(link: Link): boolean {
  const { own, other, bonds } = link;
  const pivot = bonds.find(({ constraint }) => constraint.locked)?.constraint;
  const isLimb = own.body !== undefined && limbs.has(own.body) && own.handle.isDynamic();
  const [ownMass, otherMass] = [isLimb ? 0 : massOf(own), massOf(other)];
  const isUneven = Math.min(ownMass, otherMass) * OUTWEIGHS < Math.max(ownMass, otherMass);
  if (!pivot || !isUneven) return false;
  const { relative } = link;
  const wanted = allowed(relative, pivot);
  const error = combinePoses(invertPose(wanted), relative);
  const play = isLimb ? LIMB_PLAY : PLAY;
  if (vec3n.length(error) < play && vec3n.length(rotationOf(error)) < play) return false;
  const [light, frame] =
    ownMass < otherMass
      ? [own, combinePoses(other.worldFrame, wanted)]
      : [other, combinePoses(own.worldFrame, invertPose(wanted))];
  const pose = combinePoses(frame, invertPose(light.frame));
  light.handle.setTranslation(toVector(pose), false);
  light.handle.setRotation(toRotation(quatn.normalize(pose.slice(ROTATION))), false);
  return true;
}

export function seatAll(links: readonly Link[]): void {
  const awake = links.filter((link) => link.bonds.length > 0 && link.isAwake);
  let due = awake;
  for (let pass = 0; pass < MOST_PASSES && due.length > 0; pass++) {
    const moved = new Set(due.filter(seat).map(({ own }) => own.handle));
    due = moved.size > 0 ? awake.filter(({ other }) => moved.has(other.handle)) : [];
  }
}
