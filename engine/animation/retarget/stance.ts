// How a body holds itself in one pose, told from its limbs alone.
import { vec3n } from "wgpu-matrix";
import { angleBetween, directionTo, type Vector } from "../../math/rotations.ts";
import type { Pose } from "../pose.ts";
import { type BoneRows, type LimbBones, SIDES } from "./bones.ts";
import { cheapest } from "./joint-tree.ts";

/** Radians from upright beyond which a back counts as level. */
export const LEVEL_BACK = 1;
/** A hand that bears weight is no higher above the feet than this part of the shoulders' height. */
const HAND_ON_FLOOR = 0.25;

export function nearestAxis(direction: Vector): Vector {
  const axis = cheapest([0, 1, 2], (index) => -Math.abs(direction[index])) ?? 1;
  return [0, 0, 0].with(axis, Math.sign(direction[axis]));
}

export class Stance {
  constructor(
    private readonly rows: BoneRows,
    readonly pose: Pose,
  ) {}

  /** Where the left and the right one are. */
  both(bone: LimbBones[number]): Vector[] {
    return SIDES.map((side) => this.pose.position(this.rows[`${side}${bone}`] as number));
  }

  middleOf(bone: LimbBones[number]): Vector {
    const [left, right] = this.both(bone);
    return vec3n.midpoint(left, right);
  }

  /** From the right one to the left. */
  leftward(bone: LimbBones[number]): Vector {
    const [left, right] = this.both(bone);
    return vec3n.subtract(left, right);
  }

  /** The height of the lower of the two. */
  heightOf(bone: LimbBones[number], up: Vector): number {
    return Math.min(...this.both(bone).map((point) => vec3n.dot(point, up)));
  }

  /** From between the hips to between the shoulders. */
  get torso(): Vector {
    return directionTo(this.middleOf("UpperLeg"), this.middleOf("UpperArm"));
  }

  /** From between the ankles to between the hips. */
  get legs(): Vector {
    return directionTo(this.middleOf("Foot"), this.middleOf("UpperLeg"));
  }

  get isOnAllFours(): boolean {
    const isBackLevel = (up: Vector): boolean =>
      Math.abs(angleBetween(this.torso, up) - Math.PI / 2) < Math.PI / 2 - LEVEL_BACK;
    // Hind legs may slope far back, so the usual way up is tried as well as theirs.
    return [[0, 1, 0], nearestAxis(this.legs)].some((up) => {
      const floor = this.heightOf("Foot", up);
      const [hand, shoulder] = [this.heightOf("Hand", up), this.heightOf("UpperArm", up)];
      const isOnLegs = angleBetween(this.legs, up) < LEVEL_BACK;
      return isOnLegs && isBackLevel(up) && hand - floor < (shoulder - floor) * HAND_ON_FLOOR;
    });
  }
}
