import { expect, test } from "bun:test";
import {
  getWorldMatrix,
  getWorldPosition,
  loadGame,
  Parent,
  saveGame,
  setParent,
  Transform,
  teleport,
  translate,
  vec3,
} from "minamo";
import { CharacterController, Collider, jump, RigidBody } from "minamo/physics";
import { aboutZ, addBlock, addWalker, physicsGame } from "../support/physics.ts";
import { expectNear } from "../support/scenes.ts";

const STILL = [0, 0, 0];

/** A deck whose top is y = 0, and a rider that has settled on it. */
async function rideGame(body = [RigidBody({ type: "kinematic" })], start = [2, 0, 0]) {
  const game = await physicsGame({ floor: false });
  const { world } = game;
  const deck = addBlock(world, [0, -0.1, 0], [8, 0.2, 8], ...body);
  const rider = addWalker(world, STILL, start);
  game.step(3);
  const offset = (entity = rider) =>
    vec3.subtract(getWorldPosition(world, entity), getWorldPosition(world, deck));
  return Object.assign(game, { deck, rider, offset });
}

const headingOf = (world, entity) => {
  const matrix = getWorldMatrix(world, entity);
  return Math.atan2(matrix[8], matrix[10]);
};

test.each([
  [0, 30, 0],
  [0, -30, 0],
  [40, 0, 0],
  [5, 7, -3],
])("at %d, %d, %d m/s, riders keep their places in every step", async (...velocity) => {
  using game = await rideGame();
  const neighbour = addWalker(game.world, STILL, [2.62, 0, 0]);
  game.step(3);
  for (const sign of [1, -1, 0]) {
    game.world.set(game.deck, RigidBody, { velocity: vec3.scale(velocity, sign) });
    for (let step = 0; step < 20; step++) {
      game.step();
      expectNear([...game.offset(), ...game.offset(neighbour)], [2, 0.1, 0, 2.62, 0.1, 0], 2e-3);
    }
  }
});

test.each([
  ["no body", []],
  ["a kinematic body", [RigidBody({ type: "kinematic" })]],
  ["a static body", [RigidBody({ type: "static" })]],
])("a platform with %s carries it when a system moves that", async (_, body) => {
  using game = await rideGame(body);
  game.app.addSystem({
    name: "sway",
    run: (world) => translate(world, game.deck, Math.cos(world.time.elapsed * 5) / 9, 0.05, 0),
  });
  game.run(1);
  expectNear(game.offset(), [2, 0.1, 0], 2e-3);
});

test("a dynamic raft carries it", async () => {
  using game = await rideGame([RigidBody({ mass: 400, gravityScale: 0 })]);
  game.world.set(game.deck, RigidBody, { velocity: [3, 0.5, 0] });
  game.run(1);
  expectNear(game.offset(), [2, 0.1, 0], 0.01);
  expectNear(game.positionOf(game.deck), [3, 0.4, 0], 0.05);
});

test.each(["beside it", "its child", "its sibling"])(
  "a turntable takes it round and turns it, once, as %s",
  async (kin) => {
    using game = await rideGame();
    const { world, deck, rider } = game;
    const hub = kin === "its sibling" ? world.spawn(RigidBody({ type: "kinematic" })) : deck;
    if (kin === "its sibling") world.add(deck, Parent({ entity: hub }));
    if (kin !== "beside it") setParent(world, rider, hub, { keepWorldPose: true });
    game.step(2);
    world.set(hub, RigidBody, { angularVelocity: [0, 1, 0], velocity: [1, 1, 0] });
    game.run(2);
    expectNear(game.offset(), [2 * Math.cos(2), 0.1, -2 * Math.sin(2)], 5e-3);
    expect(headingOf(world, rider)).toBeCloseTo(2, 2);
  },
);

test.each([
  [[6, 0, 0], 0],
  [[0, 9, 0], 0],
  [[2, -9, 0], 0],
  [[0, 0, 0], 1.5],
])(
  "at %j m/s and %d rad/s, a jump rises by jumpHeight and lands where it left",
  async (velocity, turn) => {
    for (const isChild of [false, true]) {
      using game = await rideGame();
      const { world, deck, rider } = game;
      if (isChild) setParent(world, rider, deck, { keepWorldPose: true });
      world.set(deck, RigidBody, { velocity, angularVelocity: [0, turn, 0] });
      game.step(10);
      jump(world, rider);
      game.step(20);
      expect(game.offset()[1]).toBeCloseTo(1.2, 2);
      game.step(30);
      expect(world.get(rider, CharacterController).grounded).toBe(true);
      expectNear(game.offset(), [2 * Math.cos(turn), 0.1, -2 * Math.sin(turn)], 0.01);
    }
  },
);

