// Tells an animal from a person who leans, crawls or has long arms.
import { angleBetween } from "../../math/rotations.ts";
import type { BoneRows } from "./bones.ts";
import type { JointTree } from "./joint-tree.ts";
import type { NameMatcher } from "./match-names.ts";
import { LEVEL_BACK, type Stance } from "./stance.ts";

/** By its name, or as a long chain that leaves the pelvis and is neither a leg nor the spine. */
export function hasTail(
  tree: JointTree,
  matcher: NameMatcher,
  rows: BoneRows,
  legLength: number,
): boolean {
  if (matcher.matching(tree.rows, /^tail/).length > 0) return true;
  const legs = [rows.leftUpperLeg, rows.rightUpperLeg] as number[];
  const limbs = [...legs, rows.leftUpperArm as number];
  return (tree.children[tree.commonAncestor(...legs)] ?? []).some((top) => {
    if (limbs.some((row) => row === top || tree.isUnder(row, top))) return false;
    const lengths = tree.leavesUnder(top).map((tip) => tree.distances[tip] - tree.distances[top]);
    return lengths.length === 1 && lengths[0] > legLength * 0.4;
  });
}

interface Signs {
  readonly hasTail: boolean;
  /** Its joints have a person's names, such as "thigh" rather than "leg 1". */
  readonly hasThighs: boolean;
  readonly legLength: number;
}

/** On all fours, either a tail or a lack of names decides. With a level back alone, it takes both. */
export function isBeast(stance: Stance, { hasTail, hasThighs, legLength }: Signs): boolean {
  if (stance.isOnAllFours) return hasTail || !hasThighs;
  if (!hasTail || hasThighs) return false;
  const isLeaping =
    angleBetween(stance.torso, [0, 1, 0]) > LEVEL_BACK &&
    stance.middleOf("UpperLeg")[1] > legLength / 2;
  return isLeaping || angleBetween(stance.torso, stance.legs) > LEVEL_BACK;
}
