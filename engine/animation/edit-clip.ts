// Each of these makes new clips, and leaves its input alone.
import { quatn, vec3n } from "wgpu-matrix";
import type { Clip, Track } from "../assets/clip.ts";
import { POSE_FLOATS_PER_JOINT, POSE_OFFSETS, type Skeleton } from "../assets/skeleton.ts";
import { describe } from "../ecs/messages.ts";
import { across, continueSign } from "../math/rotations.ts";
import { Pose } from "./pose.ts";
import { evenTimes, mixValues, sampleTrack, valueAt, widthOf } from "./sample-clip.ts";

/** Keys a second with which a curve is followed. */
const CURVE_RATE = 60;
/** Seconds within which two keys are one. */
const SAME_TIME = 1e-5;

function check(clip: Clip, what: string, value: number, least: number, most: number): void {
  if (value >= least && value <= most + SAME_TIME) return;
  throw new Error(
    `For clip "${clip.name}", ${what} must be ${least} to ${most}, not ${describe(value)}.`,
  );
}

function rebuild(
  track: Track,
  times: ArrayLike<number>,
  valuesAt: (time: number, key: number) => number[],
): Track {
  const width = widthOf(track);
  const values = new Float32Array(times.length * width);
  for (let key = 0; key < times.length; key++) {
    values.set(valuesAt(times[key], key), key * width);
    if (track.property === "rotation") continueSign(values, key * 4);
  }
  const interpolation = track.interpolation === "step" ? "step" : "linear";
  return { ...track, interpolation, times: Float32Array.from(times), values };
}

/** Times from `start` to `end` at which straight lines or steps follow the track. */
function keyTimes(track: Track, start: number, end: number, isDense = false): number[] {
  const isCurved = isDense || track.interpolation === "cubic";
  const even = isCurved
    ? Array.from(evenTimes(end - start, CURVE_RATE), (time) => time + start)
    : [];
  const inner = [...track.times, ...even].filter(
    (time) => time > start + SAME_TIME && time < end - SAME_TIME,
  );
  const sorted = inner
    .sort((a, b) => a - b)
    .filter((time, key) => !(time - inner[key - 1] < SAME_TIME));
  return end > start ? [start, ...sorted, end] : [start];
}

/** The part between two times, in seconds, moved to start at 0. */
export function trimClip(clip: Clip, start: number, end: number = clip.duration): Clip {
  check(clip, "the start", start, 0, clip.duration);
  check(clip, "the end", end, start, clip.duration);
  const tracks = clip.tracks.map((track) => {
    const times = keyTimes(track, start, end);
    return rebuild(
      track,
      times.map((time) => time - start),
      (_, key) => sampleTrack(track, times[key]),
    );
  });
  return { name: clip.name, duration: Math.fround(end - start), tracks };
}

/** The parts before and after `time`, each starting at 0. */
export function splitClip(clip: Clip, time: number): [Clip, Clip] {
  return [trimClip(clip, 0, time), { ...trimClip(clip, time), name: `${clip.name}_2` }];
}

/** A copy with evenly spaced keys on every track. */
export function resampleClip(clip: Clip, framesPerSecond: number): Clip {
  check(clip, "the frame rate", framesPerSecond, 0.01, 1000);
  const times = evenTimes(clip.duration, framesPerSecond);
  return {
    ...clip,
    tracks: clip.tracks.map((track) => rebuild(track, times, (time) => sampleTrack(track, time))),
  };
}

/** For the topmost joint that travels: its track, and the way that is up in that track's space. */
function travelOf(skeleton: Skeleton, tracks: readonly Track[]): { target: number; up: number[] } {
  const moves = tracks
    .filter(({ property }) => property === "position")
    .map((track) => ({
      row: track.target,
      distance: vec3n.distance(sampleTrack(track, 0), sampleTrack(track, Infinity)),
    }));
  // Some exporters key every joint, though it stays where it is.
  const farthest = Math.max(0, ...moves.map(({ distance }) => distance));
  const target = Math.min(
    ...moves.filter(({ distance }) => distance >= farthest * 1e-3).map(({ row }) => row),
  );
  const parentRotation = new Pose(skeleton).rotation(skeleton.parents[target] ?? -1);
  return { target, up: vec3n.transformQuat([0, 1, 0], quatn.conjugate(parentRotation)) };
}

/** `value`, shifted by `amount` of what would take `from` to `to`. */
function shifted(
  { property }: Track,
  value: number[],
  from: number[],
  to: number[],
  amount: number,
): number[] {
  if (property !== "rotation") return value.map((part, at) => part + (to[at] - from[at]) * amount);
  return quatn.multiply(
    quatn.slerp([0, 0, 0, 1], quatn.multiply(to, quatn.conjugate(from)), amount),
    value,
  );
}

const ease = (share: number): number =>
  share <= 0 ? 0 : share >= 1 ? 1 : share * share * (3 - 2 * share);

/** Bends the last `fade` seconds so that the clip ends as it began. The root keeps its level travel. */
export function loopClip(
  skeleton: Skeleton,
  clip: Clip,
  fade = Math.min(0.25, clip.duration),
): Clip {
  check(clip, "the fade", fade, 0, clip.duration);
  const { duration } = clip;
  const travel = travelOf(skeleton, clip.tracks);
  const tracks = clip.tracks.map((track) => {
    const last = sampleTrack(track, duration);
    let first = sampleTrack(track, 0);
    if (track.property === "position" && track.target === travel.target) {
      first = vec3n.add(first, across(vec3n.subtract(last, first), travel.up));
    }
    const times = [
      ...keyTimes(track, 0, duration - fade),
      ...keyTimes(track, duration - fade, duration, true).slice(1),
    ];
    const amountAt = (time: number): number =>
      time >= duration ? 1 : ease(1 + (time - duration) / fade);
    return rebuild(track, times, (time) =>
      shifted(track, sampleTrack(track, time), last, first, amountAt(time)),
    );
  });
  return { ...clip, tracks };
}

