import { describe, expect, test } from "bun:test";
import {
  Assets,
  addClip,
  GraphAnimator,
  getJointPosition,
  getWorldPosition,
  guessBoneMap,
  Pose,
  parseBvh,
  retargetClip,
  sampleClip,
} from "minamo";
import { convertModel } from "minamo/tools";
import { Quaternion, Vector3 } from "three";
import { corpusPath, corpusTest } from "../support/corpus.ts";
import { GltfBuilder } from "../support/gltf-builder.ts";
import { humanoid, march, track } from "../support/humanoids.ts";
import { emptyGame, expectNear, range, spawnFile } from "../support/scenes.ts";

const DEGREE = Math.PI / 180;
const [X, Y, Z] = [new Vector3(1, 0, 0), new Vector3(0, 1, 0), new Vector3(0, 0, 1)];
const about = (axis, angle) => [...new Quaternion().setFromAxisAngle(axis, angle)];
const pointOf = (pose, name) => new Vector3(...pose.position(pose.find(name)));
const poseAt = ({ skeleton, clip }, time) => sampleClip(clip, time, new Pose(skeleton));
const unnamed = (skeleton) => ({ ...skeleton, names: skeleton.names.map((_, row) => `n${row}`) });

/** From `[name, parent's name, place in model space]`. */
function skeletonOf(joints) {
  const names = joints.map(([name]) => name);
  const parents = Int32Array.from(joints, ([, parent]) => names.indexOf(parent));
  const restPose = joints.flatMap(([, , place], row) => {
    const offset = place.map((part, axis) => part - (joints[parents[row]]?.[2][axis] ?? 0));
    return [...offset, 0, 0, 0, 0, 1, 1, 1, 1, 0];
  });
  return { names, parents, restPose: Float32Array.from(restPose) };
}

/** Biped's names, under the joints of `trunk`. The thighs hang from `legsOn`. */
function bipedOn(trunk, legsOn, hand = [0.75, 1.45, 0]) {
  const sides = ["L", "R"].flatMap((side, index) => {
    const joint = (name, parent, [x, y, z]) => [
      `Bip01 ${side} ${name}`,
      parent.startsWith("Bip01") ? parent : `Bip01 ${side} ${parent}`,
      [index ? -x : x, y, z],
    ];
    const elbow = [0.2, 1.45, 0].map((part, axis) => part * 0.47 + hand[axis] * 0.53);
    return [
      joint("Clavicle", "Bip01 Neck", [0.04, 1.47, 0]),
      joint("UpperArm", "Clavicle", [0.2, 1.45, 0]),
      joint("Forearm", "UpperArm", elbow),
      joint("Hand", "Forearm", hand),
      joint("Thigh", legsOn, [0.1, 1, 0]),
      joint("Calf", "Thigh", [0.1, 0.54, 0.01]),
      joint("Foot", "Calf", [0.1, 0.1, 0]),
      joint("Toe0", "Foot", [0.1, 0.02, 0.14]),
    ];
  });
  return skeletonOf([
    ...trunk,
    ["Bip01 Spine1", "Bip01 Spine", [0, 1.28, 0]],
    ["Bip01 Neck", "Bip01 Spine1", [0, 1.5, 0]],
    ["Bip01 Head", "Bip01 Neck", [0, 1.6, 0]],
    ...sides,
  ]);
}

const FLOOR = ["Floor", "", [0, 0, 0]];
const BIPED_TRUNK = [
  FLOOR,
  ["Bip01", "Floor", [0, 1, 0]],
  ["Bip01 Pelvis", "Bip01", [0, 1, 0]],
  ["Bip01 Spine", "Bip01 Pelvis", [0, 1.08, 0]],
];
const plain = humanoid({ naming: "mixamo", spine: 3 });

/** It marches 3 m, turning and bowing as it goes. Every joint has keys, so the rest pose plays no part. */
function wander(bow = 0.7) {
  const clip = march(plain);
  const { rows } = plain;
  clip.tracks.push(
    track(0, "position", [0, 2], [0, 1.03, 0, 0, 1.03, 3]),
    track(0, "rotation", [0, 2], [...about(Y, 0), ...about(Y, 1)]),
    track(rows.Spine1, "rotation", [0, 2], [...about(X, 0), ...about(X, bow)]),
  );
  for (const row of plain.skeleton.names.keys()) {
    if (!clip.tracks.some(({ target, property }) => target === row && property === "rotation"))
      clip.tracks.push(track(row, "rotation", [0], about(X, 0)));
  }
  return { skeleton: plain.skeleton, clip };
}

