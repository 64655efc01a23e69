import { quatn, vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { reportFault } from "../transform/faults.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { RigidBody } from "./components.ts";
import type { Piece } from "./piece.ts";
import { fromVector, poseOf, type Rapier, rapier, toRotation, toVector } from "./rapier.ts";
import { TOP_SPEED, topSpin } from "./speed-limits.ts";
import {
  differs,
  newPose,
  type Pose,
  ROTATION,
  readPose,
  rotationOf,
  writePose,
} from "./world-pose.ts";

const MOTION_FIELDS = ["velocity", "angularVelocity", "force", "torque"] as const;
/** In metres or radians a second. What is slower may be put to sleep, and what is faster is not. */
const CREEP = 0.001;
const BRISK = 1;
/** A velocity that changes by a smaller share in a step meets no friction. */
const STEADY = 1e-4;

const current = newPose();

function isSteady(now: Vec3, before: Vec3): boolean {
  const speed = vec3n.length(now);
  return speed > CREEP && vec3n.distance(now, before) < speed * STEADY;
}

/** An entity's RigidBody in Rapier. */
export class Body {
  readonly handle: Rapier.RigidBody;
  /** The entities whose Colliders are on it, and what those come to in Rapier. */
  readonly parts = new Set<Entity>();
  readonly pieces = new Set<Piece>();
  /** In world space, as its Transform last had it. */
  readonly pose = newPose();
  type = "";
  isContinuous = false;
  isMassOutdated = true;
  /** It is dynamic, and Rapier moved it in the latest step or has been told to. */
  isAwake = false;
  /** Its velocity as the latest step began. */
  approach: Vec3 = [0, 0, 0];
  /** A kinematic body's pose in Rapier, while `pose` is another that it has yet to travel to. */
  private start: Pose | undefined;
  private isHeld = false;
  private isForced = false;

  constructor(
    private readonly world: World,
    private readonly scene: Rapier.World,
    readonly entity: Entity,
    pose: Pose,
  ) {
    this.handle = scene.createRigidBody(rapier.RigidBodyDesc.dynamic());
    Object.assign(this.pose, pose);
    this.place();
    this.configure();
  }

  get velocity(): Vec3 {
    return this.read("velocity");
  }

  /** Radians a second. */
  get spin(): number {
    return vec3n.length(this.read("angularVelocity"));
  }

  /** Gives Rapier the component's fields. */
  configure(): void {
    const { handle, world, entity } = this;
    this.dropBadValues();
    const settings = world.get(entity, RigidBody);
    const { Dynamic, KinematicPositionBased, Fixed } = rapier.RigidBodyType;
    const types = { dynamic: Dynamic, kinematic: KinematicPositionBased, static: Fixed };
    const wanted = this.isHeld ? Fixed : types[settings.type];
    if (handle.bodyType() !== wanted) handle.setBodyType(wanted, true);
    this.type = settings.type;
    if (this.start && this.type !== "kinematic") this.place();
    handle.setGravityScale(settings.gravityScale, true);
    handle.setLinearDamping(settings.damping);
    handle.setAngularDamping(settings.angularDamping);
    handle.lockRotations(settings.lockRotation, true);
    handle.enableCcd(settings.continuous);
    this.isContinuous = settings.continuous;
    this.isAwake = wanted === Dynamic;
    this.isMassOutdated = true;
    if (wanted !== Dynamic) return;
    handle.wakeUp();
    handle.setLinvel(toVector(settings.velocity), true);
    handle.setAngvel(toVector(settings.angularVelocity), true);
  }

  /** While held it is fixed, and its component keeps the velocity. */
  hold(isHeld: boolean): void {
    if (isHeld === this.isHeld) return;
    this.isHeld = isHeld;
    this.configure();
  }

  /** Shares the mass among the solid colliders, by volume. */
  spreadMass(): void {
    const { handle } = this;
    this.isMassOutdated = false;
    if (this.type !== "dynamic") return;
    const mass = this.world.store(RigidBody).mass[this.entity];
    const pieces = [...this.pieces];
    const volumes = pieces.map((piece) => (piece.isTrigger ? 0 : piece.handle.volume()));
    const total = volumes.reduce((sum, volume) => sum + volume, 0);
    for (const [index, piece] of pieces.entries())
      piece.handle.setMass((mass * volumes[index]) / (total || 1));
    handle.setAdditionalMass(total > 0 ? 0 : mass, true);
    handle.recomputeMassPropertiesFromColliders();
  }

  /** Takes up what the game has done to the Transform. False if that is nothing. */
  follow(): boolean {
    const { pose } = this;
    if (!readPose(this.world, this.entity, current) || !differs(current, pose)) return false;
    if (this.type === "kinematic") this.start ??= [...pose];
    Object.assign(pose, current);
    if (!this.start) this.place();
    return true;
  }

  /** Moves a kinematic body's Transform by its velocity. */
  drift(delta: number): void {
    const { world, entity } = this;
    const [velocity, angularVelocity] = [this.velocity, this.read("angularVelocity")];
    const rate = vec3n.length(angularVelocity);
    if (rate === 0 && vec3n.lengthSq(velocity) === 0) return;
    if (!readPose(world, entity, current)) return;
    const turn = quatn.fromAxisAngle(vec3n.normalize(angularVelocity), rate * delta);
    const rotation = quatn.normalize(quatn.multiply(turn, rotationOf(current)));
    writePose(world, entity, vec3n.addScaled(current, velocity, delta), rotation);
  }

  get isTravelling(): boolean {
    return this.start !== undefined;
  }

  /** Puts it at `pose` at once, so that it sweeps nothing aside on the way. */
  place(): void {
    const { handle, pose } = this;
    this.start = undefined;
    handle.setTranslation(toVector(pose), true);
    handle.setRotation(toRotation(pose, ROTATION), true);
  }

  /** Has a travelling body cover `share` of its way by the end of Rapier's next step. */
  travel(share: number): void {
    const { handle, start, pose } = this;
    if (!start) return;
    handle.setNextKinematicTranslation(toVector(vec3n.lerp(start, pose, share)));
    handle.setNextKinematicRotation(
      toRotation(quatn.normalize(quatn.slerp(rotationOf(start), rotationOf(pose), share))),
    );
    if (share === 1) this.start = undefined;
  }

  /** Hands the gathered force to Rapier, which spreads it over the step as it does gravity. */
  beginStep(): void {
    const { handle, entity } = this;
    this.approach = this.velocity;
    if (this.isForced) {
      handle.resetForces(false);
      handle.resetTorques(false);
    }
    const [force, torque] = [this.read("force"), this.read("torque")];
    this.isForced = vec3n.lengthSq(force) + vec3n.lengthSq(torque) > 0;
    if (!this.isForced) return;
    handle.addForce(toVector(force), true);
    handle.addTorque(toVector(torque), true);
    const store = this.world.store(RigidBody);
    store.force.fill(0, entity * 3, entity * 3 + 3);
    store.torque.fill(0, entity * 3, entity * 3 + 3);
  }

  /** Gives the components what Rapier has worked out. False if that is nothing. */
  report(): boolean {
    const { world, entity, handle } = this;
    if (this.type !== "dynamic" || this.isHeld) return false;
    const wasAwake = this.isAwake;
    this.isAwake = !handle.isSleeping();
    if (!this.isAwake && !wasAwake) return false;
    const pose = poseOf(handle);
    writePose(world, entity, pose.slice(0, ROTATION), rotationOf(pose));
    readPose(world, entity, this.pose);
    const spin = this.read("angularVelocity");
    this.reportVelocity();
    // Rapier stops whatever has been slow for half a second, even if nothing holds it.
    if (this.isAwake && this.isCoasting(spin)) handle.wakeUp();
    return true;
  }

  reportVelocity(): void {
    if (this.isHeld) return;
    const { velocity, angularVelocity } = this.world.store(RigidBody);
    velocity.set(fromVector(this.handle.linvel()), this.entity * 3);
    angularVelocity.set(fromVector(this.handle.angvel()), this.entity * 3);
  }

  warnOfLimits(delta: number): void {
    const warn = (limit: string): void =>
      this.world.log.warn(
        `The RigidBody of ${labelOf(this.world, this.entity)} is held to ${limit}.`,
      );
    if (vec3n.length(this.velocity) >= TOP_SPEED * 0.999) warn(`${TOP_SPEED} m/s, the top speed`);
    if (this.spin > topSpin(delta)) {
      warn(`${Math.floor(topSpin(delta))} rad/s. A shorter fixedStep allows more`);
    }
  }

  /** Whether it moves slowly, and either touches nothing or is not slowed by what it touches. */
  private isCoasting(spinBefore: Vec3): boolean {
    const [velocity, spin] = [this.velocity, this.read("angularVelocity")];
    const fastest = Math.max(vec3n.length(velocity), vec3n.length(spin));
    if (fastest < CREEP || vec3n.length(velocity) > BRISK) return false;
    if (isSteady(velocity, this.approach) || isSteady(spin, spinBefore)) return true;
    let isNearAnything = false;
    for (const { handle } of this.pieces) {
      this.scene.contactPairsWith(handle, () => {
        isNearAnything = true;
      });
    }
    return !isNearAnything;
  }

  private read(field: (typeof MOTION_FIELDS)[number]): Vec3 {
    const values = this.world.store(RigidBody)[field];
    const at = this.entity * 3;
    return [values[at], values[at + 1], values[at + 2]];
  }

  /** They can come only by a write to the arrays. */
  private dropBadValues(): void {
    const { world, entity } = this;
    for (const field of MOTION_FIELDS) {
      if (this.read(field).every(Number.isFinite)) continue;
      reportFault(world, entity, "RigidBody", `its ${field} is not finite, and was set to zero.`);
      world.store(RigidBody)[field].fill(0, entity * 3, entity * 3 + 3);
    }
  }
}
