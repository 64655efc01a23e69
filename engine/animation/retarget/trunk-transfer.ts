import { quatn, vec3n } from "wgpu-matrix";
import { chain, frameOf, type Rotation, type Vector } from "../../math/rotations.ts";
import type { Pose } from "../pose.ts";
import type { BoneName } from "./bones.ts";
import { HIPS_STEM } from "./hips.ts";
import type { Humanoid } from "./humanoid.ts";
import { turnOf } from "./limb.ts";
import { parseJointName } from "./match-names.ts";
import { Stance } from "./stance.ts";

/** A target joint that turns as a mix of two source joints do. */
interface Follower {
  readonly row: number;
  readonly from: [number, number];
  readonly share: number;
}

/** Joints, and where the middle of each one's bone lies along them all, in 0..1. */
interface Chain {
  readonly rows: number[];
  readonly places: number[];
}

const stemOf = ({ tree }: Humanoid, row: number): string =>
  parseJointName(tree.skeleton.names[row]).stem;

const legForkOf = ({ tree, row }: Humanoid): number =>
  tree.commonAncestor(row("leftUpperLeg"), row("rightUpperLeg"));

/** As in a 3ds Max Biped, the thighs hang from a joint of the spine that is above the pelvis. */
function hangsLegsFromSpine(body: Humanoid): boolean {
  const { tree, hips, waist, rows, legLength } = body;
  if (waist === hips || waist !== legForkOf(body) || HIPS_STEM.test(stemOf(body, waist)))
    return false;
  const pelvis = new Stance(rows, tree.rest).middleOf("UpperLeg");
  return vec3n.dot(vec3n.subtract(tree.at(waist), pelvis), body.up) > legLength * 0.03;
}

function chainOf(body: Humanoid, rows: number[], end: Vector): Chain {
  const points = [...rows.map((row) => body.tree.at(row)), end];
  const lengths = rows.map((_, index) => vec3n.distance(points[index], points[index + 1]));
  const total = lengths.reduce((sum, length) => sum + length, 0) || 1;
  const places = lengths.map(
    (length, index) =>
      lengths.slice(0, index).reduce((sum, each) => sum + each, length / 2) / total,
  );
  return { rows, places };
}

/** A Biped hangs its collar bones from Neck. In a source that joint is still the neck, and turns alone. */
function chainsOf(body: Humanoid, isSource: boolean): { spine: Chain; neck: Chain } {
  const { tree, rows } = body;
  const spine = hangsLegsFromSpine(body) ? [body.waist, ...body.spine] : [...body.spine];
  const neck = [...body.neck];
  if (isSource && spine.length > 1 && stemOf(body, spine[spine.length - 1]) === "neck")
    neck.unshift(spine.pop() as number);
  const shoulders = new Stance(rows, tree.rest).middleOf("UpperArm");
  return {
    spine: chainOf(body, spine, shoulders),
    neck: chainOf(body, neck, rows.head === undefined ? shoulders : tree.at(rows.head)),
  };
}

/** Each joint of the target's chain turns as the source's chain does at the same place along it. */
function followChain(given: Chain, own: Chain): Follower[] {
  if (given.rows.length === 0) return [];
  return own.rows.map((row, index) => {
    const place = own.places[index];
    const below = Math.max(
      given.places.findLastIndex((each) => each <= place),
      0,
    );
    const above = Math.min(below + 1, given.rows.length - 1);
    const share = Math.max(
      0,
      (place - given.places[below]) / (given.places[above] - given.places[below] || Infinity),
    );
    return { row, from: [given.rows[below], given.rows[above]], share };
  });
}

/** Carries the turns of the pelvis, the spine, the neck, the head and the collar bones. */
export class TrunkTransfer {
  private readonly followers: Follower[];
  private readonly forks: [source: number, target: number];
  /** Set if no one joint of the source turns as its pelvis does, which is then told from its shape. */
  private readonly pelvisAtRest: Rotation | undefined;

  constructor(
    private readonly source: Humanoid,
    private readonly target: Humanoid,
  ) {
    this.forks = [legForkOf(source), legForkOf(target)];
    if (hangsLegsFromSpine(source)) this.pelvisAtRest = this.pelvisFrame(source.tree.rest);
    const [given, own] = [chainsOf(source, true), chainsOf(target, false)];
    // The arms hang from the last joint of the spine, so that one must match.
    own.spine.places.fill(1, -1);
    this.followers = [
      // The legs would swing out of their sockets with a waist that bent.
      ...followChain(given.spine, own.spine).filter(({ row }) => row !== target.waist),
      ...followChain(given.neck, own.neck),
      ...this.followBones("head", "leftShoulder", "rightShoulder"),
    ];
  }

  /** Calls `turn` for each target joint, from the hips up, with its turn from rest in the source's space. */
  apply(from: Pose, turn: (row: number, turn: Rotation) => void): void {
    const { source, target, pelvisAtRest } = this;
    const [sourceFork, targetFork] = this.forks;
    const pelvis = pelvisAtRest
      ? chain(this.pelvisFrame(from), quatn.conjugate(pelvisAtRest))
      : turnOf(source, from, sourceFork);
    const turnsApart = sourceFork !== source.waist && targetFork !== target.waist;
    turn(target.hips, turnsApart ? turnOf(source, from, source.waist) : pelvis);
    if (turnsApart) turn(targetFork, pelvis);
    for (const { row, from: pair, share } of this.followers) {
      const [first, second] = pair.map((joint) => turnOf(source, from, joint));
      turn(row, quatn.slerp(first, second, share));
    }
  }

  private pelvisFrame(pose: Pose): Rotation {
    const stance = new Stance(this.source.rows, pose);
    const rise = vec3n.subtract(pose.position(this.source.waist), stance.middleOf("UpperLeg"));
    return frameOf(stance.leftward("UpperLeg"), rise);
  }

  private followBones(...bones: BoneName[]): Follower[] {
    return bones.flatMap((bone) => {
      const [from, row] = [this.source.rows[bone], this.target.rows[bone]];
      return from === undefined || row === undefined ? [] : [{ row, from: [from, from], share: 0 }];
    });
  }
}
