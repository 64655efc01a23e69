import type { Entity } from "../../ecs/entity.ts";
import type { Body } from "../body.ts";
import { type Rapier, rapier, toRotation, toVector } from "../rapier.ts";
import type { Replica } from "../replica.ts";
import { combinePoses, invertPose, newPose, type Pose, ROTATION } from "../world-pose.ts";
import type { JointSettings } from "./components.ts";
import { End } from "./end.ts";
import { otherFrameOf, ownFrameOf } from "./frames.ts";
import type { Constraint, Kind } from "./kinds.ts";

/** So high that a motor holds its speed exactly, as far as its strength goes. */
const GRIP = 1e9;
/** Further passes of Rapier's solver. Without them a heavy body tears a light one off its pivot. */
const STIFFENING = 12;
/** Metres ahead that a joined body looks for contacts. Else Rapier stops it alone at what it hits. */
const FORESIGHT = 0.5;

/** A joint of Rapier's, and its frames in the spaces of its two bodies. */
export interface Bond {
  readonly constraint: Constraint;
  readonly joint: Rapier.ImpulseJoint;
  readonly frames: readonly [other: Pose, own: Pose];
}

function countJoints(body: Body | undefined, change: number): void {
  if (!body?.handle.isValid()) return;
  body.jointCount += change;
  const count = body.jointCount;
  body.handle.setAdditionalPgsIterations(count > 0 ? STIFFENING : 0);
  body.handle.setSoftCcdPrediction(count > 0 ? FORESIGHT : 0);
}

function describe({ locked = [], tether }: Constraint): Rapier.JointData {
  const { JointData } = rapier;
  const origin = toVector([0, 0, 0]);
  if (!tether) {
    const mask = locked.reduce((bits, axis) => bits | (1 << axis), 0);
    return JointData.generic(origin, origin, toVector([1, 0, 0]), mask);
  }
  const { length, stiffness, damping = 0 } = tether;
  if (stiffness === undefined) return JointData.rope(length, origin, origin);
  return JointData.spring(length, stiffness, damping, origin, origin);
}

/** One joint component in Rapier. It is made anew when its ends change. */
export class Link {
  readonly other: End;
  readonly own: End;
  bonds: Bond[] = [];
  /** The entity that a body passes through for this joint's sake. */
  private passage: [Body, Entity] | undefined;

  constructor(
    private readonly replica: Replica,
    readonly kind: Kind,
    readonly entity: Entity,
    public settings: JointSettings,
  ) {
    const { world } = replica;
    this.other = new End(replica, settings.other, otherFrameOf(world, entity, settings));
    this.own = new End(replica, entity, ownFrameOf(world, entity, settings));
    for (const { body } of [this.other, this.own]) countJoints(body, 1);
    this.configure(settings);
  }

  get isOutdated(): boolean {
    return this.own.isOutdated || this.other.isOutdated;
  }

  get isAwake(): boolean {
    return this.own.isAwake || this.other.isAwake;
  }

  get isBreakable(): boolean {
    return this.settings.breakForce + this.settings.breakTorque > 0;
  }

  /** The entity's frame, in that of the other end. */
  get relative(): Pose {
    return combinePoses(invertPose(this.other.worldFrame), this.own.worldFrame);
  }

  /** Takes up the fields that leave its ends alone. */
  configure(settings: JointSettings): void {
    this.release();
    this.settings = settings;
    this.bonds = this.kind.constraintsOf(settings).map((constraint) => this.bind(constraint));
    // Rapier knows nothing of the colliders of an end that has no body.
    const [moving, still] = this.own.body ? [this.own, this.other] : [this.other, this.own];
    if (!settings.collides && moving.body && !still.body && still.entity) {
      this.passage = [moving.body, still.entity];
      moving.body.passes.push(still.entity);
    }
    this.wake();
  }

  wake(): void {
    this.own.body?.wake();
    this.other.body?.wake();
  }

  free(): void {
    this.release();
    for (const end of [this.other, this.own]) {
      countJoints(end.body, -1);
      if (end.body?.handle.isValid()) end.body.wake();
      end.free();
    }
  }

  private release(): void {
    for (const { joint } of this.bonds.splice(0)) {
      if (joint.isValid()) this.replica.scene.removeImpulseJoint(joint, false);
    }
    const [body, passed] = this.passage ?? [];
    if (body && passed) body.passes.splice(body.passes.indexOf(passed), 1);
    this.passage = undefined;
  }

  private bind(constraint: Constraint): Bond {
    const { other, own } = this;
    const { scene } = this.replica;
    const { limit, motors = [], onOther = newPose(), onOwn = newPose() } = constraint;
    const joint = scene.createImpulseJoint(describe(constraint), other.handle, own.handle, true);
    const frames = [combinePoses(other.frame, onOther), combinePoses(own.frame, onOwn)] as const;
    joint.setLocalFrame1(toVector(frames[0]), toRotation(frames[0], ROTATION));
    joint.setLocalFrame2(toVector(frames[1]), toRotation(frames[1], ROTATION));
    joint.setContactsEnabled(this.settings.collides);

    // Only the raw set has limits and motors for any axis of any joint.
    const { raw } = scene.impulseJoints;
    const { handle } = joint;
    if (limit) raw.jointSetLimits(handle, limit.axis, ...limit.range);
    for (const motor of motors) {
      if ("speed" in motor) {
        raw.jointConfigureMotorVelocity(handle, motor.axis, motor.speed, GRIP);
        raw.jointSetMotorMaxForce(handle, motor.axis, motor.most);
      } else {
        const { axis, target, stiffness, damping } = motor;
        raw.jointConfigureMotorModel(handle, axis, rapier.MotorModel.ForceBased as number);
        raw.jointConfigureMotorPosition(handle, axis, target, stiffness, damping);
      }
    }
    return { constraint, joint, frames };
  }
}
