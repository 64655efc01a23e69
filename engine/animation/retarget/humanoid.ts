import { vec3n } from "wgpu-matrix";
import type { Skeleton } from "../../assets/skeleton.ts";
import { describe, quoteAll } from "../../ecs/messages.ts";
import {
  across,
  directionTo,
  frameOf,
  type Rotation,
  unit,
  type Vector,
} from "../../math/rotations.ts";
import type { Pose } from "../pose.ts";
import { hasTail, isBeast } from "./beasts.ts";
import {
  ARM,
  BONE_NAMES,
  type BoneMap,
  type BoneName,
  type BoneRows,
  LEG,
  REQUIRED_BONES,
  SIDES,
  type Side,
} from "./bones.ts";
import { climbToHips, HIPS_STEM } from "./hips.ts";
import { cheapest, JointTree } from "./joint-tree.ts";
import { NameMatcher } from "./match-names.ts";
import { fingersByShape, limbsByShape, snapToAxis } from "./match-shape.ts";
import { Stance } from "./stance.ts";

/** A body found in a skeleton. Vectors are in model space, at rest. */
export interface Humanoid {
  readonly tree: JointTree;
  readonly rows: BoneRows;
  /** It carries the whole body. */
  readonly hips: number;
  /** Where the legs and the spine part: the hips, or a joint under them. */
  readonly waist: number;
  /** From just above the waist to where the arms branch, and from there to just below the head. */
  readonly spine: number[];
  readonly neck: number[];
  readonly up: Vector;
  readonly left: Vector;
  readonly forward: Vector;
  /** Takes X to `left`, Y to `up` and Z to `forward`. */
  readonly frame: Rotation;
  readonly legLength: number;
  readonly hasTail: boolean;
  /** The row of a bone that every humanoid has. */
  row(bone: BoneName): number;
}

const inWords = (bone: string): string =>
  bone.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

function notHumanoid(missing: string[], why = ""): Error {
  const advice = "If it is one, name those joints in a bone map.";
  return new Error(
    `it is not a humanoid: no ${missing.map(inWords).join(", ")} was found${why}. ${advice}`,
  );
}

export const fourLegged = (): Error =>
  notHumanoid(["upright spine", "left arm", "right arm"], ", as it stands on four legs");

function rowsOf(tree: JointTree, map: BoneMap): BoneRows {
  const entries = Object.entries(map).map(([bone, joint]) => {
    if (!BONE_NAMES.includes(bone as BoneName)) {
      throw new Error(
        `the bone map has "${bone}", which is no bone. The bones: ${quoteAll(BONE_NAMES)}.`,
      );
    }
    const row = tree.skeleton.names.indexOf(joint as string);
    if (row >= 0 || joint === null) return [bone, joint === null ? undefined : row];
    throw new Error(
      `the bone map gives ${describe(joint)} for ${bone}, but there is no such joint.`,
    );
  });
  return Object.fromEntries(entries);
}

function checkLimbs(tree: JointTree, rows: BoneRows): void {
  const missing = REQUIRED_BONES.filter((bone) => rows[bone] === undefined);
  if (missing.length > 0) throw notHumanoid(missing);
  for (const side of SIDES) {
    for (const limb of [ARM, LEG]) {
      for (const index of [1, 2]) {
        const [above, below] = [limb[index - 1], limb[index]].map(
          (bone): BoneName => `${side}${bone}`,
        );
        const [top, bottom] = [rows[above] as number, rows[below] as number];
        if (tree.isUnder(bottom, top) && tree.gap(top, bottom) > 0) continue;
        const { names } = tree.skeleton;
        throw new Error(
          `its ${inWords(below)}, "${names[bottom]}", does not hang from its ${inWords(above)}, "${names[top]}".`,
        );
      }
    }
  }
}

const TOES = /^(toe|toes|toebase|ball)$/;

/** Some rigs name their sides as an onlooker sees them. Their toes then seem to point backwards. */
function limbsByName(tree: JointTree, matcher: NameMatcher, given: BoneRows): BoneRows {
  const rows = matcher.limbs();
  if (REQUIRED_BONES.some((bone) => rows[bone] === undefined || bone in given)) return rows;
  const stance = new Stance(rows, tree.rest);
  const forward = unit(vec3n.cross(stance.leftward("UpperLeg"), stance.legs));
  const pointsBack = (side: Side): boolean => {
    const foot = rows[`${side}Foot`] as number;
    const [toes] = matcher.matching(tree.descendants(foot), TOES);
    return (
      toes !== undefined && vec3n.dot(directionTo(tree.at(foot), tree.at(toes)), forward) < -0.5
    );
  };
  if (vec3n.dot(stance.torso, stance.legs) < 0.95 || !SIDES.every(pointsBack)) return rows;
  const mirrored = (bone: string): string =>
    bone.replace(/^left|^right/, (side) => (side === "left" ? "right" : "left"));
  return Object.fromEntries(Object.entries(rows).map(([bone, row]) => [mirrored(bone), row]));
}

