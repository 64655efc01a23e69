import { quatn, vec3n } from "wgpu-matrix";
import type { Store } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { reportFault } from "../transform/faults.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { RigidBody } from "./components.ts";
import { moveMass, spreadMass } from "./mass.ts";
import type { Piece } from "./piece.ts";
import { type Rapier, rapier, readPoseOf, toRotation, toVector } from "./rapier.ts";
import { TOP_SPEED, topSpin } from "./speed-limits.ts";
import {
  differs,
  newPose,
  newStretch,
  type Pose,
  ROTATION,
  readPose,
  rotationOf,
  writeWholePose,
} from "./world-pose.ts";

const MOTION_FIELDS = ["velocity", "angularVelocity", "force", "torque"] as const;
/** In metres or radians a second. What is slower may be put to sleep, and what is faster is not. */
const CREEP = 0.001;
const BRISK = 1;
/** A velocity that changes by a smaller share in a step meets no friction. */
const STEADY = 1e-4;
/** Seconds between looks at whether a slow body touches anything. Rapier waits 0.5 before sleep. */
const LOOK_EVERY = 0.2;

const current = newPose();
const vector = { x: 0, y: 0, z: 0 };

function isSteady(now: Vec3, before: Vec3): boolean {
  const speed = vec3n.length(now);
  return speed > CREEP && vec3n.distance(now, before) < speed * STEADY;
}

const freeAxes = (locked: string): boolean[] => [..."xyz"].map((axis) => !locked.includes(axis));

/** What a Body needs of the simulation. */
export interface BodyHost {
  readonly world: World;
  readonly scene: Rapier.World;
  /** The next step must visit it. Steps pass over the bodies that sleep. */
  stir(body: Body): void;
}

/** An entity's RigidBody in Rapier. */
export class Body {
  readonly handle: Rapier.RigidBody;
  /** The entities whose Colliders are on it, and what those come to in Rapier. */
  readonly parts = new Set<Entity>();
  readonly pieces = new Set<Piece>();
  /** The entities that it passes through, each once for every reason. */
  readonly passes: Entity[] = [];
  /** In world space, as its Transform last had it. */
  readonly pose = newPose();
  /** As the component last had them. */
  readonly velocity: Vec3 = [0, 0, 0];
  readonly angularVelocity: Vec3 = [0, 0, 0];
  /** The two as the latest step began. */
  readonly approach: Vec3 = [0, 0, 0];
  readonly angularApproach: Vec3 = [0, 0, 0];
  type = "";
  isContinuous = false;
  isMassOutdated = true;
  /** It is dynamic, and Rapier moved it in the latest step or has been told to. */
  isAwake = false;
  isHeld = false;
  jointCount = 0;
  /** Its host has it among those to visit. */
  isStirred = false;
  private readonly world: World;
  private readonly store: Store<(typeof RigidBody)["schema"]>;
  /** A kinematic body's pose in Rapier, while `pose` is another that it has yet to travel to. */
  private start: Pose | undefined;
  private isForced = false;

  constructor(
    private readonly host: BodyHost,
    readonly entity: Entity,
    pose: Pose,
  ) {
    this.world = host.world;
    this.store = host.world.store(RigidBody);
    this.handle = host.scene.createRigidBody(rapier.RigidBodyDesc.dynamic());
    Object.assign(this.pose, pose);
    this.place();
    this.configure();
  }

  /** Radians a second. */
  get spin(): number {
    return vec3n.length(this.angularVelocity);
  }

  get isTravelling(): boolean {
    return this.start !== undefined;
  }

