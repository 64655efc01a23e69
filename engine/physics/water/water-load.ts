// What the water does to a body in one step: it lifts it, and it resists its motion.
import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import type { WetPart } from "./wetting.ts";

// Drag is the water's density, times an area, times the speed, times one of these in m/s.
/** Slows what creeps, which drag that grows with the square of speed would never stop. */
const CREEPING = 0.5;
/** Stands for the waves that carry a bobbing body's energy away. */
const WAVE_MAKING = 0.8;
/** A share of the speed itself. */
const BLUNTNESS = 0.5;
/** The share of its waterline that counts as facing every way, for what only skims the surface. */
const SKIMMING = 0.02;
/** The share of the water that it displaces which a body must weigh, with its ballast. */
const LEAST_HEFT = 0.5;
/** Per second: how quickly ballast loses its speed. */
const BALLAST_DRAG = 1;

/** A body and its water, as a step begins. All is in world space. */
export interface Situation {
  readonly centreOfMass: Vec3;
  readonly mass: number;
  /** About each of the `principalAxes`. */
  readonly inertia: Vec3;
  readonly principalAxes: readonly Vec3[];
  readonly velocity: Vec3;
  readonly angularVelocity: Vec3;
  /** As it acts on this body. */
  readonly gravity: Vec3;
  /** Kilograms a cubic metre. */
  readonly waterDensity: number;
  readonly drag: number;
  readonly angularDrag: number;
  readonly delta: number;
}

/** Gathers the forces on a body's parts, and how heavy it must be for a step of them to be stable. */
export class WaterLoad {
  readonly force: Vec3 = [0, 0, 0];
  readonly torque: Vec3 = [0, 0, 0];
  private displaced = 0;
  /** At most, the share of any motion that a step's drag would take from the body as it is. */
  private braking = 0;

  constructor(private readonly situation: Situation) {}

  /** Adds a force that acts at a point. */
  push(force: Vec3, point: Vec3): void {
    const arm = vec3n.subtract(point, this.situation.centreOfMass);
    vec3n.add(this.force, force, this.force);
    vec3n.add(this.torque, vec3n.cross(arm, force), this.torque);
  }

  addPart(part: WetPart): void {
    const { centreOfMass, velocity, angularVelocity, gravity, waterDensity } = this.situation;
    const { drag, angularDrag } = this.situation;
    const { centre, pool, axes, half } = part;
    const displaced = waterDensity * part.volume;
    this.push(vec3n.scale(gravity, -displaced) as Vec3, centre);

    const arm = vec3n.subtract(centre, centreOfMass) as Vec3;
    const motion = vec3n.add(velocity, vec3n.cross(angularVelocity, arm));
    const slip = vec3n.subtract(motion, pool.current) as Vec3;
    const sliding = this.resistanceOf(part, vec3n.length(slip), drag);
    for (const [index, axis] of axes.entries())
      this.resist(slip, axis, sliding.faces[index], centre);
    this.resist(slip, pool.up, sliding.bobbing, centre);

    const rimSpeed = (vec3n.length(angularVelocity) * vec3n.length(half)) / 2;
    const turning = this.resistanceOf(part, rimSpeed, angularDrag);
    const moments = momentsOf(part, turning);
    for (const [index, axis] of axes.entries()) {
      const spin = vec3n.dot(angularVelocity, axis);
      vec3n.addScaled(this.torque, axis, -moments[index] * spin, this.torque);
    }

    this.displaced += displaced;
    this.noteBraking(part, arm, Math.max(...sliding.faces) + sliding.bobbing, moments);
  }

  /** Last of all. Gives how many times its own mass and inertia the body must have in this step. */
  allowForBallast(current: Vec3): number {
    const { mass, inertia, principalAxes, velocity, angularVelocity, gravity } = this.situation;
    const { drag, angularDrag, delta } = this.situation;
    const heaviness = Math.max(1, this.braking, (this.displaced * LEAST_HEFT) / mass);
    const added = heaviness - 1;
    // Ballast stands for water, so it has no weight, and it does not keep the body coasting.
    const slowing = (scale: number): number => Math.min(BALLAST_DRAG * scale, 0.5 / delta);
    const slip = vec3n.subtract(velocity, current);
    vec3n.addScaled(this.force, gravity, -mass * added, this.force);
    vec3n.addScaled(this.force, slip, -mass * added * slowing(drag), this.force);
    for (const [index, axis] of principalAxes.entries()) {
      const momentum = inertia[index] * added * vec3n.dot(angularVelocity, axis);
      vec3n.addScaled(this.torque, axis, -momentum * slowing(angularDrag), this.torque);
    }
    return heaviness;
  }

  private noteBraking(part: WetPart, arm: Vec3, resistance: number, moments: number[]): void {
    const { mass, inertia, principalAxes, gravity, waterDensity, delta } = this.situation;
    const righting = waterDensity * part.volume * vec3n.length(gravity) * vec3n.length(arm) * delta;
    // A force away from its centre of mass turns it too, so that it gives way more easily there.
    let give = 1 / mass;
    let turning = 0;
    for (const [index, about] of principalAxes.entries()) {
      give += vec3n.lengthSq(vec3n.cross(arm, about)) / inertia[index];
      const shares = part.axes.map((axis) => vec3n.dot(axis, about) ** 2);
      turning = Math.max(turning, (vec3n.dot(moments, shares) + righting) / inertia[index]);
    }
    this.braking += (resistance * give + turning) * delta;
  }

  private resist(slip: Vec3, direction: Vec3, resistance: number, point: Vec3): void {
    this.push(vec3n.scale(direction, -resistance * vec3n.dot(slip, direction)) as Vec3, point);
  }

  private resistanceOf(part: WetPart, speed: number, scale: number): Resistance {
    const { waterDensity, gravity, delta } = this.situation;
    const blunt = speed * BLUNTNESS;
    const perArea = waterDensity * (CREEPING + blunt) * scale;
    // Lift is held through a step, which would feed the bobbing. This takes that out again.
    const lateness = vec3n.length(gravity) * delta;
    return {
      faces: part.half.map(
        (half) => perArea * (part.volume / (2 * half) + part.waterline * SKIMMING),
      ),
      bobbing: waterDensity * part.waterline * ((WAVE_MAKING + blunt) * scale + lateness),
    };
  }
}

/** In newtons for each metre a second. */
interface Resistance {
  /** Along each of the hull's axes, so that a boat goes more easily ahead than sideways. */
  readonly faces: number[];
  /** Through the surface. */
  readonly bobbing: number;
}

/** The resistance to turning about each of the hull's axes, which moves the faces of the other two. */
function momentsOf({ half, axes, pool }: WetPart, { faces, bobbing }: Resistance): number[] {
  const along = axes.map((axis, index) => faces[index] + bobbing * vec3n.dot(axis, pool.up) ** 2);
  return axes.map((_, index) => {
    const [next, last] = [(index + 1) % 3, (index + 2) % 3];
    return (along[next] * half[last] ** 2 + along[last] * half[next] ** 2) / 3;
  });
}
