import { expect, test } from "bun:test";
import * as fc from "fast-check";
import {
  ChainIk,
  eulerFromQuat,
  getJointPosition,
  Model,
  Name,
  Pose,
  parseBvh,
  quatFromEuler,
  solveChain,
  solveLookAt,
  solveTwoBone,
  Transform,
} from "minamo";
import { Euler, Quaternion, Vector3 } from "three";
import { humanoid } from "../support/humanoids.ts";
import { emptyGame, expectNear } from "../support/scenes.ts";

const within = (most) =>
  fc.integer({ min: -1000, max: 1000 }).map((value) => (value / 1000) * most);
const triple = (most) => fc.tuple(within(most), within(most), within(most));
const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 3, numRuns });
const inThree = (angles, order) =>
  new Quaternion().setFromEuler(new Euler(...angles, order.toUpperCase()));

test.each(["xyz", "xzy", "yxz", "yzx", "zxy", "zyx"])(
  "Euler angles in %s agree with three.js, and come back near their base",
  (order) => {
    check(200, triple(9), fc.constantFrom(0, 1, -1), (angles, lock) => {
      if (lock) angles["xyz".indexOf(order[1])] = (lock * Math.PI) / 2;
      const turn = inThree(angles, order);
      expectNear(quatFromEuler(angles, order), turn.toArray(), 1e-9);
      expectNear(eulerFromQuat(turn.toArray(), order, angles), angles, 1e-5);
      expect(inThree(eulerFromQuat(turn.toArray(), order), order).angleTo(turn)).toBeLessThan(1e-5);
    });
  },
);

test("two bones reach what they can, with the elbow towards the pole", () => {
  const { skeleton, rows } = humanoid({ roll: 1, twist: true });
  const [root, middle, end] = ["L.arm", "L.forearm", "L.hand"].map((key) => rows[key]);
  check(300, triple(0.6), triple(2), (offset, pole) => {
    const pose = new Pose(skeleton);
    const [shoulder, reach] = [new Vector3(...pose.position(root)), new Vector3(...offset)];
    fc.pre(reach.length() > 0.05);
    solveTwoBone(pose, { root, middle, end, pole, target: [...shoulder.clone().add(reach)] });
    expectNear(pose.position(end), [...reach.clone().clampLength(0, 0.55).add(shoulder)], 1e-3);
    if (reach.length() > 0.54) return;
    const [elbow, side] = [pose.position(middle), pole].map((point) =>
      new Vector3(...point).sub(shoulder).projectOnPlane(reach),
    );
    expect(elbow.angleTo(side)).toBeLessThan(0.01);
  });
});

test("a look turns as far as it may", () => {
  const { skeleton, rows } = humanoid();
  for (const [maxAngle, expected] of [
    [3, Math.PI / 2],
    [0.5, 0.5],
  ]) {
    const pose = new Pose(skeleton);
    solveLookAt(pose, {
      joint: rows.Head,
      axis: [0, 0, 1],
      target: [9, pose.position(rows.Head)[1], 0],
      maxAngle,
      chainLength: 3,
    });
    const facing = new Vector3(0, 0, 1).applyQuaternion(
      new Quaternion(...pose.rotation(rows.Head)),
    );
    expectNear([...facing], [Math.sin(expected), 0, Math.cos(expected)], 1e-4);
  }
});

test("a chain never leaves its limits, and a stiff axis stays still", () => {
  const { skeleton, rows } = humanoid();
  const limit = { min: [-0.3, -1, -0.6], max: [0.3, 0.2, 0.9], stiffness: [1, 0, 0.5] };
  const keys = ["L.shoulder", "L.arm", "L.forearm"];
  const limits = Object.fromEntries(keys.map((key) => [skeleton.names[rows[key]], limit]));
  check(100, triple(2), (position) => {
    const pose = new Pose(skeleton);
    solveChain(pose, {
      root: rows[keys[0]],
      targets: [{ joint: rows["L.hand"], position }],
      limits,
    });
    for (const key of keys) {
      const { x, y, z } = new Euler().setFromQuaternion(
        new Quaternion(...pose.localRotation(rows[key])),
      );
      expectNear(
        [x, y, z],
        [0, Math.min(Math.max(y, -1), 0.2), Math.min(Math.max(z, -0.6), 0.9)],
        1e-5,
      );
    }
  });
});

test("a chain meets positions and directions that some pose meets", () => {
  const { skeleton, rows } = humanoid({ roll: 2 });
  check(30, fc.array(triple(0.7), { minLength: 5, maxLength: 5 }), (angles) => {
    const known = new Pose(skeleton);
    for (const [at, key] of ["Spine1", "L.arm", "L.forearm", "R.arm", "Head"].entries())
      known.rotate(rows[key], quatFromEuler(angles[at], "xyz"));
    const gaze = (pose) => [
      ...new Vector3(0, 0, 1).applyQuaternion(new Quaternion(...pose.rotation(rows.Head))),
    ];
    const hands = [rows["L.hand"], rows["R.hand"]].map((joint) => ({
      joint,
      position: known.position(joint),
    }));
    const pose = new Pose(skeleton);
    solveChain(pose, {
      root: rows.Spine1,
      targets: [...hands, { joint: rows.Head, axis: [0, 0, 1], direction: gaze(known) }],
    });
    for (const { joint, position } of hands) expectNear(pose.position(joint), position, 2e-3);
    expectNear(gaze(pose), gaze(known), 5e-3);
  });
});

