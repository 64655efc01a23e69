// Changes to a clip's keys. Each returns a new clip.
import { type Clip, Pose, resampleClip, type Skeleton, sampleClip, type Track } from "minamo";

export const FRAME_RATE = 30;
/** Keys closer than this many seconds are at the same time. */
const SAME = 1e-3;

type Property = Track["property"];
type Key = { time: number; value: number[] };

/** Where a joint's properties lie among its twelve floats in a pose. */
const SPANS = { position: [0, 3], rotation: [4, 8], scale: [8, 11] };

export function localValue(pose: Pose, row: number, property: keyof typeof SPANS): number[] {
  const [start, end] = SPANS[property];
  return [...pose.local.subarray(row * 12 + start, row * 12 + end)];
}

function keysOf({ times, values }: Track): Key[] {
  const width = values.length / times.length;
  return Array.from(times, (time, at) => ({
    time,
    value: [...values.subarray(at * width, (at + 1) * width)],
  }));
}

function withKeys(track: Omit<Track, "times" | "values">, keys: Key[]): Track {
  const sorted = keys.toSorted((a, b) => a.time - b.time);
  const values = Float32Array.from(sorted.flatMap(({ value }) => value));
  return { ...track, times: Float32Array.from(sorted, ({ time }) => time), values };
}

const isAt =
  (time: number) =>
  (key: Key): boolean =>
    Math.abs(key.time - time) < SAME;

/** With no row, every track is of it. */
const isOf = (track: Track, row?: number): boolean =>
  row === undefined || (track.target === row && track.property !== "weights");

function withTracks(clip: Clip, tracks: Track[]): Clip {
  const kept = tracks.filter(({ times }) => times.length > 0);
  const duration = kept.reduce(
    (end, { times }) => Math.max(end, times[times.length - 1]),
    clip.duration,
  );
  return { ...clip, duration, tracks: kept };
}

export function keyTimes(clip: Clip, row?: number): number[] {
  const lists = new Set(clip.tracks.filter((track) => isOf(track, row)).map(({ times }) => times));
  const found = new Set<number>();
  for (const times of lists) for (const time of times) found.add(time);
  return [...found].sort((a, b) => a - b);
}

export function setKey(
  clip: Clip,
  target: number,
  property: Property,
  time: number,
  value: number[],
): Clip {
  const index = clip.tracks.findIndex(
    (track) => track.target === target && track.property === property,
  );
  let track: Track | undefined = clip.tracks[index];
  // A new key would have no tangents.
  if (track?.interpolation === "cubic")
    [track] = resampleClip({ ...clip, tracks: [track] }, FRAME_RATE).tracks;
  const others = track ? keysOf(track).filter((key) => !isAt(time)(key)) : [];
  const keyed = withKeys(track ?? { target, property, interpolation: "linear" }, [
    ...others,
    { time, value },
  ]);
  return withTracks(clip, index < 0 ? [...clip.tracks, keyed] : clip.tracks.with(index, keyed));
}

/** Moves the keys at a time, which replace any where they land. With no `to`, they are removed. */
export function moveKeys(clip: Clip, row: number | undefined, from: number, to?: number): Clip {
  const tracks = clip.tracks.map((track) => {
    const keys = isOf(track, row) ? keysOf(track) : [];
    const taken = keys.find(isAt(from));
    if (!taken) return track;
    const others = keys.filter((key) => key !== taken && !isAt(to ?? from)(key));
    return withKeys(track, to === undefined ? others : [...others, { ...taken, time: to }]);
  });
  return tracks.every((track, at) => track === clip.tracks[at]) ? clip : withTracks(clip, tracks);
}

/** In a file a clip ends with its last key, so one that ends in a hold gets a key there. */
export function keyedToEnd(skeleton: Skeleton, clip: Clip): Clip {
  if (clip.tracks.some(({ times }) => times[times.length - 1] > clip.duration - SAME)) return clip;
  const pose = sampleClip(clip, clip.duration, new Pose(skeleton));
  const { target = 0, property = "position" } =
    clip.tracks.find((track) => track.property !== "weights") ?? {};
  return setKey(
    clip,
    target,
    property,
    clip.duration,
    localValue(pose, target, property as "position"),
  );
}
