import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { eulerFromQuat, Pose, quatFromEuler, solveChain, solveLookAt, solveTwoBone } from "minamo";
import { Euler, Quaternion, Vector3 } from "three";
import { humanoid } from "../support/humanoids.ts";
import { expectNear } from "../support/scenes.ts";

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
