import { expect, test } from "bun:test";
import { getWorldPosition, Name, Parent, Transform, teleport, vec3 } from "minamo";
import {
  applyForce,
  applyImpulse,
  CharacterController,
  Collider,
  Gravity,
  RigidBody,
} from "minamo/physics";
import { aboutZ, addBlock, addWalker, physicsGame } from "../support/physics.ts";
import { expectNear } from "../support/scenes.ts";

const FREE = { gravityScale: 0, angularDamping: 0 };
const addBall = (world, body, radius = 0.5, position = [0, 0, 0]) =>
  world.spawn(Transform({ position }), RigidBody(body), Collider({ shape: "sphere", radius }));

test.each([0.02, 900, 30_000])("a free body keeps %d m/s", async (speed) => {
  using game = await physicsGame({ floor: false });
  const ball = addBall(game.world, { ...FREE, velocity: [speed, 0, 0] });
  game.run(3);
  expect(game.positionOf(ball)[0] / speed).toBeCloseTo(3, 3);
  expect(game.world.log.warnings).toEqual([]);
});

test.each([0.02, 60, 2000])("a free body keeps %d rad/s", async (spin) => {
  using game = await physicsGame({ floor: false });
  const ball = addBall(game.world, { ...FREE, angularVelocity: [0, spin, 0] });
  game.run(1);
  expect(game.world.get(ball, RigidBody).angularVelocity[1] / spin).toBeCloseTo(1, 3);
  expect(game.world.log.warnings).toEqual([]);
});

test("a sliding marble comes to roll at five sevenths of its speed", async () => {
  using game = await physicsGame();
  const marble = addBall(
    game.world,
    { velocity: [7, 0, 0], angularDamping: 0 },
    0.02,
    [0, 0.02, 0],
  );
  game.run(1);
  expect(game.world.get(marble, RigidBody).velocity[0]).toBeWithin(4.9, 5.1);
});

test("a fast spin elsewhere does not change how a platform or a throw moves", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  addBall(world, { ...FREE, angularVelocity: [0, 300, 0] }, 0.5, [0, 0, 20]);
  const thrown = addBall(world, { velocity: [3, 8, 0] }, 0.5, [0, 0, 10]);
  const lift = RigidBody({ type: "kinematic", velocity: [0, 2, 0] });
  addBlock(world, [0, -0.5, 0], [4, 1, 4], lift);
  const crate = addBlock(world, [0, 0.5, 0], [1, 1, 1], RigidBody({ velocity: [0, 2, 0] }));
  game.run(1);
  expectNear(game.positionOf(thrown), [3, 8 - 9.81 / 2, 10], 0.02);
  expectNear(game.positionOf(crate), [0, 2.5, 0], 0.01);
});

test("the limits that remain are warned of", async () => {
  using game = await physicsGame({ floor: false });
  addBall(game.world, { velocity: [1e6, 0, 0] });
  addBall(game.world, { angularVelocity: [1e5, 0, 0] }, 0.5, [0, 9, 0]);
  game.step();
  expect(game.world.log.warnings).toEqual([
    expect.stringContaining("100000 m/s"),
    expect.stringContaining("3015 rad/s"),
  ]);
});

test("a fast continuous bullet stops at a thin wall", async () => {
  using game = await physicsGame({ floor: false });
  addBlock(game.world, [50, 0, 0], [0.05, 9, 9]);
  const bullet = addBall(game.world, { ...FREE, velocity: [1200, 0, 0], continuous: true }, 0.01);
  game.step(10);
  expect(game.positionOf(bullet)[0]).toBeWithin(49.9, 50);
});

test("a character falls ever faster", async () => {
  using game = await physicsGame({ floor: false });
  const walker = addWalker(game.world, [0, 0, 0]);
  game.run(5);
  expect(game.positionOf(walker)[1]).toBeCloseTo(-9.81 * 25, 1);
});

test("a force acts through the step, as gravity does, and then ends", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  const hovering = addBall(world, { mass: 2 });
  const pushed = addBall(world, { ...FREE, mass: 2 }, 0.5, [0, 0, 5]);
  const falling = addBall(world, {}, 0.5, [0, 0, 10]);
  for (let step = 0; step < 300; step++) {
    applyForce(world, hovering, [0, 2 * 9.81, 0]);
    applyForce(world, hovering, vec3.scale(world.get(hovering, RigidBody).velocity, -5));
    applyForce(world, pushed, [0, -2 * 9.81, 0]);
    game.step();
  }
  expectNear(game.positionOf(hovering), [0, 0, 0], 1e-3);
  expect(game.positionOf(pushed)[1]).toBeCloseTo(game.positionOf(falling)[1], 2);
  game.run(1);
  expect(world.get(pushed, RigidBody).velocity[1]).toBeCloseTo(-5 * 9.81, 2);
});

