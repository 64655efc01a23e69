// Caught between a car and its pivot, a gate is torn some centimetres off, however long the solver
// works. So after each step, the end that is far the lighter is put back.
import { quatn, vec3n } from "wgpu-matrix";
import { noRotation, twistOf } from "../../math/rotations.ts";
import { toRotation, toVector } from "../rapier.ts";
import { combinePoses, invertPose, type Pose, ROTATION, rotationOf } from "../world-pose.ts";
import type { End } from "./end.ts";
import { SLIDES, TURNS } from "./kinds.ts";
import type { Link } from "./link.ts";

/** Metres, or half radians. A smaller gap is left to the solver. */
const PLAY = 0.002;
/** By how many times an end must outweigh the other to stay put. */
const OUTWEIGHS = 8;

const massOf = ({ handle }: End): number => (handle.isDynamic() ? handle.mass() : Infinity);

/** The nearest to `relative` that the locks allow. */
function allowed(relative: Pose, locked: readonly number[]): Pose {
  const position = SLIDES.map((axis) => (locked.includes(axis) ? 0 : relative[axis]));
  const rotation = rotationOf(relative);
  if (!locked.includes(TURNS[1])) return [...position, ...rotation];
  if (locked.includes(TURNS[0])) return [...position, ...noRotation()];
  return [...position, ...quatn.fromAxisAngle([1, 0, 0], twistOf(rotation, [1, 0, 0]))];
}

export function seat(link: Link): void {
  const { own, other, bonds } = link;
  const locked = bonds.find(({ constraint }) => constraint.locked)?.constraint.locked;
  const [ownMass, otherMass] = [massOf(own), massOf(other)];
  if (!locked || !(Math.min(ownMass, otherMass) * OUTWEIGHS < Math.max(ownMass, otherMass))) return;
  const { relative } = link;
  const wanted = allowed(relative, locked);
  const error = combinePoses(invertPose(wanted), relative);
  if (vec3n.length(error) < PLAY && vec3n.length(rotationOf(error)) < PLAY) return;
  const [light, frame] =
    ownMass < otherMass
      ? [own, combinePoses(other.worldFrame, wanted)]
      : [other, combinePoses(own.worldFrame, invertPose(wanted))];
  const pose = combinePoses(frame, invertPose(light.frame));
  light.handle.setTranslation(toVector(pose), false);
  light.handle.setRotation(toRotation(quatn.normalize(pose.slice(ROTATION))), false);
}
