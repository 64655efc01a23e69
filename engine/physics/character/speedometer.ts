import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";

/** Steps. A platform that is moved in every first, second or third of them gets its true speed. */
const WINDOW = 6;
/** Three moves in a row that differ by a smaller share are an even motion. */
const EVEN = 0.15;

/** The usual move in a step of something that the game may move once a frame, or only once. */
export class Speedometer {
  readonly shifts: Vec3[] = [];

  /** An uneven move of more than `leap` metres is no motion at all. */
  constructor(private readonly leap: number) {}

  reset(): void {
    this.shifts.length = 0;
  }

  note(shift: Vec3): Vec3 {
    const { shifts, leap } = this;
    if (shifts.push(shift) > WINDOW) shifts.shift();
    const margin = vec3n.length(shift) * EVEN;
    const isEven = shifts.slice(-3).every((other) => vec3n.distance(other, shift) <= margin);
    if (isEven && shifts.length >= 3) return shift;
    const mean: Vec3 = [0, 0, 0];
    for (const other of shifts) {
      if (vec3n.length(other) < leap) vec3n.addScaled(mean, other, 1 / shifts.length, mean);
    }
    return mean;
  }
}
