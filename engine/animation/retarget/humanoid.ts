import { vec3n } from "wgpu-matrix";
import { describe, quoteAll } from "../../ecs/messages.ts";
import {
  across,
  angleBetween,
  directionTo,
  frameOf,
  type Rotation,
  unit,
  type Vector,
} from "../../math/rotations.ts";
import type { Skeleton } from "../skeleton.ts";
import {
  ARM,
  BONE_NAMES,
  type BoneMap,
  type BoneName,
  type BoneRows,
  LEG,
  REQUIRED_BONES,
  SIDES,
} from "./bones.ts";
import { cheapest, JointTree } from "./joint-tree.ts";
import { NameMatcher } from "./match-names.ts";
import { fingersByShape, limbsByShape, snapToAxis } from "./match-shape.ts";

/** A body found in a skeleton. Vectors are in model space, at rest. */
export interface Humanoid {
  readonly tree: JointTree;
  readonly rows: BoneRows;
  readonly hips: number;
  /** From just above the hips to where the arms branch, and from there to just below the head. */
  readonly spine: number[];
  readonly neck: number[];
  readonly up: Vector;
  readonly left: Vector;
  readonly forward: Vector;
  /** Takes X to `left`, Y to `up` and Z to `forward`. */
  readonly frame: Rotation;
  readonly legLength: number;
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

function findHead(body: Humanoid, matcher: NameMatcher): number | undefined {
  const { tree, hips, spine, up, legLength, row } = body;
  const chest = spine.at(-1) ?? hips;
  const limbs = SIDES.flatMap((side) => [row(`${side}UpperArm`), row(`${side}UpperLeg`)]);
  const isFree = (joint: number): boolean =>
    limbs.every((limb) => ![limb, joint].includes(tree.commonAncestor(limb, joint)));
  const free = tree.descendants(hips).filter(isFree);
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
    const collar = tree.path(body.spine.at(-1) ?? body.hips, arm).slice(0, -1);
    found[`${side}Shoulder`] = collar.findLast((joint) => tree.gap(joint, arm) > legLength * 0.02);

    const reachOf = (joint: number): number =>
      vec3n.dot(vec3n.subtract(tree.at(joint), tree.at(foot)), forward);
    const ahead = tree.descendants(foot).filter((joint) => reachOf(joint) > legLength * 0.04);
    found[`${side}Toes`] = matcher.matching(ahead, /^(toe|toes|toebase|ball)$/)[0] ?? ahead[0];

    const named = matcher.fingers(hand, side);
    Object.assign(found, Object.keys(named).length > 0 ? named : fingersByShape(tree, hand, side));
  }
  return found;
}

/** Finds the body by its joints' names and, where they do not help, by its shape. `map` overrides both. */
export function findHumanoid(skeleton: Skeleton, map: BoneMap = {}): Humanoid {
  const tree = new JointTree(skeleton);
  const matcher = new NameMatcher(tree);
  const given = rowsOf(tree, map);
  let rows = { ...matcher.limbs(), ...given };
  if (REQUIRED_BONES.some((bone) => rows[bone] === undefined))
    rows = { ...limbsByShape(tree), ...rows };
  checkLimbs(tree, rows);

  const row = (bone: BoneName): number => rows[bone] as number;
  const middleOf = (bone: "UpperArm" | "UpperLeg" | "Foot"): Vector =>
    vec3n.midpoint(tree.at(row(`left${bone}`)), tree.at(row(`right${bone}`)));
  const torso = directionTo(middleOf("UpperLeg"), middleOf("UpperArm"));
  if (
    angleBetween(torso, directionTo(middleOf("Foot"), middleOf("UpperLeg"))) > 1 &&
    !given.leftUpperArm
  ) {
    throw notHumanoid(["upright spine", "left arm", "right arm"], ", as it stands on four legs");
  }
  const chest = tree.commonAncestor(row("leftUpperArm"), row("rightUpperArm"));
  const hips = rows.hips ?? tree.commonAncestor(row("leftUpperLeg"), row("rightUpperLeg"), chest);
  if (hips < 0 || REQUIRED_BONES.some((bone) => !tree.isUnder(row(bone), hips))) {
    throw notHumanoid(["hips"], " from which all four limbs hang");
  }

  const up = snapToAxis(directionTo(middleOf("Foot"), middleOf("UpperArm")));
  const leftward = (bone: "UpperArm" | "UpperLeg"): Vector =>
    vec3n.subtract(tree.at(row(`left${bone}`)), tree.at(row(`right${bone}`)));
  const sideways = unit(across(vec3n.add(leftward("UpperArm"), leftward("UpperLeg")), up));
  const left =
    Math.max(...sideways.map(Math.abs)) > 0.998 ? unit(across(snapToAxis(sideways), up)) : sideways;
  const [hip, knee, ankle] = LEG.map((bone) => row(`left${bone}`));
  const body: Humanoid = {
    tree,
    rows,
    row,
    hips,
    spine: tree.path(hips, chest),
    neck: [],
    up,
    left,
    forward: vec3n.cross(left, up),
    frame: frameOf(left, up),
    legLength: tree.gap(hip, knee) + tree.gap(knee, ankle),
  };
  Object.assign(rows, { hips, ...findDetails(body, matcher), ...given });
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