  /** Whether steps can pass over it until it is stirred. */
  get isIdle(): boolean {
    return !this.isAwake && !this.isForced && !this.isMassOutdated && this.type !== "kinematic";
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
    const moves = freeAxes(settings.lockMove);
    const turns = freeAxes(settings.lockRotation ? "xyz" : settings.lockTurn);
    handle.setEnabledTranslations(moves[0], moves[1], moves[2], true);
    handle.setEnabledRotations(turns[0], turns[1], turns[2], true);
    handle.enableCcd(settings.continuous);
    this.isContinuous = settings.continuous;
    this.isAwake = wanted === Dynamic;
    this.isMassOutdated = true;
    this.host.stir(this);
    vec3n.copy(settings.velocity, this.velocity);
    vec3n.copy(settings.angularVelocity, this.angularVelocity);
    if (wanted !== Dynamic) return;
    // Rapier's locks stop forces alone. With `lockRotation`, a spin that the game gives is kept.
    vec3n.multiply(this.velocity, moves.map(Number), this.velocity);
    const spins = freeAxes(settings.lockTurn).map(Number);
    vec3n.multiply(this.angularVelocity, spins, this.angularVelocity);
    handle.wakeUp();
    handle.setLinvel(toVector(this.velocity), true);
    handle.setAngvel(toVector(this.angularVelocity), true);
  }

  /** While held it is fixed, and its component keeps the velocity. */
  hold(isHeld: boolean): void {
    if (isHeld === this.isHeld) return;
    this.isHeld = isHeld;
    this.configure();
  }

  wake(): void {
    if (this.type !== "dynamic" || this.isHeld) return;
    this.handle.wakeUp();
    this.isAwake = true;
    this.host.stir(this);
  }

  spreadMass(): void {
    this.isMassOutdated = false;
    if (this.type !== "dynamic") return;
    const pieces = [...this.pieces];
    spreadMass(this.handle, pieces, this.store.mass[this.entity]);
    const centre = this.read("centerOfMass");
    if (vec3n.lengthSq(centre) === 0) return;
    const stretch = newStretch();
    readPose(this.world, this.entity, current, stretch);
    moveMass(this.handle, pieces, vec3n.transformMat4(centre, stretch) as Vec3);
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
    const { world, entity, velocity, angularVelocity, spin } = this;
    if (spin === 0 && vec3n.lengthSq(velocity) === 0) return;
    if (!readPose(world, entity, current)) return;
    const turn = quatn.fromAxisAngle(vec3n.normalize(angularVelocity), spin * delta);
    const rotation = quatn.normalize(quatn.multiply(turn, rotationOf(current)));
    writeWholePose(world, entity, [...vec3n.addScaled(current, velocity, delta), ...rotation]);
  }

  /** Puts it at `pose` at once, so that it sweeps nothing aside on the way. */
  place(): void {
    const { handle, pose } = this;
    this.start = undefined;
    handle.setTranslation(toVector(pose), true);
    handle.setRotation(toRotation(pose, ROTATION), true);
    this.wake();
  }

  /** Has a travelling body cover `share` of its way by the end of Rapier's next step. */
  travel(share: number): void {
    const { handle, start, pose } = this;
    if (!start) return;
    travelBetween(handle, start, pose, share);
    if (share === 1) this.start = undefined;
  }

  /** Hands the gathered force to Rapier, which spreads it over the step as it does gravity. */
  beginStep(): void {
    const { handle, entity, store } = this;
    vec3n.copy(this.velocity, this.approach);
    vec3n.copy(this.angularVelocity, this.angularApproach);
    if (this.isForced) {
      handle.resetForces(false);
      handle.resetTorques(false);
      this.isForced = false;
    }
    if (this.isZero(store.force) && this.isZero(store.torque)) return;
    this.push(this.read("force"), this.read("torque"), true);
    store.force.fill(0, entity * 3, entity * 3 + 3);
    store.torque.fill(0, entity * 3, entity * 3 + 3);
  }

  /** After `beginStep`: acts through that step, in world space. */
  push(force: Vec3, torque: Vec3, wakes: boolean): void {
    this.isForced = true;
    this.host.stir(this);
    this.handle.addForce(toVector(force), wakes);
    this.handle.addTorque(toVector(torque), wakes);
  }

