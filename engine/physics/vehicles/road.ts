import { vec3n } from "wgpu-matrix";
import { across, unit, type Vector } from "../../math/rotations.ts";
import type { Tread } from "./tread.ts";

/** How the ground moves under a vehicle as a whole. `spin` is in radians a second about its normal. */
export interface Drift {
  readonly velocity: Vector;
  readonly spin: number;
}

/** All that a vehicle's wheels are on, each counting by its load. In world space. */
export class Road {
  readonly treads: Tread[];
  readonly load: number;
  readonly normal: Vector;
  /** The mean distance of the wheels from their middle. */
  readonly span: number;
  readonly drift: Drift;
  /** The part of `drift` that is a kinematic body's, for which Rapier makes no allowance. */
  readonly unseen: Drift;
  private readonly middle: Vector;

  constructor(treads: readonly (Tread | undefined)[]) {
    this.treads = treads.flatMap((tread) => (tread?.load ? tread : []));
    this.load = this.treads.reduce((sum, { load }) => sum + load, 0);
    this.normal = unit(this.meanOf(({ normal }) => normal));
    this.middle = this.meanOf(({ point }) => point);
    this.span = Math.sqrt(this.meanOf((tread) => [vec3n.lengthSq(this.armOf(tread)), 0, 0])[0]);
    this.drift = this.driftOf(({ velocity }) => velocity);
    this.unseen = this.driftOf((tread) => (tread.isPlatform ? tread.velocity : [0, 0, 0]));
  }

  /** Metres a second at which it moves under the wheels. */
  get speed(): number {
    return vec3n.length(this.drift.velocity) + Math.abs(this.drift.spin) * this.span;
  }

  /**
   * Has dynamic ground bear the wheels' `force` on a chassis of that `mass`. The part that holds it
   * on a slope goes in full, or a barge that it tilts would sail off. The rest would fling light ground.
   */
  bear(force: Vector, mass: number, gravity: Vector, wakes: boolean): void {
    const along = across(force, this.normal);
    const uphill = vec3n.scale(across(gravity, this.normal), -mass);
    const share = vec3n.dot(along, uphill) / vec3n.lengthSq(uphill) || 0;
    const holding = vec3n.scale(uphill, Math.min(1, Math.max(0, share)));
    const driving = vec3n.subtract(along, holding);
    for (const tread of this.treads) {
      const firmness = Math.min(1, tread.groundMass / (mass * 4));
      const own = vec3n.scale(vec3n.addScaled(holding, driving, firmness), tread.load / this.load);
      tread.press(vec3n.addScaled(own, tread.normal, tread.load), wakes);
    }
  }

  private armOf({ point }: Tread): Vector {
    return across(vec3n.subtract(point, this.middle), this.normal);
  }

  private meanOf(read: (tread: Tread) => Vector): Vector {
    const sum = [0, 0, 0];
    for (const tread of this.treads) vec3n.addScaled(sum, read(tread), tread.load / this.load, sum);
    return sum;
  }

  private driftOf(velocityOf: (tread: Tread) => Vector): Drift {
    const turning = this.meanOf((tread) => vec3n.cross(this.armOf(tread), velocityOf(tread)));
    const spin = this.span > 0.01 ? vec3n.dot(turning, this.normal) / this.span ** 2 : 0;
    return { velocity: this.meanOf(velocityOf), spin };
  }
}
