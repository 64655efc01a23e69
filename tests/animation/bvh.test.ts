import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { Pose, parseBvh, sampleClip, writeBvh } from "minamo";
import { AnimationMixer, LoopOnce, Vector3 } from "three";
import { BVHLoader } from "three/addons/loaders/BVHLoader.js";
import { corpusPath, corpusTest } from "../support/corpus.ts";
import { humanoid, march } from "../support/humanoids.ts";
import { expectNear } from "../support/scenes.ts";

const POSITIONS = "Xposition Yposition Zposition";
const rotations = (order) => [...order].map((axis) => `${axis}rotation`).join(" ");

function file(channels, frames, name = "Tip") {
  return `HIERARCHY
ROOT Base
{
  OFFSET 0 0 0
  CHANNELS ${channels.split(" ").length} ${channels}
  JOINT ${name}
  {
    OFFSET 0 1 0
    CHANNELS 3 ${rotations("ZXY")}
    End Site
    {
      OFFSET 0.5 0 0
    }
  }
}
MOTION
Frames: ${frames.length}
Frame Time: 0.5
${frames.map((frame) => `${frame.join(" ")} 10 20 30`).join("\n")}
`;
}

function pointsOf({ skeleton, clip }, time, names = skeleton.names) {
  const pose = sampleClip(clip, time, new Pose(skeleton));
  return names.flatMap((name) => pose.position(pose.find(name)));
}

function pointsInThree(text, time) {
  const { skeleton, clip } = new BVHLoader().parse(text);
  const mixer = new AnimationMixer(skeleton.bones[0]);
  mixer.clipAction(clip).setLoop(LoopOnce).play();
  mixer.update(time);
  return skeleton.bones.flatMap((bone) => [...bone.getWorldPosition(new Vector3())]);
}

test("Z, X, Y = 90, 90, 0 takes a child from +Y to +Z", () => {
  expectNear(
    pointsOf(parseBvh(file(rotations("ZXY"), [[90, 90, 0]])), 0, ["Tip"]),
    [0, 0, 1],
    1e-6,
  );
});

test.each(["XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"])(
  "%s agrees with three.js, wherever the positions are listed",
  (order) => {
    const number = fc.integer({ min: -360, max: 360 });
    const property = fc.property(fc.tuple(number, number, number), (angles) => {
      const usual = file(`${POSITIONS} ${rotations(order)}`, [
        [1, 2, 3, ...angles],
        [0, 0, 0, 0, 0, 0],
      ]);
      const swapped = file(`${rotations(order)} ${POSITIONS}`, [[...angles, 1, 2, 3]]);
      for (const text of [usual, swapped])
        expectNear(pointsOf(parseBvh(text), 0), pointsInThree(usual, 0), 1e-5);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  },
);

const SAMPLE = file(
  `${POSITIONS} ${rotations("ZXY")}`,
  [
    [1.5, 2, 3, 10, 20, 30],
    [2.5, 2, 3, 40, 50, 60],
  ],
  "Left Tip",
);

test.each([
  ["a BOM", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["CR line ends", (text) => text.replaceAll("\n", "\r")],
  ["blank lines and tabs", (text) => text.replaceAll("\n", " \r\n\r\n").replaceAll("  ", "\t")],
  ["lower case", (text) => text.toLowerCase()],
  ["exponents", (text) => text.replace("1.5", "15E-1")],
  ["a decimal comma", (text) => text.replaceAll(".", ",")],
])("a file with %s reads the same", (_, save) => {
  const motion = parseBvh(save(SAMPLE));
  expect(motion.skeleton.names[1].toLowerCase()).toBe("left tip");
  expect(pointsOf(motion, 0.2)).toEqual(pointsOf(parseBvh(SAMPLE), 0.2));
});

test.each([
  [SAMPLE.replace("Frames: 2", "Frames: 2000000000"), /line \d+.*cut short/],
  [SAMPLE.replace("2.5 2", "2.5 two"), /line 20.*two/],
  [SAMPLE.replace("Xposition", "Wposition"), /line 5.*Wposition/],
  [SAMPLE.replace("2.5 2", "2.5"), /line 20.*9 values/],
])("a broken file gives its line and the cause (%#)", (text, message) => {
  expect(() => parseBvh(text)).toThrow(message);
});

test("a file past the limit is refused unread", () => {
  expect(() => parseBvh(new Uint8Array(2 ** 27 + 1))).toThrow("128");
});

test("any damage gives either a finite pose or a line number", () => {
  const damage = fc.tuple(
    fc.nat(SAMPLE.length),
    fc.nat(40),
    fc.constantFrom("", "{", "}", "\n", "-", "1e99", "JOINT x"),
  );
  const property = fc.property(damage, ([at, length, text]) => {
    let points = [];
    try {
      points = pointsOf(parseBvh(SAMPLE.slice(0, at) + text + SAMPLE.slice(at + length)), 0.2);
    } catch (error) {
      expect(error.message).toMatch(/line \d+/);
    }
    expect(points.every(Number.isFinite)).toBe(true);
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
});

test("a skeleton with rolled bones survives a round trip", () => {
  const body = humanoid({ roll: 3 });
  const motion = { ...body, clip: march(body) };
  const read = parseBvh(writeBvh(motion));
  for (const time of [0, 0.5, 2])
    expectNear(pointsOf(read, time, body.skeleton.names), pointsOf(motion, time), 1e-4);
});

corpusTest("real capture agrees with three.js, and does so still when written again", async () => {
  const text = await Bun.file(corpusPath("bvh/01_01.bvh")).text();
  const motion = parseBvh(text);
  const written = writeBvh(motion);
  for (const time of [0, 3.3, 20]) {
    for (const each of [text, written])
      expectNear(pointsOf(motion, time), pointsInThree(each, time), 5e-3);
  }
});
