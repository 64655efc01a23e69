// Bones by the names that Mixamo, CMU, Poser and DAZ, Rigify, Unreal, VRM and Biped give them.
import {
  type BoneName,
  type BoneRows,
  FINGERS,
  type Finger,
  fingerBones,
  SIDES,
  type Side,
} from "./bones.ts";
import type { JointTree } from "./joint-tree.ts";

export interface JointName {
  readonly side: Side | undefined;
  /** In lower case, without its side, prefixes and numbers. */
  readonly stem: string;
  /** It twists, or is a handle or a tip, rather than being a bone of the body. */
  readonly isHelper: boolean;
}

const NOISE =
  /^(mixamorig|def|org|j|bip|b|c|cc|base|bone|joint|jnt|bind|bend|f|character|armature)$/;
const HELPER =
  /^(twist|roll|ik|fk|pole|target|ctrl|mch|tweak|end|nub|tip|top|site|sec|metacarpal|carpal|palm|share|correctiv\w*)$/;

export function parseJointName(name: string): JointName {
  const words = name
    .replace(/^.*[:|]/, "")
    .replace(/([a-z])([A-Z])|([A-Z])([A-Z][a-z])/g, "$1$3 $2$4")
    .toLowerCase()
    .replace(/(left|right)/g, " $1 ")
    .split(/[^a-z]+/)
    .filter(Boolean);
  const sideWord = words.find((word) => /^(l|r|left|right)$/.test(word));
  let stem = words.filter((word) => word !== sideWord && !NOISE.test(word)).join("");
  let letter = sideWord?.[0];
  // All in one case, as in "lfemur" or "RTHIGH".
  if (
    !letter &&
    /^[lr](femur|tibia|humerus|radius|thigh|shin|knee|foot|toes?|hand|wrist|elbow|forearm|shldr)$/.test(
      stem,
    )
  ) {
    [letter, stem] = [stem[0], stem.slice(1)];
  }
  const side = SIDES.find((candidate) => candidate[0] === letter);
  return { side, stem, isHelper: words.some((word) => HELPER.test(word)) };
}

/** From the end of a limb up, each with its patterns from the most telling to the least. */
const LIMBS: [bone: string, ...patterns: RegExp[]][][] = [
  [
    ["Hand", /^(hand|wrist)$/],
    ["LowerArm", /^(forearm|lowerarm|lowarm|armlower|elbow|radius)$/],
    ["UpperArm", /^(upperarm|uparm|armupper|arm|shldr|humerus)$/, /^shoulder$/],
  ],
  [
    ["Foot", /^(foot|ankle)$/],
    ["LowerLeg", /^(lowerleg|lowleg|leglower|calf|shin|knee|tibia)$/, /^leg$/],
    ["UpperLeg", /^(upperleg|upleg|legupper|thigh|femur)$/, /^(leg|hip)$/],
  ],
];

const FINGER_STEMS: Record<Finger, RegExp> = {
  Thumb: /thumb/,
  Index: /index/,
  Middle: /mid/,
  Ring: /ring/,
  Little: /pinky|little/,
};

export class NameMatcher {
  readonly names: JointName[];

  constructor(private readonly tree: JointTree) {
    this.names = tree.skeleton.names.map(parseJointName);
  }

  /** Those of `rows` that match, topmost first, so that a bone comes before its twisting segments. */
  matching(rows: number[], pattern: RegExp, side?: Side): number[] {
    return rows.filter((row) => {
      const name = this.names[row];
      return !name.isHelper && (!side || name.side === side) && pattern.test(name.stem);
    });
  }

  /** The limbs whose three joints all have telling names. */
  limbs(): BoneRows {
    const found: BoneRows = {};
    for (const side of SIDES) {
      for (const limb of LIMBS) {
        const ends = this.matching(this.tree.rows, limb[0][1], side);
        // A Rigify file has each bone several times; the ones that deform the mesh count.
        const deforms = (row: number): number =>
          Number(/^def\W/i.test(this.tree.skeleton.names[row]));
        const chains = ends
          .sort((a, b) => deforms(b) - deforms(a))
          .map((end) => this.climb(end, limb, side));
        const rows = chains.find((candidate) => candidate.length === limb.length) ?? [];
        for (const [index, row] of rows.entries())
          found[`${side}${limb[index][0]}` as BoneName] = row;
      }
    }
    return found;
  }

  fingers(hand: number, side: Side): BoneRows {
    const found: BoneRows = {};
    for (const finger of FINGERS) {
      const rows = this.matching(this.tree.descendants(hand), FINGER_STEMS[finger]);
      for (const [index, bone] of fingerBones(side, finger).slice(0, rows.length).entries())
        found[bone] = rows[index];
    }
    return found;
  }

  private climb(end: number, limb: (typeof LIMBS)[number], side: Side): number[] {
    const rows = [end];
    for (const [, ...patterns] of limb.slice(1)) {
      const above = this.tree.path(-1, rows[rows.length - 1]).slice(0, -1);
      const matches = patterns
        .map((pattern) => this.matching(above, pattern, side))
        .find((list) => list.length > 0);
      if (!matches) break;
      // A plain "leg" may name both of a leg's bones.
      rows.push(
        rows.length === 1 && this.names[matches[0]].stem === "leg"
          ? matches[matches.length - 1]
          : matches[0],
      );
    }
    return rows;
  }
}
