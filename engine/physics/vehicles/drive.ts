// One step of one vehicle.
import { quatn, vec3n } from "wgpu-matrix";
import { across, unit, type Vector } from "../../math/rotations.ts";
import { clamp, wrapAngle } from "../../math/scalar.ts";
import type { Vec3 } from "../../math/types.ts";
import { applyTensor } from "../mass.ts";
import { fromVector, toVector } from "../rapier.ts";
import { rotationOf } from "../world-pose.ts";
import type { VehicleSettings } from "./components.ts";
import { type Pedals, pedalsOf, steer } from "./controls.ts";
import type { Mount } from "./mount.ts";
import type { Suspension } from "./suspension.ts";
import type { Tread } from "./tread.ts";

/** The share of its load with which a tyre resists rolling. */
const ROLLING = 0.015;
/** The share of its sideways grip that the handbrake leaves a wheel. */
const LOCKED_GRIP = 0.5;
/** Metres a second below which the tyres stick. Rapier's only damp a slide, so it would creep. */
const STICKING = 0.15;
/** Metres by which the ground under a sleeping vehicle must move to wake it. */
const DISTURBED = 0.002;
/** The share of its spin that a wheel in the air loses in a second. */
const FREEWHEELING = 0.5;

/** In newtons: what a tyre can bear, and what the engine and the brake ask of it. */
interface Demand {
  readonly limit: number;
  readonly drive: number;
  readonly brake: number;
}

const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

export class Drive {
  private readonly axes: Record<"left" | "up" | "forward", Vector>;
  private readonly treads: (Tread | undefined)[];
  /** That of a platform under it. */
  private readonly carried: Vector;

  /** `gravity` is what acts on this body. */
  constructor(
    private readonly suspension: Suspension,
    private readonly vehicle: VehicleSettings,
    private readonly wheels: readonly Mount[],
    private readonly gravity: Vector,
    private readonly delta: number,
  ) {
    const { pose } = suspension.body;
    const turned = (...axis: Vec3): Vector => vec3n.transformQuat(axis, rotationOf(pose));
    this.axes = { left: turned(1, 0, 0), up: turned(0, 1, 0), forward: turned(0, 0, 1) };
    steer(vehicle, wheels, vec3n.length(gravity), delta);
    suspension.tune(wheels, vec3n.length(gravity), delta);
    suspension.update(0);
    this.treads = wheels.map((mount, wheel) => suspension.treadOf(wheel, mount));
    this.carried = this.treads.find((tread) => tread?.isPlatform)?.velocity ?? [0, 0, 0];
  }

  /** Whether a vehicle that sleeps has no cause to wake. */
  get isUndisturbed(): boolean {
    const { vehicle, wheels, treads } = this;
    const isAsBefore = ({ settings }: Mount, wheel: number): boolean =>
      Boolean(treads[wheel]) === settings.grounded &&
      Math.abs(this.liftOf(wheel) - settings.lift) < DISTURBED;
    if (vehicle.throttle !== 0 || vec3n.length(this.carried) > 0) return false;
    const pedals = pedalsOf(vehicle);
    const held = sumOf(wheels.map((_, wheel) => this.ask(wheel, pedals).brake));
    const downhill =
      vec3n.dot(this.gravity, this.axes.forward) * this.suspension.body.handle.mass();
    const standsOnWheels = treads.every(Boolean);
    return wheels.every(isAsBefore) && (Math.abs(downhill) <= held || !standsOnWheels);
  }

  /** While it sleeps, its weight still rests on what it stands on. */
  rest(): void {
    for (const tread of this.treads) tread?.press(tread.load, false);
    this.vehicle.speed = 0;
  }

  run(): void {
    const { suspension, vehicle, wheels, treads } = this;
    const own = vec3n.subtract(suspension.body.velocity, this.carried);
    vehicle.speed = vec3n.dot(own, this.axes.forward);
    const pedals = pedalsOf(vehicle);
    const demands = wheels.map((_, wheel) => this.ask(wheel, pedals));
    // For the step in which Rapier's rays miss new ground, the wheels do as they last did.
    if (!treads.some((tread) => tread?.isFresh)) this.findForces(own, demands);
    suspension.body.push(vehicle.force, vehicle.torque, false);
    for (const [wheel, { settings }] of wheels.entries()) {
      const tread = treads[wheel];
      settings.grounded = tread !== undefined;
      settings.load = tread?.load ?? 0;
      settings.lift = this.liftOf(wheel);
      tread?.press(tread.load, vec3n.length(own) > STICKING);
      this.roll(wheel, demands[wheel]);
    }
  }

  private isLocked(wheel: number): boolean {
    return this.vehicle.handbrake && !this.wheels[wheel].settings.steers;
  }