test.each([false, true])(
  "just after a move (paused: %p), a push has the right lever",
  async (isPaused) => {
    using game = await physicsGame({ floor: false });
    const { world } = game;
    const [kicked, pushed] = [0, 5].map((z) =>
      addBlock(world, [0, 0, z], [3, 1, 1], RigidBody(FREE)),
    );
    game.step();
    if (isPaused) world.time.scale = 0;
    teleport(world, kicked, 100, 0, 0);
    teleport(world, pushed, 100, 0, 5);
    for (const bar of [kicked, pushed])
      world.set(bar, Transform, { rotation: aboutZ(Math.PI / 2) });
    if (isPaused) game.step(2);
    applyImpulse(world, kicked, [0, 0, 1], [100, 1, 0]);
    applyForce(world, pushed, [0, 0, 60], [100, 1, 5]);
    world.time.scale = 1;
    game.step();
    for (const bar of [kicked, pushed]) {
      const { velocity, angularVelocity } = world.get(bar, RigidBody);
      expectNear([...velocity, ...angularVelocity], [0, 0, 1, 12 / (9 + 1), 0, 0], 1e-2);
    }
  },
);

test("a body that a system has only just spawned is spun by a push off its centre", async () => {
  using game = await physicsGame({ floor: false });
  let ball = 0;
  game.app.addSystem({
    name: "kick",
    run(world) {
      if (ball) return;
      ball = addBall(world, { ...FREE, mass: 2 }, 0.5, [9, 0, 0]);
      applyImpulse(world, ball, [1, 0, 0], [9, 0.5, 0]);
    },
  });
  game.step();
  expect(game.world.get(ball, RigidBody).angularVelocity[2]).toBeCloseTo(
    -0.5 / (0.4 * 2 * 0.25),
    2,
  );
});

test("a body under another body keeps its own course", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  const child = addBall(world, { ...FREE, velocity: [0, 1, 0] }, 0.5, [0, 0, 5]);
  game.step();
  world.add(child, Parent({ entity: addBall(world, { ...FREE, velocity: [3, 0, 0] }) }));
  game.step(59);
  expectNear(getWorldPosition(world, child), [0, 1, 5], 1e-3);
});

test("a pile still falls asleep", async () => {
  using game = await physicsGame();
  const crates = [0.5, 1.5, 2.5].map((y) =>
    addBlock(game.world, [y / 9, y, 0], [1, 1, 1], RigidBody()),
  );
  addWalker(game.world, [0, 0, 0], [-0.76, 0, 0]);
  game.run(4);
  for (const crate of crates) expect(game.world.get(crate, RigidBody).velocity).toEqual([0, 0, 0]);
});

test("a value that is not finite is logged, and stops nothing else", async () => {
  using game = await physicsGame();
  const { world } = game;
  const named = (value) => Name({ value });
  const ball = addBall(world, {}, 0.5, [0, 3, 0]);
  const crate = addBlock(world, [5, 0.5, 0], [1, 1, 1], RigidBody(), named("Crate"));
  const wall = addBlock(world, [9, 0.5, 0], [1, 1, 1], named("Wall"));
  const walker = addWalker(world, [0, 0, 0], [-5, 0, 0], named("Walker"));
  game.step();
  world.store(RigidBody).velocity[crate * 3] = NaN;
  world.store(Transform).position[wall * 3] = NaN;
  world.store(CharacterController).move[walker * 3] = Infinity;
  world.resource(Gravity).vector = [0, NaN, 0];
  game.run(2);
  expectNear(game.positionOf(ball), [0, 0.5, 0], 0.01);
  for (const name of ["Crate", "Wall", "Walker", "Gravity"])
    expect([...world.log.errors, ...world.log.warnings]).toContainEqual(
      expect.stringContaining(name),
    );
  expect(() => applyForce(world, ball, [NaN, 0, 0])).toThrow("The force for entity");
});

test("fast bullets stop at a dynamic wall", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  const fast = { ...FREE, mass: 0.1, continuous: true };
  const bullets = [300, 520, 770, 1000].map((speed, lane) => {
    addBlock(world, [10, 0, lane * 5], [0.1, 2, 2], RigidBody({ ...FREE, mass: 1e4 }));
    return addBall(world, { ...fast, velocity: [speed, 0, 0] }, 0.02, [0, 0, lane * 5]);
  });

  game.run(0.2);
  for (const bullet of bullets) expect(game.positionOf(bullet)[0]).toBeWithin(9.9, 10);
});

test("a sleeping body heeds a new gravityScale", async () => {
  using game = await physicsGame();
  const ball = addBall(game.world, {}, 0.5, [0, 0.5, 0]);
  game.run(2);
  game.world.set(ball, RigidBody, { gravityScale: -1 });
  game.run(1);
  expect(game.positionOf(ball)[1]).toBeCloseTo(0.5 + 9.81 / 2, 1);
});

test("barrels that lie on their sides stay where they are, while a slow puck glides on", async () => {
  using game = await physicsGame();
  const { world } = game;
  const lying = (x) => Transform({ position: [x, 0.31, 0], rotation: aboutZ(Math.PI / 2) });
  const staves = Collider({ shape: "cylinder", radius: 0.3, height: 0.9 });
  const barrels = [-7, -2, 3].map((x) => world.spawn(lying(x), staves, RigidBody()));
  addBlock(world, [0, 1, 9], [4, 1, 4], Collider({ friction: 0 }));
  const gliding = RigidBody({ velocity: [0.02, 0, 0] });
  const puck = addBlock(world, [0, 1.6, 9], [0.5, 0.2, 0.5], gliding, Collider({ friction: 0 }));
  game.run(5);
  for (const barrel of barrels) expect(Math.abs(game.positionOf(barrel)[2])).toBeLessThan(0.05);
  expect(game.positionOf(puck)[0]).toBeCloseTo(0.1, 2);
});
