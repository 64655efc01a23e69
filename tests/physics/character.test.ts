import { expect, test } from "bun:test";
import {
  Biped,
  getJointPosition,
  getWorldPosition,
  Mesh,
  Model,
  Parent,
  Random,
  Transform,
} from "minamo";
import { CharacterController, Collider, jump, RigidBody } from "minamo/physics";
import { addBlock, addWalker, contactLog, physicsGame } from "../support/physics.ts";
import { expectNear, range } from "../support/scenes.ts";

/** It rises from the floor at x = 2. */
function addRamp(world, degrees) {
  const half = (degrees * Math.PI) / 360;
  const rotation = [0, 0, Math.sin(half), Math.cos(half)];
  const slab = Collider({ size: [20, 1, 10], offset: [10, -0.5, 0] });
  return world.spawn(Transform({ position: [2, 0, 0], rotation }), slab);
}

/** Runs, and counts the steps in which the character was off the ground. */
function airborneSteps(game, walker, steps) {
  return range(steps).filter(() => {
    game.step();
    return !game.world.get(walker, CharacterController).grounded;
  }).length;
}

test("it walks at the speed asked for, and slides along a wall", async () => {
  using game = await physicsGame();
  addBlock(game.world, [3, 1, 0], [2, 2, 50]);
  const walker = addWalker(game.world, [2, 0, 2]);
  game.run(1.5);
  const [, , from] = game.positionOf(walker);
  expect(airborneSteps(game, walker, 60)).toBe(0);
  expectNear(game.positionOf(walker), [1.7, 0, from + 2], 0.03);
});

test("it keeps to a slope of 35° up and down, and stands still on it", async () => {
  using game = await physicsGame();
  addRamp(game.world, 35);
  const walker = addWalker(game.world, [4, 0, 0]);
  game.step(2);
  expect(airborneSteps(game, walker, 120)).toBe(0);
  game.world.set(walker, CharacterController, { move: [0, 0, 0] });
  game.run(0.5);
  const stop = game.positionOf(walker);
  expect(stop[0]).toBeGreaterThan(7.5);
  expect(stop[1] - (stop[0] - 2) * Math.tan((35 * Math.PI) / 180)).toBeWithin(0, 0.08);
  game.run(3);
  expectNear(game.positionOf(walker), stop, 0.005);
  game.world.set(walker, CharacterController, { move: [-6, 0, 0] });
  expect(airborneSteps(game, walker, 120)).toBe(0);
});

test("it cannot walk or jump up a slope of 60°", async () => {
  using game = await physicsGame();
  addRamp(game.world, 60);
  const walker = addWalker(game.world, [4, 0, 0]);
  game.run(3);
  expect(game.positionOf(walker)[1]).toBeLessThan(0.05);
  for (let step = 0; step < 300; step++) {
    jump(game.world, walker);
    game.step();
    expect(game.positionOf(walker)[1]).toBeLessThan(1.3);
  }
});

test.each([0.4, 2, 6])(
  "at %d m/s it takes stairs both ways, but not a tall step",
  async (speed) => {
    using game = await physicsGame();
    for (const step of range(5))
      addBlock(game.world, [4 + step * 0.35, 0.15 + step * 0.3, 0], [6, 0.3, 4]);
    addBlock(game.world, [5.5, 1.75, 0], [3, 0.5, 4]);
    const walker = addWalker(game.world, [speed, 0, 0]);
    game.step(2);
    expect(airborneSteps(game, walker, 60 * Math.ceil(6 / speed))).toBe(0);
    expectNear(game.positionOf(walker), [3.69, 1.5, 0], 0.03);
    game.world.set(walker, CharacterController, { move: [-speed, 0, 0] });
    expect(airborneSteps(game, walker, 60 * Math.ceil(6 / speed))).toBeLessThan(speed > 5 ? 30 : 1);
    expect(game.positionOf(walker)[1]).toBeCloseTo(0, 1);
  },
);

