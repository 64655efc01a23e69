import type { Skeleton } from "./skeleton.ts";

export type Interpolation = "step" | "linear" | "cubic";

/** Keys for one property. Every track has times of its own. */
export interface Track {
  /** A skeleton row; for `"weights"`, the first morph slot. */
  readonly target: number;
  readonly property: "position" | "rotation" | "scale" | "weights";
  readonly interpolation: Interpolation;
  /** Seconds, never decreasing. */
  readonly times: Float32Array;
  /** One value a key; for `"cubic"` three: in-tangent, value and out-tangent. */
  readonly values: Float32Array;
}

/** An animation: keyed tracks over a skeleton's joints and morph weights. Immutable. */
export interface Clip {
  readonly name: string;
  /** Seconds. */
  readonly duration: number;
  readonly tracks: readonly Track[];
}

/** A clip with the skeleton that it moves. */
export interface Motion {
  readonly skeleton: Skeleton;
  readonly clip: Clip;
}

/** Where in the clip a play head at `time` stands. A loop shows its last key before it wraps. */
export function clipTime(clip: Clip, time: number, loop: boolean): number {
  const { duration } = clip;
  if (!loop || duration === 0 || (time >= 0 && time <= duration)) return time;
  return time - Math.floor(time / duration) * duration;
}