describe("the pelvis goes with the body", () => {
  const beside = [FLOOR, ["Bip01 Pelvis", "Floor", [0, 0.98, -0.03]]];
  test.each([
    ["of a Biped", BIPED_TRUNK, "Bip01 Spine", undefined],
    ["under a saved map that calls Spine the hips", BIPED_TRUNK, "Bip01 Spine", "Bip01 Spine"],
    ["when the thighs hang from it", BIPED_TRUNK, "Bip01 Pelvis", undefined],
    [
      "beside the spine",
      [...beside, ["Bip01 Spine", "Floor", [0, 1.08, 0]]],
      "Bip01 Spine",
      undefined,
    ],
  ])("%s", (_, trunk, legsOn, hips) => {
    const skeleton = bipedOn(trunk, legsOn);
    const { clip, report } = retargetClip(wander(), skeleton, {
      map: { target: hips && { hips } },
    });
    const [rest, end] = [new Pose(skeleton), poseAt({ skeleton, clip }, 2)];
    expect(pointOf(end, "Bip01 Pelvis").z).toBeGreaterThan(2.7);
    for (const [name] of trunk.slice(1)) {
      const gapIn = (pose) => pointOf(pose, name).distanceTo(pointOf(pose, "Bip01 L Thigh"));
      expect(gapIn(end)).toBeCloseTo(gapIn(rest), 4);
    }
    expect([report.leftBehind, [...pointOf(end, "Floor")]]).toEqual([[], [0, 0, 0]]);
  });

  test("of a skeleton with no names", () => {
    const skeleton = unnamed(bipedOn(BIPED_TRUNK, "Bip01 Spine"));
    expect(guessBoneMap(skeleton).hips).toBe("n1");
  });

  test("and the report names what does not", () => {
    const sword = [
      ["Sword", "Floor", [0.9, 1.3, 0.3]],
      ["Blade", "Sword", [0.9, 1.3, 1]],
    ];
    const skeleton = bipedOn([...BIPED_TRUNK, ...sword], "Bip01 Spine");
    const leftBy = (target) =>
      retargetClip(wander(), skeleton, { map: { target } }).report.leftBehind;
    expect([leftBy({}), leftBy({ hips: "Bip01 Pelvis" })]).toEqual([["Sword"], ["Bip01", "Sword"]]);
  });

  test.each(["Bip01 Spine", "Bip01 Pelvis"])(
    "from a source whose thighs hang from %s",
    (legsOn) => {
      const skeleton = bipedOn(BIPED_TRUNK, legsOn);
      const tracks = [track(2, "rotation", [0], about(Y, 0.6))];
      const { clip } = retargetClip(
        { skeleton, clip: { name: "a", duration: 1, tracks } },
        plain.skeleton,
      );
      const pose = poseAt({ ...plain, clip }, 0);
      const hipLine = pointOf(pose, "mixamorig:LeftUpLeg").sub(
        pointOf(pose, "mixamorig:RightUpLeg"),
      );
      expect(hipLine.angleTo(X.clone().applyAxisAngle(Y, 0.6))).toBeLessThan(DEGREE);
    },
  );
});

/** The farthest apart that two motions of one skeleton put a joint. */
function worstGap(skeleton, a, b) {
  const gaps = range(12).flatMap((step) => {
    const [first, second] = [a, b].map((clip) =>
      poseAt({ skeleton, clip }, (step * a.duration) / 11),
    );
    return skeleton.names.map((name) => pointOf(first, name).distanceTo(pointOf(second, name)));
  });
  return Math.max(...gaps);
}

/** The plain skeleton, resting with some joints turned. */
function restingAs(turns, hips = [0, 1.03, 0]) {
  const pose = new Pose(plain.skeleton);
  pose.setPosition(0, hips);
  for (const [key, axis, angle] of turns) pose.rotate(plain.rows[key], about(axis, angle));
  return { ...plain.skeleton, restPose: pose.local };
}

const both = (part, axis, angle) => ["L", "R"].map((side) => [`${side}.${part}`, axis, angle]);
const ARMS_DOWN = [
  ["L.arm", Z, -Math.PI / 2],
  ["R.arm", Z, Math.PI / 2],
];
const KNEELING = [
  ["Hips", X, 1.5],
  ...both("thigh", X, -2.2),
  ...both("shin", X, 1.4),
  ...ARMS_DOWN,
];
const RESTS = {
  "leaning a little": restingAs([["Spine1", X, 0.5]]),
  "bent double": restingAs([["Spine1", X, 1.57], ...ARMS_DOWN]),
  "bent sideways and twisted": restingAs([
    ["Spine2", Y, 0.7],
    ["Spine1", Z, 1.1],
  ]),
  crouching: restingAs(
    [
      ["Hips", X, 0.7],
      ...both("thigh", X, -2.2),
      ...both("shin", X, 2.1),
      ...both("foot", X, -0.6),
    ],
    [0, 0.5, 0],
  ),
  "lying on its back": restingAs([["Hips", X, -Math.PI / 2]], [0, 0.12, 0]),
  "on its head": restingAs(
    [
      ["Hips", Z, 2.8],
      ["Hips", Y, 0.9],
      ["L.thigh", X, 1],
    ],
    [0, 0.8, 0],
  ),
  "with its legs along its spine": restingAs(both("thigh", X, Math.PI)),
  "on all fours": restingAs(KNEELING, [0, 0.7, 0]),
};

