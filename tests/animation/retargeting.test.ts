import { describe, expect, test } from "bun:test";
import {
  Assets,
  guessBoneMap,
  Pose,
  parseBoneMaps,
  parseBvh,
  Retargeter,
  retargetClip,
  sampleClip,
  solveTwoBone,
  writeBoneMaps,
} from "minamo";
import { Quaternion, Vector3 } from "three";
import { corpusPath, corpusTest } from "../support/corpus.ts";
import { humanoid, march, NAMINGS, track } from "../support/humanoids.ts";
import { emptyGame, expectNear, range } from "../support/scenes.ts";

const DEGREE = Math.PI / 180;
const UP = new Vector3(0, 1, 0);
const BONES = {
  UpperArm: "arm",
  LowerArm: "forearm",
  Hand: "hand",
  UpperLeg: "thigh",
  LowerLeg: "shin",
  Foot: "foot",
};
const LIMBS = ["left", "right"].flatMap((side) =>
  [
    ["UpperArm", "LowerArm", "Hand"],
    ["UpperLeg", "LowerLeg", "Foot"],
  ].map((limb) => limb.map((bone) => side + bone)),
);
const RIGS = [
  { naming: "mixamo", spine: 3, unit: 100 },
  { naming: "unreal", spine: 5, droop: 0.8, roll: 1, twist: true },
  { naming: "rigify", spine: 1, legs: 0.5, arms: 0.8, roll: 2, yaw: Math.PI },
  { spine: 4, legs: 1.1, arms: 0.4, droop: 1.1, roll: 3, yaw: 1 },
  { twist: true, droop: 0.6, roll: 4 },
];

const pointOf = (pose, name) => new Vector3(...pose.position(pose.find(name)));
const rotationOf = (pose, name) => new Quaternion(...pose.rotation(pose.find(name)));

/** Judges a result from the joints alone. `yaw` is how the target's model is turned from the source's. */
function judge(motion, skeleton, { clip, report: { map } }, { yaw = 0, metre = 1 }) {
  const { times } = clip.tracks[0];
  const [from, to, rest] = [new Pose(motion.skeleton), new Pose(skeleton), new Pose(skeleton)];
  const forward = new Vector3(0, 0, 1).applyAxisAngle(UP, yaw);
  const bonesOf = (pose, names, limb) =>
    [0, 1].map((at) => pointOf(pose, names[limb[at + 1]]).sub(pointOf(pose, names[limb[at]])));
  const result = { error: 0, backwards: 0, jump: 0, slide: 0, plantedFrames: 0 };
  const ankles = [[], []];
  let last = [];
  for (const time of times) {
    sampleClip(motion.clip, time, from);
    sampleClip(clip, time, to);
    const turns = LIMBS.flatMap((limb, index) => {
      const [wanted, made] = [bonesOf(from, map.source, limb), bonesOf(to, map.target, limb)];
      for (const at of [0, 1])
        result.error += made[at].angleTo(wanted[at].applyAxisAngle(UP, yaw)) / (times.length * 8);
      // A shin folds to the back of its thigh, and a forearm to the front of its upper arm.
      const upper = map.target[limb[0]];
      const front = forward
        .clone()
        .applyQuaternion(rotationOf(to, upper).multiply(rotationOf(rest, upper).invert()));
      const fold =
        made[1].clone().projectOnPlane(made[0].clone().normalize()).dot(front) / made[1].length();
      result.backwards = Math.max(result.backwards, index % 2 ? fold : -fold);
      if (index % 2)
        ankles[index >> 1].push([
          pointOf(from, map.source[limb[2]]),
          pointOf(to, map.target[limb[2]]),
        ]);
      return limb.map((bone) => [
        rotationOf(from, map.source[bone]),
        rotationOf(to, map.target[bone]),
      ]);
    });
    for (const [at, [source, target]] of last.entries()) {
      result.jump = Math.max(
        result.jump,
        target.angleTo(turns[at][1]) - source.angleTo(turns[at][0]),
      );
    }
    last = turns;
  }

  // Planted: for a quarter of a second, the source's ankle stays within 1% of its leg's length.
  const still =
    bonesOf(from, map.source, LIMBS[1]).reduce((sum, bone) => sum + bone.length(), 0) / 100;
  const span = Math.round(0.25 / times[1]);
  for (const trail of ankles) {
    for (let frame = 0; frame + span < trail.length; frame++) {
      const gaps = (body) =>
        trail.slice(frame, frame + span).map((each) => each[body].clone().sub(trail[frame][body]));
      if (gaps(0).some((gap) => gap.length() > still)) continue;
      result.plantedFrames++;
      result.slide = Math.max(
        result.slide,
        ...gaps(1).map((gap) => Math.hypot(gap.x, gap.z) / metre),
      );
    }
  }
  return result;
}

