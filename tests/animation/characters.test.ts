import { expect, test } from "bun:test";
import { join } from "node:path";
import * as minamo from "minamo";
import { Vector3 } from "three";
import { emptyGame, expectNear, ROOT, spawnFile } from "../support/scenes.ts";

const { Biped, getWorldPosition, Ground, Parent, Socket, Transform } = minamo;

async function keeper(...components) {
  const game = await emptyGame();
  const { world } = game;
  const rig = await spawnFile(
    game,
    Bun.file(join(ROOT, "examples/public/keeper.glb")).bytes(),
    ...components,
  );
  return { game, world, rig, jointAt: (name) => minamo.getJointPosition(world, rig, name) };
}

test.each([
  ["TwoBoneIk", minamo.TwoBoneIk, {}],
  ["ChainIk", minamo.ChainIk, { root: "Spine" }],
])("%s takes a hand, and what it holds, to a goal in the world", async (_, type, settings) => {
  const placed = Transform({ position: [5, 0, 0], rotation: [0, 1, 0, 0], scale: [2, 2, 2] });
  const { game, world, rig, jointAt } = await keeper(placed, minamo.Animator({ clip: "Walk" }));
  game.run(0.3);
  const free = jointAt("LeftHand");
  const position = new Vector3(...jointAt("LeftArm")).add(new Vector3(0, -0.1, -0.45)).toArray();
  const goal = world.spawn(type({ rig, joint: "LeftHand", ...settings }), Transform({ position }));
  const held = world.spawn(Parent({ entity: rig }), Socket({ joint: "LeftHand" }));
  expectNear(getWorldPosition(world, held), position, 2e-3);
  world.set(goal, type, { weight: 0 });
  expectNear(jointAt("LeftHand"), free, 1e-5);
  world.destroy(goal);
  expectNear(jointAt("LeftHand"), free, 1e-5);
});

test("a head can look at something in its own hand", async () => {
  const { game, world, rig, jointAt } = await keeper(minamo.Animator({ clip: "Wave" }));
  world.spawn(
    Parent({ entity: rig }),
    Socket({ joint: "RightHand" }),
    minamo.LookAtIk({ rig, joint: "Head", maxAngle: 3 }),
  );
  const nose = world.spawn(
    Parent({ entity: rig }),
    Socket({ joint: "Head" }),
    Transform({ position: [0, 0, 1] }),
  );
  game.run(0.2);
  const [gaze, hand] = [getWorldPosition(world, nose), jointAt("RightHand")].map((point) =>
    new Vector3(...point).sub(new Vector3(...jointAt("Head"))),
  );
  expect(gaze.angleTo(hand)).toBeLessThan(1e-3);
});

test("a biped turns to its velocity, reaches it, and stops", async () => {
  const { game, world, rig } = await keeper(Biped({ velocity: [-2, 0, 0] }));
  game.run(2);
  const [before] = getWorldPosition(world, rig);
  game.run(1);
  expect(getWorldPosition(world, rig)[0] - before).toBeCloseTo(-2, 3);
  expectNear(minamo.getWorldMatrix(world, rig).subarray(8, 11), [-1, 0, 0], 1e-3);
  world.set(rig, Biped, { velocity: [0, 0, 0] });
  game.run(1);
  expect(world.get(rig, Biped).speed).toBe(0);
});

test.each([
  ["a slope", ([x]) => x * 0.4],
  ["a step", ([x]) => (x > 0 ? 0.15 : 0)],
])("standing across %s, each foot is on its own ground", async (_, heightAt) => {
  const { game, world, jointAt } = await keeper(Biped());
  const ankleHeight = jointAt("LeftFoot")[1];
  world.resource(Ground).query = (point) => ({ height: heightAt(point) });
  game.run(2);
  for (const foot of ["LeftFoot", "RightFoot"].map(jointAt))
    expect(foot[1] - heightAt(foot)).toBeCloseTo(ankleHeight, 2);
});

test.each([0.5, 1])("walking uphill at %p m/s, a foot that is down stays put", async (speed) => {
  const { game, world, jointAt } = await keeper(Biped({ velocity: [0, 0, speed] }));
  const ankleHeight = jointAt("LeftFoot")[1];
  world.resource(Ground).query = ([, , z]) => ({ height: z * 0.25 });
  game.run(1);
  const slides = [];
  let landing = null;
  for (let step = 0; step < 180; step++) {
    game.run(1 / 60);
    const [x, y, z] = jointAt("LeftFoot");
    const clearance = y - z * 0.25 - ankleHeight;
    expect(clearance).toBeGreaterThan(-0.03);
    landing = clearance < 0.01 ? (landing ?? [x, z]) : undefined;
    if (landing) slides.push(Math.hypot(x - landing[0], z - landing[1]));
  }
  expect(slides.length).toBeGreaterThan(30);
  expect(Math.max(...slides)).toBeLessThan(0.02);
});

test("after a run, and after a teleport, the feet come back under the body", async () => {
  const { game, world, rig, jointAt } = await keeper(Biped({ velocity: [0, 0, 3] }));
  game.run(1.3);
  world.set(rig, Biped, { velocity: [0, 0, 0] });
  for (const seconds of [3, 0.05]) {
    game.run(seconds);
    const [x, , z] = getWorldPosition(world, rig);
    expectNear(
      [...jointAt("LeftFoot"), ...jointAt("RightFoot")],
      [x + 0.1, 0.1, z, x - 0.1, 0.1, z],
      0.03,
    );
    world.set(rig, Transform, { position: [50, 0, 0] });
  }
});

test("the weight view is red where a joint rules, and can be undone", async () => {
  const { game, world, rig, jointAt } = await keeper();
  const [, y] = jointAt("Head");
  world.spawn(
    minamo.Camera({ projection: "orthographic", height: 0.05 }),
    minamo.lookFrom([0, y + 0.1, -3], [0, y + 0.1, 0]),
  );
  const centre = async () => (await game.capture({ width: 3, height: 3 })).pixel(1, 1);
  const plain = await centre();
  for (const [joint, channel] of [
    ["Head", 0],
    ["Hips", 2],
  ]) {
    const undo = minamo.showSkinning(world, rig, joint);
    const pixel = await centre();
    expect(pixel[channel] - pixel[2 - channel]).toBeGreaterThan(150);
    undo();
  }
  expect(await centre()).toEqual(plain);
  game.dispose();
});