/** Bones of the given lengths in one line from the origin. Joint `i` is named `j${i}`. */
function straightChain(direction, lengths) {
  const joints = [0, ...lengths].map(
    (length, row) =>
      `${row ? "JOINT" : "ROOT"} j${row} {\nOFFSET ${direction.map((part) => part * length).join(" ")}\nCHANNELS 3 Zrotation Xrotation Yrotation\n`,
  );
  const frame = "0 0 0 ".repeat(joints.length);
  const text = `HIERARCHY\n${joints.join("")}${"}\n".repeat(joints.length)}MOTION\nFrames: 1\nFrame Time: 1\n${frame}`;
  return parseBvh(new TextEncoder().encode(text)).skeleton;
}

const LINES = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0.6, -0.8, 0],
];
const reachFor = (pose, joint, position, limits) =>
  solveChain(pose, { root: 0, targets: [{ joint, position }], limits, runs: 1 });

test.each([[[0.5, 0.5]], [[0.7, 0.3]], [[0.5, 0, 0.5]], [[0.2, 0.2, 0.2, 0.2, 0.2]]])(
  "a straight chain of %j reaches along its own line, in front and behind, in one run",
  (lengths) => {
    for (const line of LINES) {
      for (const distance of [0.999, 0.97, 0.8, 0.45, -0.6, -1.5, 1, 2]) {
        const pose = new Pose(straightChain(line, lengths));
        const along = (metres) => line.map((part) => part * metres);
        reachFor(pose, lengths.length, along(distance));
        expectNear(pose.position(lengths.length), along(Math.max(-1, Math.min(distance, 1))), 5e-3);
      }
    }
  },
);

test("a straight hinge bends the one way that it may, by the law of cosines", () => {
  const skeleton = straightChain([0, -1, 0], [0.6, 0.4]);
  const hinge = fc.tuple(fc.constantFrom(0, 2), fc.constantFrom(1, -1));
  const offLine = fc.oneof(fc.constant([0, 0, 0]), triple(0.001), triple(1));
  check(200, hinge, offLine, within(0.28), ([axis, sign], [x, , z], change) => {
    const distance = 0.7 + change;
    const target = [...new Vector3(x, -1, z).setLength(distance)];
    const [min, max] = [Math.min, Math.max].map((end) => [0, 0, 0].with(axis, end(0, sign * 2.6)));
    const pose = new Pose(skeleton);
    reachFor(pose, 2, target, { j1: { min, max } });
    expectNear(pose.position(2), target, 1e-3);
    const bend = Math.acos((distance ** 2 - 0.6 ** 2 - 0.4 ** 2) / (2 * 0.6 * 0.4));
    expectNear(
      eulerFromQuat(pose.localRotation(1), "xyz"),
      [0, 0, 0].with(axis, sign * bend),
      0.01,
    );
  });
});

test("both solvers bend straight knees forwards and straight elbows back", () => {
  const { skeleton, rows } = humanoid({ roll: 1 });
  const limbs = { "arm forearm hand": -1, "thigh shin foot": 1 };
  for (const [side, [names, forwards]] of ["L", "R"].flatMap((side) =>
    Object.entries(limbs).map((limb) => [side, limb]),
  )) {
    const [root, middle, end] = names.split(" ").map((name) => rows[`${side}.${name}`]);
    const rest = new Pose(skeleton);
    const target = [
      ...new Vector3(...rest.position(root)).lerp(new Vector3(...rest.position(end)), 0.8),
    ];
    for (const solve of [
      (pose) => solveTwoBone(pose, { root, middle, end, target }),
      (pose) => solveTwoBone(pose, { root, middle, end, target, pole: target, hinge: [0, 0, 0] }),
      (pose) => solveChain(pose, { root, targets: [{ joint: end, position: target }], runs: 1 }),
    ]) {
      const pose = new Pose(skeleton);
      solve(pose);
      expectNear(pose.position(end), target, 1e-3);
      expect((pose.position(middle)[2] - rest.position(middle)[2]) * forwards).toBeGreaterThan(0.1);
    }
  }
});

test("one bone turns right round, for a position and for a direction", () => {
  for (const line of LINES) {
    const back = line.map((part) => -part);
    for (const target of [{ position: back }, { axis: line, direction: back }]) {
      const pose = new Pose(straightChain(line, [1]));
      solveChain(pose, { root: 0, targets: [{ joint: 1, ...target }], runs: 1 });
      const facing = new Vector3(...line).applyQuaternion(new Quaternion(...pose.rotation(1)));
      expectNear(target.position ? pose.position(1) : [...facing], back, 2e-3);
    }
  }
});

test("a ChainIk bends a straight leg, though another goal of its rig is wrong", async () => {
  using game = await emptyGame();
  const { world } = game;
  const rig = world.spawn(Model({ src: "keeper.glb" }));
  await game.app.ready();
  const [x, y, z] = getJointPosition(world, rig, "LeftFoot");
  const position = [x, y + 0.15, z];
  const goal = (name, joint) =>
    world.spawn(
      Name({ value: name }),
      Transform({ position }),
      ChainIk({ rig, joint, root: "LeftUpLeg" }),
    );
  goal("Right", "LeftFoot");
  goal("Wrong", "LeftFot");
  game.step(1);
  expectNear(getJointPosition(world, rig, "LeftFoot"), position, 1e-3);
  expect(world.log.errors).toEqual([expect.stringMatching(/^The ChainIk of entity \d+ "Wrong"/)]);
});