  /** Gives the components what Rapier has worked out. False if that is nothing. */
  report(): boolean {
    const { world, entity, handle, pose } = this;
    if (this.type !== "dynamic" || this.isHeld) return false;
    const wasAwake = this.isAwake;
    this.isAwake = !handle.isSleeping();
    if (!this.isAwake && !wasAwake) return false;
    readPoseOf(handle, pose);
    // Read back, so that rounding is not taken for a move of the game's.
    if (!writeWholePose(world, entity, pose)) readPose(world, entity, pose);
    this.reportVelocity();
    // Rapier stops whatever has been slow for half a second, even if nothing holds it.
    if (this.isAwake && this.isCoasting()) handle.wakeUp();
    return true;
  }

  reportVelocity(): void {
    if (this.isHeld) return;
    const { handle, store } = this;
    this.keep(handle.linvel(vector), this.velocity, store.velocity);
    this.keep(handle.angvel(vector), this.angularVelocity, store.angularVelocity);
  }

  warnOfLimits(delta: number): void {
    if (vec3n.length(this.velocity) >= TOP_SPEED * 0.999) {
      this.warn(`${TOP_SPEED} m/s, the top speed`);
    }
    if (this.spin > topSpin(delta)) {
      this.warn(`${Math.floor(topSpin(delta))} rad/s. A shorter fixedStep allows more`);
    }
  }

  private warn(limit: string): void {
    const { world, entity } = this;
    world.log.warn(`The RigidBody of ${labelOf(world, entity)} is held to ${limit}.`);
  }

  /** Whether it moves slowly, and either touches nothing or is not slowed by what it touches. */
  private isCoasting(): boolean {
    const { velocity, angularVelocity } = this;
    const speed = vec3n.length(velocity);
    if (Math.max(speed, this.spin) < CREEP || speed > BRISK) return false;
    if (isSteady(velocity, this.approach) || isSteady(angularVelocity, this.angularApproach))
      return true;
    const { stepCount, fixedStep } = this.world.time;
    if (stepCount % Math.ceil(LOOK_EVERY / fixedStep) !== 0) return false;
    let isNearAnything = false;
    for (const { handle } of this.pieces) {
      this.host.scene.contactPairsWith(handle, () => {
        isNearAnything = true;
      });
    }
    return !isNearAnything;
  }

  private keep({ x, y, z }: Rapier.Vector, own: Vec3, column: Float32Array): void {
    vec3n.set(x, y, z, own);
    for (let axis = 0; axis < 3; axis++) column[this.entity * 3 + axis] = own[axis];
  }

  private isZero(column: Float32Array): boolean {
    const at = this.entity * 3;
    return column[at] === 0 && column[at + 1] === 0 && column[at + 2] === 0;
  }

  private read(field: (typeof MOTION_FIELDS)[number] | "centerOfMass"): Vec3 {
    const values = this.store[field];
    const at = this.entity * 3;
    return [values[at], values[at + 1], values[at + 2]];
  }

  /** They can come only by a write to the arrays. */
  private dropBadValues(): void {
    const { world, entity } = this;
    for (const field of [...MOTION_FIELDS, "centerOfMass"] as const) {
      if (this.read(field).every(Number.isFinite)) continue;
      reportFault(world, entity, "RigidBody", `its ${field} is not finite, and was set to zero.`);
      this.store[field].fill(0, entity * 3, entity * 3 + 3);
    }
  }
}

/** Has a kinematic body reach `share` of the way between two poses in Rapier's next step. */
export function travelBetween(body: Rapier.RigidBody, from: Pose, to: Pose, share: number): void {
  const rotation = quatn.normalize(quatn.slerp(rotationOf(from), rotationOf(to), share));
  body.setNextKinematicTranslation(toVector(vec3n.lerp(from, to, share)));
  body.setNextKinematicRotation(toRotation(rotation));
}
