// Which joint carries the whole body. It may be above the one where the limbs meet: a 3ds Max Biped
// hangs its thighs from Spine, under Pelvis, under Bip01.
import { vec3n } from "wgpu-matrix";
import type { Vector } from "../../math/rotations.ts";
import type { JointTree } from "./joint-tree.ts";
import type { JointName } from "./match-names.ts";

export const HIPS_STEM = /^(hips?|pelvis)$/;
/** What holds a skeleton, or is one of the pivots that FBX puts above a joint. */
export const HOLDER = /^(armature|skeleton|scene|rootnode|(meta)?rig)([\W\d_]*)$|\$AssimpFbx\$/i;
const CENTRE = /hip|pelvis|bip\d|cog$|cent(er|re)$|waist/i;
/** As parts of the leg's length. */
const NEAR_PELVIS = 0.4;
const AT_ORIGIN = 0.01;

/** The highest joint at or above `waist` that still lies in the pelvis. */
export function climbToHips(
  tree: JointTree,
  names: readonly JointName[],
  waist: number,
  { pelvis, legLength }: { pelvis: Vector; legLength: number },
): number {
  const { parents } = tree.skeleton;
  let hips = waist;
  for (let row = parents[waist]; row >= 0; row = parents[row]) {
    const name = tree.skeleton.names[row];
    if (HOLDER.test(name)) continue;
    const { stem } = names[row];
    const gap = Math.min(vec3n.distance(tree.at(row), pelvis), tree.gap(row, waist));
    // At the origin, a joint is as likely to hold the scene as to be a part of the body.
    const isAtOrigin = vec3n.length(tree.at(row)) < legLength * AT_ORIGIN;
    const isInPelvis = gap < legLength * NEAR_PELVIS && (!isAtOrigin || CENTRE.test(name));
    const isCalledHips = HIPS_STEM.test(stem) && !HIPS_STEM.test(names[hips].stem);
    if (isInPelvis || isCalledHips) hips = row;
  }
  return hips;
}