test("off the edge it keeps the platform's speed, until it lands", async () => {
  using game = await rideGame(undefined, [0, 0, 3.5]);
  const { world, deck, rider } = game;
  addBlock(world, [0, -5.5, 0], [60, 1, 60]);
  world.set(deck, RigidBody, { velocity: [4, 0, 0] });
  world.set(rider, CharacterController, { move: [0, 0, 3] });
  game.run(0.8);
  expect(game.offset()[1]).toBeLessThan(-1);
  expect(game.offset()[0]).toBeCloseTo(0, 2);
  game.run(0.6);
  const [landed] = game.positionOf(rider);
  game.run(0.5);
  expect(game.positionOf(rider)[0]).toBeCloseTo(landed, 3);
});

test("a beam sweeps it off, and a platform that is teleported leaves it behind", async () => {
  using game = await rideGame();
  const { world, deck, rider } = game;
  addBlock(world, [3.5, 1, 0], [1, 1, 9]);
  world.set(deck, RigidBody, { velocity: [2, 0, 0] });
  game.run(1);
  expectNear(game.positionOf(rider), [2.685, 0, 0], 0.005);
  world.set(deck, RigidBody, { velocity: STILL });
  teleport(world, deck, 2, -0.1, 30);
  game.run(0.5);
  expectNear(game.positionOf(rider), [2.685, -9.81 * (29 / 60) ** 2, 0], 0.01);
});

test("a game that moves a bodiless platform and its rider alike is not carried twice", async () => {
  using game = await rideGame([]);
  game.app.addSystem({
    name: "ferry",
    run(world) {
      for (const entity of [game.deck, game.rider]) translate(world, entity, 0.05, 0, 0);
    },
  });
  game.run(1);
  expectNear(game.offset(), [2, 0.1, 0], 2e-3);
});

test("a game that is saved on a moving platform goes on as it would have", async () => {
  using game = await rideGame();
  const { world, deck, rider } = game;
  world.set(deck, RigidBody, { velocity: [6, 2, 0] });
  for (const isJumping of [false, true]) {
    if (isJumping) jump(world, rider);
    game.step(10);
    await saveGame(world, "ride");
    await loadGame(world, "ride");
    game.run(1);
    expectNear(game.offset(), [2, 0.1, 0], 5e-3);
  }
});

test("a jump follows a platform that turns back, but not one that falls away", async () => {
  using game = await rideGame();
  const { world, deck, rider } = game;
  world.set(deck, RigidBody, { velocity: [5, 0, 0] });
  game.step(5);
  jump(world, rider);
  game.step(2);
  world.set(deck, RigidBody, { velocity: [-5, -3, 0] });
  game.step(18);
  expect(game.positionOf(rider)[1]).toBeCloseTo(1.1, 2);
  game.run(1);
  expectNear(game.offset(), [2, 0.1, 0], 0.01);
});

test.each([30, 144])(
  "a ferry that is moved in each of %d frames a second has an even speed",
  async (rate) => {
    for (const wait of [0, 1, 2]) {
      using game = await rideGame();
      const { world, deck, rider } = game;
      const sail = () => translate(world, deck, 4 / rate, 0, 0);
      game.app.addSystem({ name: "sail", phase: "frame", run: sail });
      const play = (frames) => {
        for (let frame = 0; frame < frames; frame++) game.app.update(1 / rate);
      };
      play(rate / 2 + wait);
      expect(world.get(rider, CharacterController).platformVelocity[0]).toBeWithin(3.6, 4.4);
      jump(world, rider);
      play(rate);
      expectNear(game.offset(), [2, 0.1, 0], 0.15);
    }
  },
);

test.each([
  ["moved", { position: [3, -0.1, 0] }],
  ["swung open", { rotation: aboutZ(-Math.PI / 2) }],
  ["shrunk", { scale: [0.01, 0.01, 0.01] }],
])("scenery that is %s at a stroke neither drags nor launches it", async (_, change) => {
  using game = await rideGame([]);
  jump(game.world, game.rider);
  game.world.set(game.deck, Transform, change);
  game.step(20);
  expectNear(game.positionOf(game.rider), [2, 1.1, 0], 0.01);
});

test("debris underfoot is no platform", async () => {
  using game = await physicsGame();
  const { world } = game;
  for (const x of [1, 2, 3]) {
    const ball = Collider({ shape: "sphere", radius: 0.1 });
    world.spawn(ball, RigidBody({ mass: 0.2 }), Transform({ position: [x, 0.1, 0] }));
  }
  const walker = addWalker(world, [4, 0, 0]);
  for (let step = 0; step < 60; step++) {
    const [before] = game.positionOf(walker);
    game.step();
    expect((game.positionOf(walker)[0] - before) * 60).toBeLessThan(5);
  }
  expect(headingOf(world, walker)).toBe(0);
});
