// From the driver's controls to what each wheel is asked to do.
import { clamp } from "../../math/scalar.ts";
import type { VehicleSettings } from "./components.ts";
import type { Mount } from "./mount.ts";

/** Metres a second. Going faster than this against the throttle, it brakes first. */
const TURNING_BACK = 0.5;
/** At speed, the share of the tyres' grip that full steering asks for. */
const CORNERING = 1;

export interface Pedals {
  /** Metres a second squared, along +Z and against the motion. */
  readonly drive: number;
  readonly brake: number;
}

export function pedalsOf(vehicle: VehicleSettings): Pedals {
  const { throttle, speed, acceleration, braking } = vehicle;
  const isAgainst = speed * Math.sign(throttle) < -TURNING_BACK;
  const brake = Math.max(vehicle.brake, isAgainst ? Math.abs(throttle) : 0);
  const top = throttle > 0 ? vehicle.topSpeed : vehicle.reverseSpeed;
  const left = Math.max(0, 1 - (speed / top) ** 4);
  return { drive: isAgainst ? 0 : throttle * acceleration * left, brake: brake * braking };
}

const meanOf = (values: number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/** Moves the steering on, and points each wheel that steers round one centre. */
export function steer(
  vehicle: VehicleSettings,
  wheels: readonly Mount[],
  gravity: number,
  delta: number,
): void {
  const most = delta / vehicle.steerTime;
  vehicle.steered += clamp(vehicle.steer - vehicle.steered, -most, most);
  const fixed = wheels.filter(({ settings }) => !settings.steers);
  const pivot = meanOf((fixed.length > 0 ? fixed : wheels).map(({ home }) => home[2]));
  const middle = meanOf(wheels.map(({ home }) => home[0]));
  const reaches = wheels.map(({ settings, home }) => Number(settings.steers) * (home[2] - pivot));
  const wheelbase = Math.max(...reaches.map(Math.abs));
  const grip = meanOf(wheels.map(({ settings }) => settings.grip));
  const tightest = Math.tan(vehicle.maxSteer) / wheelbase;
  const holdable = (CORNERING * grip * gravity) / vehicle.speed ** 2;
  // Of its path, to the left.
  const curvature = -vehicle.steered * Math.min(tightest, holdable || tightest);
  for (const [index, { settings, home }] of wheels.entries()) {
    const sideways = 1 - curvature * (home[0] - middle);
    settings.yaw = reaches[index] ? Math.atan2(curvature * reaches[index], sideways) : 0;
  }
}

/** The share of the weight that each wheel bears on level ground, given the centre of mass. */
export function sharesOf(wheels: readonly Mount[], centre: readonly number[]): number[] {
  const shares = wheels.map(() => 1 / wheels.length);
  for (const axis of [0, 2]) {
    const mean = meanOf(wheels.map(({ home }) => home[axis]));
    const offsets = wheels.map(({ home }) => home[axis] - mean);
    const spread = offsets.reduce((sum, offset) => sum + offset * offset, 0);
    if (spread < 1e-6) continue;
    for (const [index, offset] of offsets.entries())
      shares[index] += ((centre[axis] - mean) * offset) / spread;
  }
  return shares.map((share) => Math.max(share, 0.1 / wheels.length));
}
