// One pose from one body to another (after Kaplinski): joints are matched by where they sit on a body.

import { quatn, vec3n } from "wgpu-matrix";
import type { Clip } from "../../assets/clip.ts";
import type { Skeleton } from "../../assets/skeleton.ts";
import { errorIn } from "../../ecs/messages.ts";
import {
  across,
  angleBetween,
  chain,
  directionTo,
  type Rotation,
  swing,
  unit,
  type Vector,
} from "../../math/rotations.ts";
import { solveTwoBone } from "../ik/two-bone.ts";
import { Pose } from "../pose.ts";
import { ARM, type BoneMap, LEG, type LimbBones, SIDES } from "./bones.ts";
import { HandTransfer } from "./hand-transfer.ts";
import type { Humanoid } from "./humanoid.ts";
import { Limb, turnOf } from "./limb.ts";
import { findStanding, type StandingOptions } from "./standing.ts";
import { Strays } from "./strays.ts";
import { TrunkTransfer } from "./trunk-transfer.ts";

export interface PoseOptions {
  /** Corrections to the guessed bones of either skeleton. */
  map?: { source?: BoneMap; target?: BoneMap };
  /** `"direction"`, the default, copies the bones' directions; `"reach"` copies where the end is, scaled to the limb. */
  arms?: "direction" | "reach";
  legs?: "direction" | "reach";
  /** Target units for each source unit of travel. By default, the ratio of the legs' lengths. */
  scale?: number;
  /** A clip of the source. It shows which way is up, and how the body stands, where the rest pose does not. */
  clip?: Clip;
}

export interface LimbPair {
  readonly source: Limb;
  readonly target: Limb;
}

/** Legs splayed by more than this at rest are taken to have their feet tilted with them. */
const SPLAYED = 0.2;

export function pelvisOf(body: Humanoid, pose: Pose): Vector {
  return vec3n.midpoint(
    pose.position(body.row("leftUpperLeg")),
    pose.position(body.row("rightUpperLeg")),
  );
}

function identify(role: string, skeleton: Skeleton, options: StandingOptions) {
  try {
    return findStanding(skeleton, options);
  } catch (error) {
    throw errorIn(`The ${role}`, error);
  }
}

/** The way that is up on a foot's sole, at rest. */
function soleOf(leg: Limb): Vector {
  const { tree, up, forward } = leg.body;
  const shank = unit(across(directionTo(tree.at(leg.end), tree.at(leg.root)), forward));
  return angleBetween(shank, up) > SPLAYED ? shank : up;
}

/** Retargets single poses between two skeletons. */
export class Retargeter {
  readonly source: Humanoid;
  readonly target: Humanoid;
  readonly arms: LimbPair[];
  readonly legs: LimbPair[];
  /** Target units for each source unit. */
  readonly scale: number;
  /** Turns the source's model space into the target's. */
  readonly align: Rotation;
  /** What a clip can tell better than the rest pose: the source's standing ankle height and its soles. */
  ankleHeight: number;
  readonly soles: Vector[];
  readonly strays: Strays;
  private readonly trunk: TrunkTransfer;
  private readonly hands: HandTransfer[];

  constructor(
    source: Skeleton,
    target: Skeleton,
    private readonly options: PoseOptions = {},
  ) {
    const { map, clip } = options;
    const given = identify("source", source, { map: map?.source, clip });
    this.source = given;
    // Were the target to keep a stoop that the source's was straightened of, it would stoop twice.
    this.target = identify("target", target, { map: map?.target, keepsStoop: !given.wasPosed });
    const pairs = (bones: LimbBones): LimbPair[] =>
      SIDES.map((side) => ({
        source: new Limb(this.source, side, bones),
        target: new Limb(this.target, side, bones),
      }));
    this.arms = pairs(ARM);
    this.legs = pairs(LEG);
    this.scale = options.scale ?? this.target.legLength / this.source.legLength;
    if (!(this.scale > 0 && this.scale < Infinity)) {
      throw new Error(`The scale of a retargeting must be above 0, not ${this.scale}.`);
    }
    this.align = chain(this.target.frame, quatn.conjugate(this.source.frame));
    this.ankleHeight = restAnkleHeight(this.source);
    this.soles = this.legs.map((leg) => soleOf(leg.source));
    this.hands = this.arms.map((arm) => new HandTransfer(arm.source, arm.target));
    this.strays = new Strays(this.target);
    this.trunk = new TrunkTransfer(this.source, this.target);
  }