test.each([
  [0.3, 0],
  [0.5, 0],
  [0.3, 0.15],
])(
  "with radius %d, it climbs a ledge that leans by %d only up to stepHeight",
  async (radius, lean) => {
    const climbs = [];
    for (const height of [0.35, 0.4, 0.45, 0.6]) {
      using game = await physicsGame();
      const { world } = game;
      const positions = [-25, 25].flatMap((z) =>
        [
          [0, 0, z],
          [lean * height, height, z],
          [25, 0, z],
          [25, height, z],
        ].flat(),
      );
      const mesh = new Mesh({ positions, indices: [0, 1, 2] });
      world.spawn(Collider({ shape: "convex", mesh }));
      // Where in a stride it meets the ledge matters, so each starts a little farther back.
      const walkers = range(30).map((lane) =>
        world.spawn(
          CharacterController({ radius, move: [[3, 5, 8][lane % 3], 0, 0] }),
          Transform({ position: [-1.5 - lane * 0.005, 0, lane * 1.5 - 22] }),
        ),
      );
      game.run(1.5);
      climbs.push(walkers.filter((walker) => game.positionOf(walker)[1] > 0.1).length);
    }
    expect(climbs).toEqual([30, 0, 0, 0]);
  },
);

test("a wall that it brushes is not the ground that a step is measured from", async () => {
  for (const approach of range(20)) {
    using game = await physicsGame();
    addBlock(game.world, [23 + approach * 0.01, 0.3, 0], [40, 0.6, 4]);
    const walker = addWalker(game.world, [5, 0, 0]);
    game.step(100);
    expect(game.positionOf(walker)[1]).toBeLessThan(0.02);
  }
});

test("a jump reaches jumpHeight, cannot be repeated in the air, and ends at a ceiling", async () => {
  using game = await physicsGame();
  addBlock(game.world, [10, 2.8, 0], [2, 1, 2]);
  const walkers = [0, 10].map((x) => addWalker(game.world, [0, 0, 0], [x, 0, 0]));
  game.step(3);
  const peaks = [0, 0];
  for (let step = 0; step < 90; step++) {
    for (const walker of step === 0 || step === 8 ? walkers : []) jump(game.world, walker);
    game.step();
    for (const index of [0, 1])
      peaks[index] = Math.max(peaks[index], game.positionOf(walkers[index])[1]);
  }
  expectNear(peaks, [1.1, 0.48], 0.03);
});

