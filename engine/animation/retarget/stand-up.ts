// Turns are measured from a body that stands straight. Many files rest in a frame of their motion instead.
import { quatn, vec3n } from "wgpu-matrix";
import {
  across,
  angleBetween,
  chain,
  directionTo,
  frameOf,
  swing,
  twistOf,
  unit,
  type Vector,
} from "../../math/rotations.ts";
import { clamp } from "../../math/scalar.ts";
import type { Pose } from "../pose.ts";
import { ARM, LEG, type LimbBones, SIDES, type Side } from "./bones.ts";
import type { Humanoid } from "./humanoid.ts";
import { cheapest } from "./joint-tree.ts";
import { CLEAR_BEND } from "./limb.ts";
import { Stance } from "./stance.ts";

/** Radians by which these bend in a body that stands at ease. More than that is a pose. */
const NATURAL_BEND = { spine: 0.35, neck: 0.5, wrist: 0.35 };
/** Radians below level from an ankle to its toes: in any flat foot, and in a usual one. */
const FLAT_FOOT = { least: -0.1, most: 0.8 };
const USUAL_FOOT = { least: 0.25, most: 0.65 };
/** As parts of the leg's length: a bone too short to have a telling direction, and an ankle's height. */
const STUB = 0.07;
const ANKLE_HEIGHT = 0.09;

export interface Axes {
  readonly up: Vector;
  readonly left: Vector;
}

/** Poses a body upright with straight legs and level arms, by turning its joints. */
class Straightener {
  private readonly stance: Stance;
  private readonly up: Vector;
  private readonly left: Vector;
  private readonly forward: Vector;

  constructor(
    private readonly body: Humanoid,
    private readonly pose: Pose,
    { up, left }: Axes,
  ) {
    this.stance = new Stance(body.rows, pose);
    this.up = up;
    this.left = left;
    this.forward = vec3n.cross(left, up);
  }

  run(): void {
    const { body, pose, stance, up, left, forward } = this;
    const pitches = SIDES.map((side) => this.pitchIfFlat(side));
    const ankleHeight = stance.heightOf("Foot", up);
    // The floor is at zero, unless the feet stand flat on it, or hang far below hips that are at zero.
    const isFlat = pitches.some((pitch) => pitch !== undefined);
    const isOnFloor = ankleHeight < body.legLength * (isFlat ? 0.2 : -0.5);

    this.straightenBack();
    this.straightenNeck();
    for (const [index, side] of SIDES.entries()) {
      const outward = vec3n.scale(left, side === "left" ? 1 : -1);
      this.straightenLimb(side, ARM, outward, vec3n.cross(outward, forward));
      this.straightenWrist(side, outward);
      this.straightenLimb(side, LEG, vec3n.negate(up), left);
      this.levelFoot(side, pitches[index]);
    }
    const wanted = isOnFloor ? ankleHeight : body.legLength * ANKLE_HEIGHT;
    const lift = wanted - stance.heightOf("Foot", up);
    pose.setPosition(body.hips, vec3n.addScaled(pose.position(body.hips), up, lift));
  }

  private direction(from: number, to: number): Vector {
    return directionTo(this.pose.position(from), this.pose.position(to));
  }

  private isStub(from: number, to: number): boolean {
    return this.body.tree.gap(from, to) < this.body.legLength * STUB;
  }

  /** Each joint of the path that begins a bone of some length, with the joint that ends it. */
  private bonesAlong(path: number[]): [number, number][] {
    const { tree, legLength } = this.body;
    const bones = path.slice(1).map((end, index): [number, number] => [path[index], end]);
    return bones.filter(([start, end]) => tree.gap(start, end) > legLength * 0.03);
  }

  /** Points every bone up, if any leans by more than `allowed`. */
  private stack(bones: [number, number][], allowed: number): boolean {
    const { pose, up } = this;
    if (bones.every((bone) => angleBetween(this.direction(...bone), up) <= allowed)) return false;
    for (const bone of bones) pose.rotate(bone[0], swing(this.direction(...bone), up));
    return true;
  }