  /** Poses the target as `from` poses the source. No bone changes its length. */
  transfer(from: Pose, to: Pose = new Pose(this.target.tree.skeleton)): Pose {
    const { source, target } = this;
    to.load(target.tree.rest.local);
    this.trunk.apply(from, (row, turn) => this.turn(to, row, turn));
    const shift = vec3n.subtract(this.place(pelvisOf(source, from)), pelvisOf(target, to));
    to.setPosition(target.hips, vec3n.add(to.position(target.hips), shift));

    for (const [side, arm] of this.arms.entries()) {
      this.moveLimb(arm, from, to, this.options.arms === "reach");
      this.hands[side].apply(from, to, this.align);
    }
    for (const [side, leg] of this.legs.entries()) {
      this.moveLimb(leg, from, to, this.options.legs === "reach");
      this.turnFoot(side, from, to);
    }
    this.strays.carry(to);
    return to;
  }

  /** A point of the source's world, scaled into the target's so that their floors meet. */
  place(point: Vector): Vector {
    const { source, target } = this;
    const fromFloor = vec3n.transformQuat(
      vec3n.addScaled(point, source.up, -this.ankleHeight),
      this.align,
    );
    return vec3n.addScaled(vec3n.scale(target.up, restAnkleHeight(target)), fromFloor, this.scale);
  }

  /** Bends a limb to a point, keeping its hinge and the way that its end faces. */
  reach(limb: Limb, pose: Pose, target: Vector): void {
    const facing = [...pose.rotation(limb.end)];
    solveTwoBone(pose, {
      root: limb.root,
      middle: limb.middle,
      end: limb.end,
      target,
      hinge: limb.hingeIn(pose),
    });
    pose.setRotation(limb.end, facing);
  }

  /** Gives a target joint the turn from rest that a source joint has. */
  private turn(pose: Pose, row: number, turn: Rotation): void {
    const { align, target } = this;
    pose.setRotation(
      row,
      chain(align, turn, quatn.conjugate(align), target.tree.rest.rotation(row)),
    );
  }

  private moveLimb({ source, target }: LimbPair, from: Pose, to: Pose, matchesEnd: boolean): void {
    const { frame, bend } = source.measure(from);
    target.bendTo(to, chain(this.align, frame), bend);
    if (!matchesEnd) return;
    if (source.bones === LEG) {
      this.reach(target, to, this.place(from.position(source.end)));
      return;
    }
    // Measured from between the shoulders, so that hands that meet on one body meet on the other.
    const [sourceMiddle, targetMiddle] = (
      [
        [this.source, from],
        [this.target, to],
      ] as const
    ).map(([body, pose]) =>
      vec3n.midpoint(
        pose.position(body.row("leftUpperArm")),
        pose.position(body.row("rightUpperArm")),
      ),
    );
    const sideways = directionTo(targetMiddle, to.position(target.root));
    const offset = vec3n.transformQuat(
      vec3n.subtract(from.position(source.end), sourceMiddle),
      this.align,
    );
    const spanOf = (limb: Limb, pose: Pose, middle: Vector): number =>
      limb.length + vec3n.distance(pose.position(limb.root), middle);
    const width =
      vec3n.dot(offset, sideways) *
      (spanOf(target, to, targetMiddle) / spanOf(source, from, sourceMiddle));
    const rest = vec3n.addScaled(
      targetMiddle,
      across(offset, sideways),
      target.length / source.length,
    );
    this.reach(target, to, vec3n.addScaled(rest, sideways, width));
  }

  private turnFoot(side: number, from: Pose, to: Pose): void {
    const { source, target, align } = this;
    const leg = this.legs[side];
    const levelled = chain(
      swing(source.up, this.soles[side]),
      quatn.conjugate(align),
      swing(soleOf(leg.target), target.up),
      align,
    );
    this.turn(to, leg.target.end, chain(turnOf(source, from, leg.source.end), levelled));
    const [given, own] = [source, target].map(({ rows }) => rows[`${leg.source.side}Toes`]);
    if (given !== undefined && own !== undefined)
      this.turn(to, own, chain(turnOf(source, from, given), levelled));
  }
}

export function restAnkleHeight({ tree, row, up }: Humanoid): number {
  return vec3n.dot(vec3n.midpoint(tree.at(row("leftFoot")), tree.at(row("rightFoot"))), up);
}
