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
/** How many times heavier a body is kept than one that a step's drag would just stop. */
const MARGIN = 1.25;

/** A body and its water, as a step begins. All is in world space. */
export interface Situation {
  readonly centreOfMass: Vec3;
  /** Those of its inertia. */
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
  leastMass = 0;
  /** About each principal axis. */
  readonly leastInertia: Vec3 = [0, 0, 0];

  constructor(private readonly situation: Situation) {}

  /** Adds a force that acts at a point. */
  push(force: Vec3, point: Vec3): void {
    const arm = vec3n.subtract(point, this.situation.centreOfMass);
    vec3n.add(this.force, force, this.force);
    vec3n.add(this.torque, vec3n.cross(arm, force), this.torque);
  }

  addPart(part: WetPart): void {
    const { centreOfMass, velocity, angularVelocity, gravity, waterDensity } = this.situation;
    const { drag, angularDrag, delta } = this.situation;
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

    const stopped = (Math.max(...sliding.faces) + sliding.bobbing) * delta * MARGIN;
    const mass = Math.max(stopped, displaced * LEAST_HEFT);
    this.leastMass += mass;
    const righting = displaced * vec3n.length(gravity) * vec3n.length(arm) * delta;
    for (const [index, about] of this.situation.principalAxes.entries()) {
      const shares = axes.map((axis) => vec3n.dot(axis, about) ** 2);
      const own = (vec3n.dot(moments, shares) + righting) * delta * MARGIN;
      this.leastInertia[index] += own + mass * vec3n.lengthSq(vec3n.cross(arm, about));
    }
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