describe("a rest pose changes nothing", () => {
  const target = humanoid({ naming: "unreal", droop: 0.7, roll: 3 }).skeleton;
  const motion = wander();
  const { clip: wanted, report: upright } = retargetClip(motion, target);

  test.each(Object.keys(RESTS))("in a source that rests %s", (name) => {
    for (const skeleton of [RESTS[name], unnamed(RESTS[name])]) {
      const { clip, report } = retargetClip({ ...motion, skeleton }, target);
      expect(worstGap(target, clip, wanted)).toBeLessThan(0.02);
      expect(report.maxTorsoError).toBeCloseTo(upright.maxTorsoError, 2);
    }
  });

  test.each(Object.keys(RESTS).slice(1))("in a target that rests %s", (name) => {
    const [made, own] = [RESTS[name], plain.skeleton].map(
      (each) => retargetClip(motion, each).clip,
    );
    const hold = plain.skeleton.names.map((_, row) =>
      track(row, "rotation", [0], RESTS[name].restPose.subarray(row * 12 + 4, row * 12 + 8)),
    );
    const whole = { ...made, tracks: [...hold, ...made.tracks] };
    expect(worstGap(plain.skeleton, whole, own)).toBeLessThan(0.04);
  });

  test("in a source with Z up", () => {
    const { names, parents, restPose } = RESTS["bent double"];
    const skeleton = {
      names: ["Scene", ...names],
      parents: Int32Array.of(-1, ...parents.map((row) => row + 1)),
      restPose: Float32Array.of(0, 0, 0, 0, ...about(X, Math.PI / 2), 1, 1, 1, 0, ...restPose),
    };
    const tracks = motion.clip.tracks.map((each) => ({ ...each, target: each.target + 1 }));
    const { clip } = retargetClip({ skeleton, clip: { ...motion.clip, tracks } }, target);
    expect(worstGap(target, clip, wanted)).toBeLessThan(0.02);
  });

  test("a source that only ever bends over bends its target over", () => {
    const still = { name: "still", duration: 1, tracks: [] };
    const { clip } = retargetClip({ skeleton: RESTS["bent double"], clip: still }, plain.skeleton);
    const [made, rest] = [poseAt({ ...plain, clip }, 0), new Pose(RESTS["bent double"])];
    for (const name of plain.skeleton.names)
      expect(pointOf(made, name).distanceTo(pointOf(rest, name))).toBeLessThan(0.02);
  });

  test("a target that is built with a stoop keeps it, and the report says so", () => {
    const { report } = retargetClip(wander(0), RESTS["leaning a little"]);
    expect(report.maxTorsoError).toBeGreaterThan(0.3);
  });

  corpusTest.each([300, 700, 1100, 1900, 2400])(
    "in real capture that rests in frame %d",
    async (frame) => {
      const real = parseBvh(await Bun.file(corpusPath("bvh/01_01.bvh")).bytes());
      const skeleton = { ...real.skeleton, restPose: poseAt(real, frame / 120).local };
      const { report } = retargetClip({ ...real, skeleton }, target);
      expect(report.maxTorsoError).toBeLessThan(10 * DEGREE);
      expect(report.meanDirectionError).toBeLessThan(5 * DEGREE);
    },
  );
});

test("sides that are named as an onlooker sees them are put right by the toes", () => {
  const names = plain.skeleton.names.map((name) =>
    name.replace(/Left|Right/, (side) => (side === "Left" ? "Right" : "Left")),
  );
  expect(guessBoneMap({ ...plain.skeleton, names }).leftHand).toBe(names[plain.rows["L.hand"]]);
});

