// A body of other proportions slides on its feet. These shifts hold each planted foot still.
import { vec3n } from "wgpu-matrix";
import { across, type Vector } from "../../math/rotations.ts";
import type { Retargeter } from "./pose-transfer.ts";
import { type FootStudy, type FootTrails, runsOf, Trail } from "./study-motion.ts";

/** Seconds over which a shift fades once the foot has left the ground. */
const RELEASE = 0.25;

const fade = (share: number): number => (share >= 1 ? 0 : 1 - share * share * (3 - 2 * share));

/** Cancels the motion of whichever point is planted, staying as near the unshifted foot as it can. */
function holdRun(
  shifts: Trail,
  own: FootTrails,
  { planted }: FootStudy,
  [first, last]: number[],
  up: Vector,
  lift: (frame: number) => number,
): void {
  let shift = [0, 0, 0];
  const mean = [0, 0, 0];
  for (let frame = first; frame <= last; frame++) {
    const trail = own.points[planted[0][frame] ? 0 : 1];
    if (frame > first)
      shift = vec3n.subtract(
        shift,
        across(vec3n.subtract(trail.get(frame), trail.get(frame - 1)), up),
      );
    shifts.set(frame, shift);
    vec3n.addScaled(mean, shift, 1 / (last - first + 1), mean);
  }
  for (let frame = first; frame <= last; frame++) {
    shifts.set(frame, vec3n.addScaled(vec3n.subtract(shifts.get(frame), mean), up, lift(frame)));
  }
}

/** For each frame, how far the target's ankle must move from where copying the pose put it. */
export function footShifts(
  retargeter: Retargeter,
  study: FootStudy,
  own: FootTrails,
  frameTime: number,
): Trail {
  const { length } = own.points[0];
  const { up } = retargeter.target;
  const shifts = new Trail(length);
  const lift = (frame: number): number =>
    vec3n.dot(
      vec3n.subtract(retargeter.place(study.trails.points[0].get(frame)), own.points[0].get(frame)),
      up,
    );
  const runs = runsOf(length, (frame) => study.planted[0][frame] + study.planted[1][frame] > 0);
  for (const run of runs) holdRun(shifts, own, study, run, up, lift);

  for (let index = 0; index <= runs.length && runs.length > 0; index++) {
    const [before, after] = [runs[index - 1]?.[1] ?? -Infinity, runs[index]?.[0] ?? Infinity];
    const span = Math.min(RELEASE / frameTime, after - before);
    for (let frame = Math.max(before + 1, 0); frame < Math.min(after, length); frame++) {
      const leaving = vec3n.scale(shifts.get(before), fade((frame - before) / span));
      shifts.set(frame, vec3n.addScaled(leaving, shifts.get(after), fade((after - frame) / span)));
    }
  }
  return shifts;
}

/** Spreads each value over its neighbours, so that the result is smooth and nowhere smaller. */
export function smoothEnvelope(values: Float32Array, frameTime: number): Float32Array {
  const reach = Math.ceil(0.15 / frameTime);
  const envelope = new Float32Array(values.length);
  for (const [frame, value] of values.entries()) {
    for (
      let other = Math.max(frame - reach, 0);
      value > 0 && other <= frame + reach && other < values.length;
      other++
    ) {
      envelope[other] = Math.max(envelope[other], value * fade(Math.abs(other - frame) / reach));
    }
  }
  return envelope;
}