test.each([
  [1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
])("it rides a platform that moves by %d, %d, %d", async (...velocity) => {
  using game = await physicsGame({ floor: false });
  const platform = addBlock(game.world, [0, -0.5, 0], [2, 1, 2], RigidBody({ type: "kinematic" }));
  const walker = addWalker(game.world, [0, 0, 0]);
  game.step(3);
  game.world.set(platform, RigidBody, { velocity });
  expect(airborneSteps(game, walker, 180)).toBe(0);
  expectNear(
    game.positionOf(walker),
    velocity.map((speed) => speed * 3),
    0.04,
  );
});

test.each([
  [[1, 0, 0], 0, [5, 0, 0]],
  [[0, 1, 0], 0, [2, 3, 0]],
  [[0, -1, 0], 0, [2, -3, 0]],
  [[0, 0, 0], Math.PI / 6, [0, 0, -2]],
])(
  "as the child of a platform that moves by %j and turns by %d, it keeps its place",
  async (velocity, turn, end) => {
    using game = await physicsGame({ floor: false });
    const { world } = game;
    const boat = addBlock(world, [0, -0.5, 0], [20, 1, 20], RigidBody({ type: "kinematic" }));
    const walker = addWalker(world, [0, 0, 0], [2, 0.5, 0], Parent({ entity: boat }));
    game.step(3);
    world.set(boat, RigidBody, { velocity, angularVelocity: [0, turn, 0] });
    expect(airborneSteps(game, walker, 180)).toBe(0);
    expectNear(getWorldPosition(world, walker), end, 0.04);
  },
);

test.each([
  ["kinematic", 0.6],
  ["kinematic", 0.4],
  ["bodiless", 0.4],
])("it ignores a %s crate that it carries %d m ahead, until it lets go", async (kind, ahead) => {
  using game = await physicsGame();
  const { world } = game;
  const { summary, Listener } = contactLog();
  const wall = addBlock(world, [6.5, 1, 0], [1, 2, 4]);
  const walker = addWalker(world, [4, 0, 0], [0, 0, 0], Listener());
  const hand = world.spawn(Parent({ entity: walker }));
  const crate = addBlock(world, [ahead, 1, 0], [0.5, 0.5, 0.5], Parent({ entity: hand }));
  if (kind === "kinematic") world.add(crate, RigidBody({ type: "kinematic" }));
  game.run(2);
  expectNear(game.positionOf(walker), [5.7, 0, 0], 0.03);
  expect(summary()).toEqual([
    ["collisionEnter", game.floor],
    ["collisionEnter", wall],
  ]);
  world.remove(crate, Parent);
  world.set(walker, CharacterController, { move: [-4, 0, 0] });
  game.run(2);
  expect(game.positionOf(walker)[0] - (ahead + 0.25 + 0.3)).toBeWithin(0, 0.03);
});

test("it pushes a light crate, and not a heavy one", async () => {
  using game = await physicsGame();
  const crates = [10, 2000].map((mass, lane) => {
    addWalker(game.world, [2, 0, 0], [0, 0, lane * 5]);
    return addBlock(game.world, [2, 0.5, lane * 5], [1, 1, 1], RigidBody({ mass }));
  });
  game.run(3);
  expect(game.positionOf(crates[0])[0]).toBeGreaterThan(5);
  expect(game.positionOf(crates[1])[0]).toBeCloseTo(2, 1);
});

test("it sets off triggers, and hears of the walls that it meets", async () => {
  using game = await physicsGame();
  const { summary, Listener } = contactLog();
  const gate = addBlock(game.world, [2, 1, 0], [0.5, 1, 2], Collider({ trigger: true }));
  const wall = addBlock(game.world, [5, 1, 0], [1, 2, 2]);
  addWalker(game.world, [3, 0, 0], [0, 0, 0], Listener());
  game.run(3);
  expect(summary()).toEqual([
    ["collisionEnter", game.floor],
    ["triggerEnter", gate],
    ["triggerExit", gate],
    ["collisionEnter", wall],
  ]);
});

test("running at random over rough ground, it never falls through or sticks", async () => {
  using game = await physicsGame({ floor: false });
  const random = new Random(8);
  const heights = range(21).map(() => range(21).map(() => random.range(0, 0.5)));
  game.world.spawn(Collider({ shape: "heightField", heights }));
  for (const [x, z] of range(30).map(() => [random.range(-8, 8), random.range(1, 8)])) {
    const angle = random.range(0, 3);
    const turned = Transform({ rotation: [0, Math.sin(angle), 0, Math.cos(angle)] });
    addBlock(game.world, [x, 0, z], [1.5, random.range(0.6, 3), 0.5], turned);
  }
  const walker = addWalker(game.world, [0, 0, 0], [0, 1, -2]);
  let stillLegs = 0;
  for (let leg = 0; leg < 200; leg++) {
    const [x, , z] = game.positionOf(walker);
    const [right, back] = [random.range(-8, 8) - x, random.range(-8, 8) - z];
    const move = [right, 0, back].map((part) => (part * 5) / Math.max(5, Math.hypot(right, back)));
    game.world.set(walker, CharacterController, { move });
    if (leg % 3 === 0) jump(game.world, walker);
    game.run(0.6);
    const now = game.positionOf(walker);
    expect(now[1]).toBeWithin(-0.01, 3);
    stillLegs = Math.hypot(now[0] - x, now[2] - z) < 0.05 ? stillLegs + 1 : 0;
    expect(stillLegs).toBeLessThan(6);
  }
});

test("it drives a Biped, whose feet find the colliders", async () => {
  using game = await physicsGame();
  const { world } = game;
  addRamp(world, 15);
  const body = [Model({ src: "keeper.glb" }), Biped()];
  const walker = addWalker(world, [1.2, 0, 0], [0, 0, 0], ...body);
  await game.app.ready();
  game.run(4);
  expectNear(world.get(walker, Transform).rotation, [0, Math.SQRT1_2, 0, Math.SQRT1_2], 0.01);
  expect(game.positionOf(walker)[0]).toBeCloseTo(4.78, 1);
  const strides = [];
  for (let step = 0; step < 60; step++) {
    game.step();
    const [left, right] = ["LeftFoot", "RightFoot"].map((foot) =>
      getJointPosition(world, walker, foot),
    );
    const heights = [left, right].map(([x, y]) => y - (x - 2) * Math.tan(Math.PI / 12));
    expect(Math.min(...heights)).toBeWithin(0, 0.17);
    strides.push(left[0] - right[0]);
  }
  expect(Math.max(...strides) - Math.min(...strides)).toBeGreaterThan(0.5);
});

test("a Biped moves itself again once its controller is removed", async () => {
  using game = await physicsGame();
  const { world } = game;
  const walker = addWalker(world, [2, 0, 0], [0, 3, 0], Model({ src: "keeper.glb" }), Biped());
  await game.app.ready();
  game.step(5);
  world.remove(walker, CharacterController);
  expect(world.get(walker, Biped)).toMatchObject({ movesItself: true, airborne: false });
});
