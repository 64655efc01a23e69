import { expect, test } from "bun:test";
import {
  joinClips,
  keepInPlace,
  loopClip,
  Pose,
  reduceKeys,
  resampleClip,
  sampleClip,
  splitClip,
  trimClip,
} from "minamo";
import { humanoid, march, track } from "../support/humanoids.ts";
import { expectNear, range } from "../support/scenes.ts";

const body = humanoid();
const { skeleton } = body;
const clip = march(body);
clip.tracks.push(track(0, "position", [0, 2], [0, 1, 0, 0, 1.2, 4]));
const poseAt = (each, time) => sampleClip(each, time, new Pose(skeleton)).local;
const TIMES = range(41).map((step) => step / 20);
const keyCount = ({ tracks }) => tracks.reduce((sum, { times }) => sum + times.length, 0);

test("a trim between keys keeps every pose", () => {
  const part = trimClip(clip, 0.51, 1.26);
  expect(part.duration).toBeCloseTo(0.75);
  for (const time of [0, 0.3, 0.75])
    expectNear(poseAt(part, time), poseAt(clip, time + 0.51), 1e-5);
  expect(() => trimClip(clip, 1, 5)).toThrow("the end must be 1 to 2, not 5");
});

test("split and joined, a clip is as it was", () => {
  const whole = joinClips(skeleton, ...splitClip(clip, 0.77));
  for (const time of TIMES) expectNear(poseAt(whole, time), poseAt(clip, time), 1e-4);
});

test("a joined clip carries on from where the first ends", () => {
  expectNear(poseAt(joinClips(skeleton, clip, clip), 4).subarray(0, 3), [0, 1.2, 8], 1e-4);
});

test("a loop ends as it began, but for its level travel", () => {
  const loop = loopClip(skeleton, clip);
  expectNear(poseAt(loop, 2), poseAt(clip, 0).with(2, 4), 1e-5);
  expectNear(poseAt(loop, 1.7), poseAt(clip, 1.7), 1e-5);
});

test("resampling sets the rate, and reducing stays within its tolerance", () => {
  const dense = resampleClip(clip, 120);
  expect(dense.tracks.map(({ times }) => times.length)).toEqual(clip.tracks.map(() => 241));
  const reduced = reduceKeys(dense, { angle: 0.01 });
  expect(keyCount(reduced)).toBeLessThan(keyCount(dense) / 8);
  for (const time of TIMES) expectNear(poseAt(reduced, time), poseAt(clip, time), 0.005);
});

test("travel is found under a root that is keyed but still, and can be taken out", () => {
  const tracks = [
    track(0, "position", [0, 2], [0, 1, 0, 0, 1, 0]),
    track(1, "position", [0, 2], [0, 0, 0, 0, 0, 4]),
  ];
  const walk = { name: "walk", duration: 2, tracks };
  expect([loopClip, keepInPlace].map((edit) => poseAt(edit(skeleton, walk), 2)[14])).toEqual([
    4, 0,
  ]);
});

test("keys keep their order when a long clip is joined", () => {
  const { tracks } = joinClips(skeleton, march(body, 400), resampleClip(clip, 120));
  expect(
    tracks.every(({ times }) => times.every((time, key) => key === 0 || time > times[key - 1])),
  ).toBe(true);
});
