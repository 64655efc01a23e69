import type { Entity } from "../../ecs/entity.ts";
import { type Body, travelBetween } from "../body.ts";
import { poseOf, type Rapier, rapier, toRotation, toVector } from "../rapier.ts";
import type { Replica } from "../replica.ts";
import { combinePoses, differs, invertPose, type Pose, ROTATION } from "../world-pose.ts";
import { placeOf } from "./frames.ts";

/** One end of a joint in Rapier: a body, or a stand-in that follows an entity which has none. */
export class End {
  readonly body: Body | undefined;
  readonly handle: Rapier.RigidBody;
  /** The joint's frame, in the space of `handle`. */
  readonly frame: Pose;
  /** A stand-in's way in this step. */
  private from: Pose;
  private to: Pose;

  /** `frame` is in world space. */
  constructor(
    private readonly replica: Replica,
    readonly entity: Entity,
    frame: Pose,
  ) {
    this.body = replica.bodyOver(entity);
    // The world's stand-in is at the joint, as far from the origin a lever would be imprecise.
    const pose = this.body?.pose ?? (entity ? placeOf(replica.world, entity) : frame);
    this.from = pose;
    this.to = pose;
    this.frame = combinePoses(invertPose(pose), frame);
    this.handle = this.body?.handle ?? this.createStandIn(pose);
  }

  get isOutdated(): boolean {
    return this.replica.bodyOver(this.entity) !== this.body;
  }

  /** Rapier may have woken it within this step. */
  get isAwake(): boolean {
    const { body, handle } = this;
    return body?.type === "dynamic" && !body.isHeld && (body.isAwake || !handle.isSleeping());
  }

  /** In world space, as Rapier now has it. */
  get worldFrame(): Pose {
    return combinePoses(poseOf(this.handle), this.frame);
  }

  /** Whether it is a stand-in that has somewhere to go in this step. */
  follow(): boolean {
    const { replica, entity, handle } = this;
    if (this.body || !entity) return false;
    this.from = this.to;
    const pose = placeOf(replica.world, entity);
    if (!differs(pose, this.from)) return false;
    this.to = pose;
    if (replica.watch.isTeleported(entity)) {
      this.from = pose;
      handle.setTranslation(toVector(pose), false);
      handle.setRotation(toRotation(pose, ROTATION), false);
    }
    return true;
  }

  travel(share: number): void {
    if (this.from !== this.to) travelBetween(this.handle, this.from, this.to, share);
  }

  free(): void {
    if (!this.body) this.replica.scene.removeRigidBody(this.handle);
  }

  private createStandIn(pose: Pose): Rapier.RigidBody {
    const { RigidBodyDesc } = rapier;
    if (this.entity) this.replica.watch.add(this.entity);
    const description = this.entity
      ? RigidBodyDesc.kinematicPositionBased()
      : RigidBodyDesc.fixed();
    description.setTranslation(pose[0], pose[1], pose[2]).setRotation(toRotation(pose, ROTATION));
    return this.replica.scene.createRigidBody(description);
  }
}
