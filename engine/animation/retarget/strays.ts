import { chain } from "../../math/rotations.ts";
import type { Pose } from "../pose.ts";
import type { Humanoid } from "./humanoid.ts";
import { turnOf } from "./limb.ts";

/** As a part of the leg's length. */
const SAME_PLACE = 0.005;

/**
 * Joints outside the hips that rest on one of the body's, such as Rigify's deforming spine or
 * Unreal's IK feet. Constraints tied them to it, and an export loses those.
 */
export class Strays {
  readonly rows: number[] = [];
  private readonly leaders: number[] = [];

  constructor(private readonly body: Humanoid) {
    const { tree, hips } = body;
    const driven = [...body.spine, ...body.neck, ...Object.values(body.rows)];
    for (const row of tree.skeleton.parents.keys()) {
      if (row === hips || tree.isUnder(row, hips) || tree.isUnder(hips, row)) continue;
      const leader = driven.find(
        (each) => each !== undefined && tree.gap(row, each) < body.legLength * SAME_PLACE,
      );
      if (leader === undefined) continue;
      this.rows.push(row);
      this.leaders.push(leader);
    }
  }

  carry(pose: Pose): void {
    for (const [index, row] of this.rows.entries()) {
      const leader = this.leaders[index];
      pose.setPosition(row, [...pose.position(leader)]);
      pose.setRotation(
        row,
        chain(turnOf(this.body, pose, leader), this.body.tree.rest.rotation(row)),
      );
    }
  }
}