  /** Rapier's tyres bear twice as much along the wheel as across it, so the limit is kept here. */
  private ask(wheel: number, pedals: Pedals): Demand {
    const { suspension, wheels, treads, delta } = this;
    const { controller, body } = suspension;
    const { grip, drives } = wheels[wheel].settings;
    const { load = 0, friction = 0 } = treads[wheel] ?? {};
    const limit = grip * friction * load;
    // The engine and the brakes are shared by load, so that no tyre gives way before the others.
    const loadOf = (counts: (mount: Mount) => boolean): number =>
      sumOf(wheels.map((mount, at) => (counts(mount) ? (treads[at]?.load ?? 0) : 0))) || 1;
    const weight = body.handle.mass() * load;
    const pull = drives ? (pedals.drive * weight) / loadOf(({ settings }) => settings.drives) : 0;
    const braking = this.isLocked(wheel) ? limit : (pedals.brake * weight) / loadOf(() => true);
    const drive = Math.sign(pull) * Math.max(0, Math.abs(pull) - braking);
    const brake = drive ? 0 : Math.min(limit, Math.max(ROLLING * load, braking - Math.abs(pull)));
    controller.setWheelEngineForce(wheel, clamp(drive, -limit, limit));
    controller.setWheelBrake(wheel, brake * delta);
    const sideGrip = this.isLocked(wheel) ? LOCKED_GRIP : 1;
    controller.setWheelFrictionSlip(wheel, grip * friction * sideGrip);
    controller.setWheelSideFrictionStiffness(wheel, Math.min(1, 4 / wheels.length));
    return { limit, drive, brake };
  }

  /**
   * Rapier gives the wheels' impulses at once, and gravity through the step, so a parked car would
   * never be still. They are taken back, and given as forces. `own` is its velocity over the ground.
   */
  private findForces(own: Vector, demands: Demand[]): void {
    const { suspension, delta } = this;
    const { body } = suspension;
    const { handle } = body;
    // The tyres are shown the slide that this step's gravity would cause.
    const before = vec3n.addScaled(own, across(this.gravity, this.axes.up), delta);
    handle.setLinvel(toVector(before), false);
    suspension.update(delta);
    const after = fromVector(handle.linvel());
    const spun = vec3n.subtract(fromVector(handle.angvel()), body.angularVelocity) as Vec3;
    handle.setLinvel(toVector(body.velocity), false);
    handle.setAngvel(toVector(body.angularVelocity), false);

    const force = vec3n.scale(vec3n.subtract(after, before), handle.mass() / delta) as Vec3;
    const torque = vec3n.scale(
      applyTensor(handle.effectiveAngularInertia(), spun),
      1 / delta,
    ) as Vec3;
    this.stick(force, after, demands);
    Object.assign(this.vehicle, { force, torque });
  }

  /** Adds to `force` what stops the last of a slow `velocity`, as far as tyres and brakes hold. */
  private stick(force: Vector, velocity: Vector, demands: Demand[]): void {
    const { left, up, forward } = this.axes;
    if (this.vehicle.throttle !== 0 || vec3n.length(across(velocity, up)) > STICKING) return;
    const mass = this.suspension.body.handle.mass();
    const holds: [Vector, number][] = [
      [left, sumOf(demands.map(({ limit }) => limit))],
      [forward, sumOf(demands.map(({ brake }) => brake))],
    ];
    const normal = unit(
      this.treads.reduce((sum, tread) => (tread ? vec3n.add(sum, tread.normal) : sum), [0, 0, 0]),
    );
    for (const [axis, most] of holds) {
      const way = unit(across(axis, normal));
      const given = vec3n.dot(force, way);
      const wanted = given - (vec3n.dot(velocity, way) * mass) / this.delta;
      vec3n.addScaled(force, way, clamp(wanted, -most, most) - given, force);
    }
  }

  private liftOf(wheel: number): number {
    const { travel } = this.wheels[wheel].settings;
    const tread = this.treads[wheel];
    return tread
      ? travel - Math.max(0, tread.drop)
      : -Math.min(travel, this.suspension.sags[wheel]);
  }

  /** Turns the wheel by the ground that passes under it, and notes how it slides. */
  private roll(wheel: number, { limit, drive }: Demand): void {
    const { delta, axes } = this;
    const { settings } = this.wheels[wheel];
    const tread = this.treads[wheel];
    settings.slip = 0;
    settings.rollSpeed *= 1 - FREEWHEELING * delta;
    if (tread) {
      const { handle } = this.suspension.body;
      const moving = fromVector(handle.velocityAtPoint(toVector(tread.point)));
      const sliding = across(vec3n.subtract(moving, tread.velocity), tread.normal);
      const heading = vec3n.transformQuat(axes.forward, quatn.fromAxisAngle(axes.up, settings.yaw));
      // An engine that is too strong for the tyre spins it, by a second's worth of the excess.
      const excess = (drive - clamp(drive, -limit, limit)) / handle.mass();
      const rim = this.isLocked(wheel) ? 0 : vec3n.dot(sliding, heading) + excess;
      settings.rollSpeed = rim / settings.radius;
      settings.slip = vec3n.distance(sliding, vec3n.scale(heading, rim));
    }
    settings.roll = wrapAngle(settings.roll + settings.rollSpeed * delta);
  }
}