  private straightenBack(): void {
    const { body, pose, stance, up, left } = this;
    const { hips, waist, spine } = body;
    const turnUpright = (along: Vector): void => {
      const now = frameOf(stance.leftward("UpperLeg"), along);
      pose.rotate(hips, chain(frameOf(left, up), quatn.conjugate(now)));
    };
    turnUpright(stance.torso);
    const chest = spine.at(-1);
    if (chest === undefined) return;

    const bones = this.bonesAlong([waist, ...spine]);
    const isCurled = this.stack(bones, NATURAL_BEND.spine);
    // Stacking the lowest bone may have tipped the hips sideways.
    if (isCurled) turnUpright(up);
    const neck = body.neck[0] ?? body.rows.head;
    const hasNeck =
      neck !== undefined && body.tree.isUnder(neck, chest) && !this.isStub(chest, neck);
    if (isCurled) this.stack(bones.slice(1), 0);
    if (isCurled && hasNeck) this.stack([[chest, neck]], 0);

    const shoulders = unit(across(stance.leftward("UpperArm"), up));
    const share = quatn.fromAxisAngle(up, twistOf(swing(shoulders, left), up) / spine.length);
    for (const row of spine) pose.rotate(row, share);
  }

  private straightenNeck(): void {
    const { neck, rows, tree } = this.body;
    if (rows.head === undefined) return;
    this.stack(this.bonesAlong([...neck, rows.head]), NATURAL_BEND.neck);
    // An only child marks the crown, where several would be eyes and a jaw.
    const [crown, other] = tree.children[rows.head];
    if (crown === undefined || other !== undefined || this.isStub(rows.head, crown)) return;
    this.stack([[rows.head, crown]], NATURAL_BEND.neck);
  }

  /** A bent limb shows its hinge, and so how it is twisted. */
  private straightenLimb(side: Side, bones: LimbBones, along: Vector, hinge: Vector): void {
    const [root, middle, end] = bones.map((bone) => this.body.row(`${side}${bone}`));
    const upper = this.direction(root, middle);
    const bend = vec3n.cross(upper, this.direction(middle, end));
    const byHinge = chain(frameOf(along, hinge), quatn.conjugate(frameOf(upper, bend)));
    const isBackwards = bones === LEG && vec3n.dot(unit(bend), hinge) < -0.5;
    const isTelling = vec3n.length(bend) > CLEAR_BEND && !isBackwards;
    this.pose.rotate(root, isTelling ? byHinge : swing(upper, along));
    this.pose.rotate(middle, swing(this.direction(middle, end), along));
  }

  private straightenWrist(side: Side, along: Vector): void {
    const { rows, row, tree } = this.body;
    const hand = row(`${side}Hand`);
    const [first, other] = tree.children[hand];
    const knuckle = rows[`${side}Middle1`] ?? (other === undefined ? first : undefined);
    if (knuckle === undefined || this.isStub(hand, knuckle)) return;
    const palm = this.direction(hand, knuckle);
    if (angleBetween(palm, along) > NATURAL_BEND.wrist) this.pose.rotate(hand, swing(palm, along));
  }

  /** From the ankle towards the toes, if there are any. */
  private footDirection(side: Side): Vector | undefined {
    const { rows, row, tree, legLength } = this.body;
    const ankle = row(`${side}Foot`);
    const farthest = cheapest(tree.children[ankle], (child) => -tree.gap(ankle, child));
    const toes = rows[`${side}Toes`] ?? farthest;
    if (toes === undefined || tree.gap(ankle, toes) < legLength * 0.04) return undefined;
    return this.direction(ankle, toes);
  }

  private pitchOf(direction: Vector): number {
    return angleBetween(direction, this.up) - Math.PI / 2;
  }

  /** The pitch of a foot that looks to be standing on the floor. */
  private pitchIfFlat(side: Side): number | undefined {
    const { body, pose, stance, up } = this;
    const direction = this.footDirection(side);
    const ankle = vec3n.dot(pose.position(body.row(`${side}Foot`)), up);
    const isDown = ankle - stance.heightOf("Foot", up) < body.legLength * 0.02;
    if (!direction || !isDown || vec3n.dot(stance.legs, up) < 0.5) return undefined;
    const pitch = this.pitchOf(direction);
    return pitch > FLAT_FOOT.least && pitch < FLAT_FOOT.most ? pitch : undefined;
  }

  private levelFoot(side: Side, flatPitch: number | undefined): void {
    const direction = this.footDirection(side);
    if (!direction) return;
    const now = this.pitchOf(direction);
    const isUsual = now > FLAT_FOOT.least && now < USUAL_FOOT.most;
    const pitch = flatPitch ?? (isUsual ? now : clamp(now, USUAL_FOOT.least, USUAL_FOOT.most));
    const level = vec3n.scale(this.forward, Math.cos(pitch));
    const wanted = vec3n.addScaled(level, this.up, -Math.sin(pitch));
    this.pose.rotate(this.body.row(`${side}Foot`), swing(direction, wanted));
  }
}

/** Makes `pose`, of `body`, stand in a T along the axes. */
export function standUp(body: Humanoid, pose: Pose, axes: Axes): Pose {
  new Straightener(body, pose, axes).run();
  return pose;
}