function expectFaithful(motion, skeleton, placement) {
  const result = judge(motion, skeleton, retargetClip(motion, skeleton), placement);
  if (process.env.SHOW) console.log(JSON.stringify(result));
  expect(result.error).toBeLessThan(5 * DEGREE);
  expect(result.backwards).toBeLessThan(Math.sin(2 * DEGREE));
  expect(result.jump).toBeLessThan(20 * DEGREE);
  expect(result.plantedFrames).toBeGreaterThan(10);
  expect(result.slide).toBeLessThan(0.02);
}

describe("with no map", () => {
  const plain = humanoid({ naming: "vrm" });
  const capture = async () => parseBvh(await Bun.file(corpusPath("bvh/01_01.bvh")).bytes());

  test.each([...Object.keys(NAMINGS).map((naming) => ({ naming })), ...RIGS])(
    "the limbs of %j are found",
    (options) => {
      const { skeleton, rows } = humanoid(options);
      const expected = ["left", "right"].flatMap((side) =>
        Object.entries(BONES).map(([bone, part]) => [
          side + bone,
          skeleton.names[rows[`${side[0].toUpperCase()}.${part}`]],
        ]),
      );
      expect(guessBoneMap(skeleton)).toMatchObject(Object.fromEntries(expected));
    },
  );

  for (const options of RIGS) {
    const placement = { yaw: options.yaw, metre: options.unit };
    const { skeleton } = humanoid(options);
    test(`a march moves ${JSON.stringify(options)}`, () =>
      expectFaithful({ ...plain, clip: march(plain) }, skeleton, placement));
    corpusTest(`motion capture moves ${JSON.stringify(options)}`, async () =>
      expectFaithful(await capture(), skeleton, placement),
    );
  }

  corpusTest("motion capture moves a real model whose joints have no names", async () => {
    const { world } = await emptyGame();
    const { skeleton } = await world.resource(Assets).loadModel(corpusPath("gltf/cesium_man.gltf"));
    // It faces +X.
    expectFaithful(await capture(), skeleton, { yaw: Math.PI / 2 });
  });
});

test("travel scales with the legs whatever the units, and no bone changes length", () => {
  const source = humanoid({ naming: "mixamo", unit: 100 });
  source.skeleton.restPose.set([0.01, 0.01, 0.01], 8);
  source.skeleton.restPose[1] /= 100;
  const { restPose, names } = source.skeleton;
  const tracks = names.map((_, row) => {
    const [x, y, z] = restPose.subarray(row * 12);
    return track(row, "position", [0, 3], [x, y, z, x, y, z + (row === 0 ? 2 : 0)]);
  });
  const { skeleton } = humanoid({ unit: 0.5 });
  const { clip } = retargetClip(
    { ...source, clip: { name: "glide", duration: 3, tracks } },
    skeleton,
  );
  const [start, end] = [0, 3].map((time) => sampleClip(clip, time, new Pose(skeleton)));
  expectNear([end.position(0)[2] - start.position(0)[2]], [1], 0.002);
  expect(
    clip.tracks.filter(({ property }) => property !== "rotation").map(({ target }) => target),
  ).toEqual([0]);
});

test("targets that differ only in bone roll skin alike", () => {
  const source = humanoid({ naming: "vrm" });
  const from = sampleClip(march(source), 0.4, new Pose(source.skeleton));
  const skinned = [0, 7].map((roll) => {
    const { skeleton } = humanoid({ roll, droop: 0.5 });
    const [rest, posed] = [
      new Pose(skeleton),
      new Retargeter(source.skeleton, skeleton).transfer(from),
    ];
    return skeleton.names.flatMap((name) => [
      ...new Vector3(0.1, 0.2, 0.3)
        .applyQuaternion(rotationOf(posed, name).multiply(rotationOf(rest, name).invert()))
        .add(pointOf(posed, name)),
    ]);
  });
  expectNear(skinned[0], skinned[1], 1e-4);
});

test("a T pose gives an A-pose target level arms", () => {
  const [source, target] = [humanoid(), humanoid({ droop: 0.8, roll: 5 })];
  const pose = new Retargeter(source.skeleton, target.skeleton).transfer(new Pose(source.skeleton));
  const arm = new Vector3(...pose.position(target.rows["L.hand"])).sub(
    new Vector3(...pose.position(target.rows["L.arm"])),
  );
  expect(arm.angleTo(new Vector3(1, 0, 0))).toBeLessThan(DEGREE);
});