describe("four legs", () => {
  test("an upright body with no names, whose long arms hang to the floor, has two", () => {
    const trunk = [
      FLOOR,
      ["Bip01 Pelvis", "Floor", [0, 1, 0]],
      ["Bip01 Spine", "Floor", [0, 1.08, 0]],
    ];
    const skeleton = bipedOn(trunk, "Bip01 Pelvis", [0.3, 0.15, 0]);
    const map = guessBoneMap(unnamed(skeleton));
    const named = [map.leftHand, map.rightFoot].map((name) => skeleton.names[name.slice(1)]);
    expect(named).toEqual(["Bip01 L Hand", "Bip01 R Foot"]);
  });

  test("a beast is refused if it has a tail, or no person's names", () => {
    const { names, parents, restPose } = RESTS["on all fours"];
    const tailed = {
      names: [...names, "Tail1"],
      parents: Int32Array.of(...parents, 0),
      restPose: Float32Array.of(...restPose, 0, -0.2, 0, 0, 0, 0, 0, 1, 1, 1, 1, 0),
    };
    for (const skeleton of [tailed, unnamed(RESTS["on all fours"])])
      expect(() => retargetClip(wander(), skeleton)).toThrow(/target.*four legs/);
  });

  corpusTest("a real fox is refused, with or without its names", async () => {
    using game = await emptyGame();
    const fox = await game.world.resource(Assets).loadModel(corpusPath("gltf/Fox.glb"));
    for (const skeleton of [fox.skeleton, unnamed(fox.skeleton)]) {
      expect(() => retargetClip(wander(), skeleton)).toThrow(/target.*four legs/);
      const galloping = {
        ...skeleton,
        restPose: poseAt({ skeleton, clip: fox.clips[2] }, 0.25).local,
      };
      expect(() => retargetClip(wander(), galloping)).toThrow("four legs");
      for (const clip of fox.clips)
        expect(() => retargetClip({ skeleton, clip }, plain.skeleton)).toThrow(/source.*four legs/);
    }
  });
});

corpusTest("a real Biped that rests in mid-stride gives and takes motion", async () => {
  using game = await emptyGame();
  const assets = game.world.resource(Assets);
  assets.provide("a.glb", new Blob([(await convertModel(corpusPath("collada/walk.dae"))).glb]));
  const { skeleton, clips } = await assets.loadModel("a.glb");
  const given = retargetClip({ skeleton, clip: clips[0] }, plain.skeleton).report;
  const taken = retargetClip(wander(), skeleton).report;
  expect([given.map.source.hips, taken.map.target.hips]).toEqual(["Hips", "Hips"]);
  expect(Math.max(given.maxTorsoError, taken.maxTorsoError)).toBeLessThan(12 * DEGREE);
  expect(Math.max(given.meanDirectionError, taken.meanDirectionError)).toBeLessThan(5 * DEGREE);
});

test.each(["Bip01", "Bip01 Pelvis", "Bip01 Spine"])(
  "rootMotion on %s follows a retargeted clip and an artist's, and the body stays whole",
  async (rootMotion) => {
    const biped = bipedOn(BIPED_TRUNK, "Bip01 Spine");
    const rest = new Pose(biped);
    const builder = new GltfBuilder();
    const nodes = [];
    for (const [row, name] of biped.names.entries()) {
      const parent = biped.parents[row];
      const offset = pointOf(rest, name);
      if (parent >= 0) offset.sub(pointOf(rest, biped.names[parent]));
      nodes.push(builder.node(name, nodes[parent]).setTranslation([...offset]));
    }
    const node = nodes[biped.names.indexOf(rootMotion)];
    const [x, y, z] = node.getTranslation();
    const values = [x, y, z, x, y, z + 3];
    builder.clip("Own", [{ node, path: "translation", times: [0, 2], values }]);
    using game = await emptyGame();
    const { world } = game;
    const figure = await spawnFile(game, builder.glb());
    const model = await world.resource(Assets).loadModel("test.glb");
    const tracks = [track(0, "position", [0, 2], [0, 1.03, 0, 0, 1.03, 3])];
    const motion = { skeleton: plain.skeleton, clip: { name: "Taken", duration: 2, tracks } };
    addClip(model, retargetClip(motion, model.skeleton, { scale: 1, keepContacts: false }).clip);

    for (const [round, clip] of ["Taken", "Own"].entries()) {
      world.remove(figure, GraphAnimator);
      world.add(figure, GraphAnimator({ graph: { states: { go: { clip } }, rootMotion } }));
      game.run(1);
      const travel = 1.5 * (round + 1);
      expectNear(getWorldPosition(world, figure), [0, 0, travel], 0.01);
      for (const joint of ["Bip01", "Bip01 Pelvis", "Bip01 Spine"]) {
        expect(getJointPosition(world, figure, joint)[2]).toBeCloseTo(travel, 1);
      }
    }
    expect(world.log.warnings).toEqual([]);
  },
);
