import { quatn, vec3n } from "wgpu-matrix";
import {
  across,
  chain,
  directionTo,
  frameOf,
  type Rotation,
  swing,
  unit,
  type Vector,
} from "../../math/rotations.ts";
import type { Pose } from "../pose.ts";
import { ARM, type LimbBones, type Side } from "./bones.ts";
import type { Humanoid } from "./humanoid.ts";

/** The sine of the least bend at rest that shows the hinge: about 12°. */
export const CLEAR_BEND = 0.2;

/** How far a joint has turned from rest, in model space. */
export function turnOf({ tree }: Humanoid, pose: Pose, row: number): Rotation {
  return chain(pose.rotation(row), quatn.conjugate(tree.rest.rotation(row)));
}

/** An arm or a leg. All is measured from where its joints are, so their own axes and roll do not matter. */
export class Limb {
  readonly root: number;
  readonly middle: number;
  readonly end: number;
  readonly length: number;
  /** The axis about which it flexes, in model space at rest. */
  hinge: Vector;

  constructor(
    readonly body: Humanoid,
    readonly side: Side,
    readonly bones: LimbBones,
  ) {
    const { tree, forward, left, up } = body;
    [this.root, this.middle, this.end] = bones.map((bone) => body.row(`${side}${bone}`));
    this.length = tree.gap(this.root, this.middle) + tree.gap(this.middle, this.end);

    // In a T-pose, elbows flex forwards and knees backwards. That axis is carried to the rest pose.
    const [upper, lower] = this.directions(tree.rest);
    const isArm = bones === ARM;
    const straight = isArm ? vec3n.scale(left, side === "left" ? 1 : -1) : vec3n.negate(up);
    this.hinge = vec3n.transformQuat(
      isArm ? vec3n.cross(straight, forward) : left,
      swing(straight, upper),
    );
    const bend = vec3n.cross(upper, lower);
    if (isArm && vec3n.dot(bend, this.hinge) > CLEAR_BEND) this.hinge = unit(bend);
  }

  /** Of the upper and the lower bone. */
  directions(pose: Pose): [Vector, Vector] {
    const middle = pose.position(this.middle);
    return [
      directionTo(pose.position(this.root), middle),
      directionTo(middle, pose.position(this.end)),
    ];
  }

  hingeIn(pose: Pose): Vector {
    return vec3n.transformQuat(this.hinge, turnOf(this.body, pose, this.root));
  }

  /** X along the upper or the lower bone at rest, and Y along the hinge. */
  restFrame(bone: 0 | 1): Rotation {
    return frameOf(this.directions(this.body.tree.rest)[bone], this.hinge);
  }

  /**
   * The limb as a pure hinge: the upper bone's frame, and the bend from straight, which is never
   * negative. The plane of the bend is trusted as far as there is one, so nothing flips when straight.
   */
  measure(pose: Pose): { frame: Rotation; bend: number } {
    const [upper, lower] = this.directions(pose);
    const carried = unit(across(this.hingeIn(pose), upper));
    const plane = vec3n.cross(upper, lower);
    const agreement = Math.max(0, vec3n.dot(plane, carried));
    const hinge = unit(vec3n.addScaled(carried, plane, 150 * agreement * agreement));
    const bend = Math.atan2(Math.max(0, vec3n.dot(plane, hinge)), vec3n.dot(upper, lower));
    return { frame: frameOf(upper, hinge), bend };
  }

  /** The reverse of `measure`. */
  bendTo(pose: Pose, frame: Rotation, bend: number): void {
    const { rest } = this.body.tree;
    const lowerFrame = quatn.rotateY(frame, bend);
    pose.setRotation(
      this.root,
      chain(frame, quatn.conjugate(this.restFrame(0)), rest.rotation(this.root)),
    );
    pose.setRotation(
      this.middle,
      chain(lowerFrame, quatn.conjugate(this.restFrame(1)), rest.rotation(this.middle)),
    );
  }
}