/** Takes out the root's level travel, evenly over the clip, so that its sway is kept. */
export function keepInPlace(skeleton: Skeleton, clip: Clip): Clip {
  const { target, up } = travelOf(skeleton, clip.tracks);
  const { duration } = clip;
  const tracks = clip.tracks.map((track) => {
    if (track.property !== "position" || track.target !== target || duration === 0) return track;
    const travel = across(vec3n.subtract(sampleTrack(track, duration), sampleTrack(track, 0)), up);
    return rebuild(track, keyTimes(track, 0, duration), (time) =>
      vec3n.addScaled(sampleTrack(track, time), travel, -time / duration),
    );
  });
  return { ...clip, tracks };
}

/** The clip's track for the same thing as `like`, or one that holds it at rest. */
function matchingTrack(skeleton: Skeleton, clip: Clip, like: Track): Track {
  const { target, property } = like;
  const found = clip.tracks.find((track) => track.target === target && track.property === property);
  if (found) return found;
  const at = property === "weights" ? -1 : target * POSE_FLOATS_PER_JOINT + POSE_OFFSETS[property];
  const values =
    at < 0 ? new Float32Array(widthOf(like)) : skeleton.restPose.slice(at, at + widthOf(like));
  return { ...like, interpolation: "linear", times: new Float32Array(1), values };
}

/** `second` starts from where `first` ends, and eases into its own poses over `fade` seconds. */
export function joinClips(
  skeleton: Skeleton,
  first: Clip,
  second: Clip,
  fade = Math.min(0.25, second.duration),
): Clip {
  check(second, "the fade", fade, 0, second.duration);
  const all = [...first.tracks, ...second.tracks];
  const travel = travelOf(skeleton, all);
  const kinds = new Map(all.map((track) => [`${track.target} ${track.property}`, track]));

  const tracks = [...kinds.values()].map((kind) => {
    const [before, after] = [first, second].map((clip) => matchingTrack(skeleton, clip, kind));
    const [end, start] = [sampleTrack(before, first.duration), sampleTrack(after, 0)];
    const isTravel = kind.property === "position" && kind.target === travel.target;
    const carried = isTravel ? across(vec3n.subtract(end, start), travel.up) : undefined;
    const carry = (value: number[]): number[] => (carried ? vec3n.add(value, carried) : value);

    const isMixed = (before.interpolation === "step") !== (after.interpolation === "step");
    const early = keyTimes(before, 0, first.duration, isMixed);
    const late = [
      ...keyTimes(after, 0, fade, true),
      ...keyTimes(after, fade, second.duration, isMixed).slice(1),
    ];
    // With no fade, the second clip's first pose comes a moment after the first clip's last.
    late[0] = Math.max(SAME_TIME / 2, first.duration * 2 ** -22);
    while (late[1] < late[0] * 2) late.splice(1, 1);
    const times = [...early, ...late.map((time) => time + first.duration)];
    return rebuild(
      isMixed ? { ...(before.interpolation === "step" ? after : before) } : before,
      times,
      (time, key) => {
        if (key < early.length) return sampleTrack(before, time);
        const local = late[key - early.length];
        return shifted(
          kind,
          carry(sampleTrack(after, local)),
          carry(start),
          end,
          1 - ease(local / fade),
        );
      },
    );
  });
  return { name: first.name, duration: Math.fround(first.duration + second.duration), tracks };
}

function gapBetween({ property }: Track, a: number[], b: number[]): number {
  const sign = property === "rotation" && quatn.dot(a, b) < 0 ? -1 : 1;
  const distance = Math.hypot(...a.map((value, part) => value - sign * b[part]));
  // For small turns, the angle is twice the distance between the quaternions.
  return property === "rotation" ? 2 * distance : distance;
}

/** The keys that straight lines between the others would miss by more than `tolerance`. */
function neededKeys(track: Track, tolerance: number): number[] {
  const { times, property, interpolation } = track;
  const kept = new Set([0, times.length - 1]);
  const spans = [[0, times.length - 1]];
  for (let span = spans.pop(); span; span = spans.pop()) {
    const [start, end] = span;
    const [from, to] = [valueAt(track, start), valueAt(track, end)];
    let worst = { key: -1, gap: tolerance };
    for (let key = start + 1; key < end; key++) {
      const share =
        interpolation === "step"
          ? 0
          : (times[key] - times[start]) / (times[end] - times[start] || 1);
      const gap = gapBetween(track, valueAt(track, key), mixValues(property, from, to, share));
      if (gap > worst.gap) worst = { key, gap };
    }
    if (worst.key < 0) continue;
    kept.add(worst.key);
    spans.push([start, worst.key], [worst.key, end]);
  }
  return [...kept].sort((a, b) => a - b);
}

/** Drops keys while each track stays within `angle` radians, or `distance` in its own units. */
export function reduceKeys(clip: Clip, { angle = 0.002, distance = 0.0005 } = {}): Clip {
  check(clip, "the tolerance", Math.min(angle, distance), 0, Infinity);
  const tracks = clip.tracks.map((track) => {
    if (track.interpolation === "cubic") return track;
    const keys = neededKeys(track, track.property === "rotation" ? angle : distance);
    return rebuild(
      track,
      keys.map((key) => track.times[key]),
      (_, at) => valueAt(track, keys[at]),
    );
  });
  return { ...clip, tracks };
}