function findHead(body: Humanoid, matcher: NameMatcher): number | undefined {
  const { tree, waist, spine, up, legLength, row } = body;
  const chest = spine.at(-1) ?? waist;
  const limbs = SIDES.flatMap((side) => [row(`${side}UpperArm`), row(`${side}UpperLeg`)]);
  const isFree = (joint: number): boolean =>
    limbs.every((limb) => ![limb, joint].includes(tree.commonAncestor(limb, joint)));
  const free = tree.descendants(waist).filter(isFree);
  const [named] = matcher.matching(free, /^(head|skull)$/);
  if (named !== undefined) return named;

  const offsetOf = (joint: number): Vector => vec3n.subtract(tree.at(joint), tree.at(chest));
  const lowness = (joint: number): number =>
    Math.abs(vec3n.dot(offsetOf(joint), body.left)) * 3 - vec3n.dot(offsetOf(joint), up);
  const top = cheapest(free, lowness);
  if (top === undefined || lowness(top) >= 0) return undefined;
  const path = tree.path(tree.commonAncestor(top, chest), top).filter(isFree);
  // Eyes and a jaw branch from the head. Otherwise, a long last bone is the skull itself.
  const fork = path.findLast((joint) => tree.children[joint].length >= 2);
  const isTip =
    path.length >= 2 &&
    (matcher.names[top].isHelper || tree.gap(path[path.length - 2], top) > legLength * 0.15);
  return fork ?? path[path.length - (isTip ? 2 : 1)];
}

function findDetails(body: Humanoid, matcher: NameMatcher): BoneRows {
  const { tree, row, forward, legLength } = body;
  const found: BoneRows = { head: findHead(body, matcher) };
  for (const side of SIDES) {
    const [arm, hand, foot] = [row(`${side}UpperArm`), row(`${side}Hand`), row(`${side}Foot`)];
    const collar = tree.path(body.spine.at(-1) ?? body.waist, arm).slice(0, -1);
    found[`${side}Shoulder`] = collar.findLast((joint) => tree.gap(joint, arm) > legLength * 0.02);

    const reachOf = (joint: number): number =>
      vec3n.dot(vec3n.subtract(tree.at(joint), tree.at(foot)), forward);
    const ahead = tree.descendants(foot).filter((joint) => reachOf(joint) > legLength * 0.04);
    found[`${side}Toes`] = matcher.matching(ahead, TOES)[0] ?? ahead[0];

    const named = matcher.fingers(hand, side);
    Object.assign(found, Object.keys(named).length > 0 ? named : fingersByShape(tree, hand, side));
  }
  return found;
}

/**
 * Finds the body by its joints' names and, where they do not help, by its shape in `rest`, which is
 * by default the skeleton's rest pose. `map` overrides both.
 */
export function findHumanoid(skeleton: Skeleton, map: BoneMap = {}, rest?: Pose): Humanoid {
  const tree = new JointTree(skeleton, rest);
  const matcher = new NameMatcher(tree);
  const given = rowsOf(tree, map);
  let rows = { ...limbsByName(tree, matcher, given), ...given };
  const isNamed = REQUIRED_BONES.every((bone) => rows[bone] !== undefined);
  if (!isNamed) rows = { ...limbsByShape(tree, rows), ...rows };
  checkLimbs(tree, rows);

  const row = (bone: BoneName): number => rows[bone] as number;
  const [hip, knee, ankle] = LEG.map((bone) => row(`left${bone}`));
  const legLength = tree.gap(hip, knee) + tree.gap(knee, ankle);
  const stance = new Stance(rows, tree.rest);
  const signs = {
    hasTail: hasTail(tree, matcher, rows, legLength),
    hasThighs: isNamed && matcher.names[hip].stem !== "leg",
    legLength,
  };
  if (isBeast(stance, signs) && !given.leftUpperArm) throw fourLegged();

  const chest = tree.commonAncestor(row("leftUpperArm"), row("rightUpperArm"));
  const waist = tree.commonAncestor(row("leftUpperLeg"), row("rightUpperLeg"), chest);
  const lowest = rows.hips ?? waist;
  if (lowest < 0 || REQUIRED_BONES.some((bone) => !tree.isUnder(row(bone), lowest))) {
    throw notHumanoid(["hips"], " from which all four limbs hang");
  }
  // A map's hips are final only if they are called so: a saved one may name a Biped's Spine.
  const isFinal = given.hips !== undefined && HIPS_STEM.test(matcher.names[lowest].stem);
  const pelvis = stance.middleOf("UpperLeg");
  const hips = isFinal ? lowest : climbToHips(tree, matcher.names, lowest, { pelvis, legLength });

  const up = snapToAxis(directionTo(stance.middleOf("Foot"), stance.middleOf("UpperArm")));
  const sideways = unit(
    across(vec3n.add(stance.leftward("UpperArm"), stance.leftward("UpperLeg")), up),
  );
  const left =
    Math.max(...sideways.map(Math.abs)) > 0.998 ? unit(across(snapToAxis(sideways), up)) : sideways;
  const body: Humanoid = {
    tree,
    rows,
    row,
    hips,
    waist,
    spine: tree.path(waist, chest),
    neck: [],
    up,
    left,
    forward: vec3n.cross(left, up),
    frame: frameOf(left, up),
    legLength,
    hasTail: signs.hasTail,
  };
  Object.assign(rows, { ...findDetails(body, matcher), ...given, hips });
  const { head } = rows;
  return {
    ...body,
    neck: head === undefined ? [] : tree.path(tree.commonAncestor(head, chest), head).slice(0, -1),
  };
}

export function boneMapOf({ rows, tree }: Humanoid): BoneMap {
  const found = BONE_NAMES.filter((bone) => rows[bone] !== undefined);
  return Object.fromEntries(found.map((bone) => [bone, tree.skeleton.names[rows[bone] as number]]));
}

/** The bones that `findHumanoid` finds, as a map to correct and save. It throws if there is no body. */
export function guessBoneMap(skeleton: Skeleton, corrections?: BoneMap): BoneMap {
  return boneMapOf(findHumanoid(skeleton, corrections));
}
