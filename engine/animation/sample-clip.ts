// Sampling in plain TypeScript, for editing and converting. Playback uses the SIMD kernel.
import { quatn } from "wgpu-matrix";
import type { Clip, Track } from "../assets/clip.ts";
import { POSE_FLOATS_PER_JOINT, POSE_OFFSETS } from "../assets/skeleton.ts";
import type { Pose } from "./pose.ts";

export function widthOf({ times, values, interpolation }: Track): number {
  return values.length / times.length / (interpolation === "cubic" ? 3 : 1);
}

export function mixValues(
  property: Track["property"],
  from: number[],
  to: number[],
  amount: number,
): number[] {
  if (property === "rotation") return quatn.slerp(from, to, amount);
  return from.map((value, part) => value + (to[part] - value) * amount);
}

/** The value at an index of the track's values; for a cubic track, tangents count too. */
export function valueAt(track: Track, index: number): number[] {
  const width = widthOf(track);
  const value = [];
  for (let part = 0; part < width; part++) value.push(track.values[index * width + part]);
  return value;
}

export function sampleTrack(track: Track, time: number): number[] {
  const { times, interpolation, property } = track;
  let key = 0;
  for (let end = times.length; end - key > 1; ) {
    const middle = (key + end) >> 1;
    if (times[middle] <= time) key = middle;
    else end = middle;
  }
  const next = Math.min(key + 1, times.length - 1);
  const seconds = times[next] - times[key];
  const t = seconds > 0 ? Math.max(0, (time - times[key]) / seconds) : 0;
  if (interpolation !== "cubic") {
    const value = valueAt(track, key);
    return interpolation === "step" || t === 0
      ? value
      : mixValues(property, value, valueAt(track, next), t);
  }

  const [from, leaving, arriving, to] = [key * 3 + 1, key * 3 + 2, next * 3, next * 3 + 1].map(
    (at) => valueAt(track, at),
  );
  const value = from.map((start, part) => {
    const bend = seconds * t * (t - 1) * (leaving[part] * (t - 1) + arriving[part] * t);
    return start + (to[part] - start) * t * t * (3 - 2 * t) + bend;
  });
  return property === "rotation" ? quatn.normalize(value) : value;
}

/** Puts `pose` where the clip is at `time`, and at rest wherever the clip has no track. */
export function sampleClip(clip: Clip, time: number, pose: Pose): Pose {
  pose.load(pose.skeleton.restPose);
  for (const track of clip.tracks) {
    if (track.property === "weights") continue;
    const at = track.target * POSE_FLOATS_PER_JOINT + POSE_OFFSETS[track.property];
    pose.local.set(sampleTrack(track, time), at);
  }
  return pose;
}

export function evenTimes(duration: number, framesPerSecond: number): Float32Array {
  const last = Math.max(duration > 0 ? 1 : 0, Math.round(duration * framesPerSecond));
  return Float32Array.from({ length: last + 1 }, (_, frame) => (duration * frame) / (last || 1));
}

/** Even times that follow the clip's densest track, at 30 a second or more, and end on its end. */
export function frameTimes({ duration, tracks }: Clip): Float32Array {
  const mostKeys = tracks.reduce((most, { times }) => Math.max(most, times.length), 1);
  const rate = (mostKeys - 1) / (duration || 1);
  const isDenseEnough = rate >= 10 && tracks.every(({ times }) => times.length === mostKeys);
  return evenTimes(duration, isDenseEnough ? rate : Math.max(rate, 30));
}