test("palms and fingers follow, though the hands rest turned differently", () => {
  const source = humanoid({ naming: "mixamo", palmTurn: 0 });
  const target = humanoid({ naming: "unreal", palmTurn: 1.2, droop: 0.7, roll: 6, twist: true });
  const from = sampleClip(march(source), 0.4, new Pose(source.skeleton));
  for (const [key, angle] of Object.entries({ hand: 0.5, Index1: -0.6, Index2: -0.9 })) {
    from.setLocalRotation(source.rows[`L.${key}`], [
      0,
      0,
      Math.sin(angle / 2),
      Math.cos(angle / 2),
    ]);
  }
  const to = new Retargeter(source.skeleton, target.skeleton).transfer(from);
  for (const ends of [
    ["Index1", "Pinky1"],
    ["hand", "Middle1"],
    ["Index1", "Index2"],
    ["Index3", "Index4"],
  ]) {
    const spanOf = (pose, { rows }) =>
      ends.map((key) => new Vector3(...pose.position(rows[`L.${key}`]))).reduce((a, b) => b.sub(a));
    expect(spanOf(to, target).angleTo(spanOf(from, source))).toBeLessThan(DEGREE);
  }
});

test("by reach, hands that meet on one body meet on one with shorter arms", () => {
  const [source, target] = [humanoid(), humanoid({ arms: 0.35, roll: 2 })];
  const from = new Pose(source.skeleton);
  for (const side of ["L", "R"]) {
    const [root, middle, end] = ["arm", "forearm", "hand"].map(
      (part) => source.rows[`${side}.${part}`],
    );
    solveTwoBone(from, { root, middle, end, target: [0, 1.3, 0.3], pole: [0, 0, 0] });
  }
  const gapBy = (arms) => {
    const to = new Retargeter(source.skeleton, target.skeleton, { arms }).transfer(from);
    const [left, right] = ["L.hand", "R.hand"].map(
      (key) => new Vector3(...to.position(target.rows[key])),
    );
    return left.distanceTo(right);
  };
  expect(gapBy("direction")).toBeGreaterThan(0.1);
  expect(gapBy("reach")).toBeLessThan(0.002);
});

test("an IK foot outside the hips goes with the foot", () => {
  const source = humanoid({ naming: "unreal" });
  const { names, parents, restPose } = source.skeleton;
  const skeleton = {
    names: [...names, "ik_foot_l"],
    parents: Int32Array.of(...parents, -1),
    restPose: Float32Array.of(...restPose, 0.1, 0.08, 0, 0, 0, 0, 0, 1, 1, 1, 1, 0),
  };
  const { clip } = retargetClip({ ...source, clip: march(source) }, skeleton);
  const pose = sampleClip(clip, 0.5, new Pose(skeleton));
  expect(pointOf(pose, "foot_l").y).toBeGreaterThan(0.2);
  expectNear([...pointOf(pose, "ik_foot_l")], [...pointOf(pose, "foot_l")], 1e-5);
});

test("keys at 0 to 3 s give a 3 s clip that ends on the last pose", () => {
  const { skeleton, rows } = humanoid();
  const raise = track(
    rows["L.arm"],
    "rotation",
    range(4),
    range(4).flatMap((key) => [0, 0, Math.sin(key / 8), Math.cos(key / 8)]),
  );
  const source = { name: "raise", duration: 3, tracks: [raise] };
  const progress = [];
  const { clip } = retargetClip({ skeleton, clip: source }, skeleton, {
    onProgress: (share) => progress.push(share),
  });
  const [wanted, made] = [source, clip].map((each) =>
    sampleClip(each, 3, new Pose(skeleton)).position(rows["L.hand"]),
  );
  expect([clip.duration, clip.tracks[0].times.at(-1), progress.at(-1)]).toEqual([3, 3, 1]);
  expectNear(made, wanted, 0.003);
});

test("a saved map overrides the guess, and a wrong one names its fault", () => {
  const { skeleton, rows } = humanoid({ naming: "unreal" });
  const { target } = parseBoneMaps(
    writeBoneMaps({ target: { leftHand: "tip_L", leftToes: null } }),
  );
  const map = guessBoneMap(skeleton, target);
  expect([map.leftHand, map.leftToes, map.rightHand]).toEqual([
    "tip_L",
    undefined,
    skeleton.names[rows["R.hand"]],
  ]);
  expect(() => guessBoneMap(skeleton, { leftHand: "paw" })).toThrow('"paw"');
  expect(() => guessBoneMap(skeleton, { leftPaw: "tip_L" })).toThrow("leftPaw");
  expect(() => parseBoneMaps('{"version": 2}')).toThrow("version 2");
});

test("a skeleton that is no humanoid says what was not found", () => {
  const { skeleton } = humanoid();
  const snake = { ...skeleton, parents: skeleton.parents.map((_, row) => row - 1) };
  expect(() => new Retargeter(skeleton, snake)).toThrow(/target.*not a humanoid.*(leg|arm)/is);
});
