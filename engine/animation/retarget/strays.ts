import { quatn, vec3n } from "wgpu-matrix";
import { chain } from "../../math/rotations.ts";
import { Pose } from "../pose.ts";
import { HIPS_STEM, HOLDER } from "./hips.ts";
import type { Humanoid } from "./humanoid.ts";
import { cheapest } from "./joint-tree.ts";
import { parseJointName } from "./match-names.ts";

/** As parts of the leg's length. */
const SAME_PLACE = 0.005;
const BESIDE = 0.6;
const BODY_PART =
  /^(hips?|pelvis|spine|chest|belly|breast|butt\w*|glute\w*|tail|skirt|neck|head|hand|foot|heel|toes?)$/;

/**
 * Joints outside the hips that belong with one of the body's, such as Rigify's deforming spine,
 * Unreal's IK feet or a scabbard beside the pelvis. Constraints tied them to it, and an export loses those.
 */
export class Strays {
  readonly rows: number[] = [];
  /** The joints that do not go with the body, without those that hang from them. */
  readonly leftBehind: number[] = [];
  private readonly leaders: number[] = [];
  /** As the file has it, where the strays are still in their places on the body. */
  private readonly rest: Pose;

  constructor(private readonly body: Humanoid) {
    const { tree, hips, waist } = body;
    const { parents, names } = tree.skeleton;
    this.rest = new Pose(tree.skeleton);
    const travelling = new Set([hips]);
    for (const row of tree.rows) {
      const isCarried = travelling.has(parents[row]);
      const isOnTrunk = row === waist || tree.isUnder(row, waist) || tree.isUnder(waist, row);
      const leader = isOnTrunk ? undefined : this.leaderOf(row, isCarried);
      if (isCarried || leader !== undefined) travelling.add(row);
      if (leader === undefined) continue;
      this.rows.push(row);
      this.leaders.push(leader);
    }

    for (const row of tree.rows) {
      // What lies at the origin, or on the floor above the hips, is there to hold other joints.
      const isAtOrigin = vec3n.length(this.rest.position(row)) < body.legLength * SAME_PLACE;
      const isBelow = tree.isUnder(hips, row) && this.gap(row, waist) > body.legLength * 0.75;
      if (travelling.has(row) || isAtOrigin || isBelow || HOLDER.test(names[row])) continue;
      if (!this.leftBehind.some((above) => tree.isUnder(row, above))) this.leftBehind.push(row);
    }
  }

  carry(pose: Pose): void {
    const { rest } = this;
    for (const [index, row] of this.rows.entries()) {
      const leader = this.leaders[index];
      const turn = chain(pose.rotation(leader), quatn.conjugate(rest.rotation(leader)));
      const offset = vec3n.subtract(rest.position(row), rest.position(leader));
      pose.setPosition(row, vec3n.add(pose.position(leader), vec3n.transformQuat(offset, turn)));
      pose.setRotation(row, chain(turn, rest.rotation(row)));
    }
  }

  private gap(a: number, b: number): number {
    return vec3n.distance(this.rest.position(a), this.rest.position(b));
  }

  /** The joint that it rests on; or, if nothing carries it, the one that it rests beside. */
  private leaderOf(row: number, isCarried: boolean): number | undefined {
    const { tree, rows, waist, spine, neck, legLength } = this.body;
    const driven = [...spine, ...neck, ...Object.values(rows), waist].filter(
      (each) => each !== undefined,
    );
    const twin = driven.find((each) => this.gap(row, each) < legLength * SAME_PLACE);
    if (isCarried) return twin === rows.hips || twin === waist ? undefined : twin;
    if (twin !== undefined) return twin;

    const { stem, isHelper } = parseJointName(tree.skeleton.names[row]);
    const isAtOrigin = vec3n.length(this.rest.position(row)) < legLength * SAME_PLACE;
    if (isHelper || isAtOrigin) return undefined;
    if (HIPS_STEM.test(stem)) return waist;
    const candidates = BODY_PART.test(stem) ? driven : [waist, ...spine];
    const nearest = cheapest(candidates, (each) => this.gap(row, each)) as number;
    return this.gap(row, nearest) < legLength * BESIDE ? nearest : undefined;
  }
}
