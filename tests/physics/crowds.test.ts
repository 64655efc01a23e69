import { expect, test } from "bun:test";
import { Transform, vec3 } from "minamo";
import { CharacterController, Collider, RigidBody } from "minamo/physics";
import { addBlock, addWalker, physicsGame } from "../support/physics.ts";
import { expectNear, range } from "../support/scenes.ts";

const STILL = [0, 0, 0];
const speedOf = (game, body) => game.world.get(body, RigidBody).velocity[0];

function addRoom(world, half) {
  for (const side of [-1, 1]) {
    addBlock(world, [side * (half + 0.025), 2, 0], [0.05, 4, half * 2]);
    addBlock(world, [0, 2, side * (half + 0.025)], [half * 2, 4, 0.05]);
  }
}

async function iceGame() {
  const game = await physicsGame({ floor: false });
  addBlock(game.world, [0, -0.5, 0], [60, 1, 60], Collider({ friction: 0 }));
  return game;
}

const addCar = (world, x, speed, mass = 1500) =>
  addBlock(
    world,
    [x, 0.5, 0],
    [4, 1, 2],
    Collider({ friction: 0 }),
    RigidBody({ mass, velocity: [speed, 0, 0] }),
  );

test.each([2, 3, 12])("%d characters on one spot step apart, and stay near it", async (count) => {
  using game = await physicsGame();
  const walkers = range(count).map(() => addWalker(game.world, STILL));
  game.run(2);
  const places = walkers.map(game.positionOf);
  for (const [index, place] of places.entries()) {
    expect(Math.abs(place[1])).toBeLessThan(0.002);
    expect(vec3.length(place)).toBeLessThan(0.45 * Math.sqrt(count) + 0.1);
    for (const other of places.slice(0, index))
      expect(vec3.distance(place, other)).toBeGreaterThan(0.595);
  }
});

test("more characters than a room holds are not pressed through its walls", async () => {
  using game = await physicsGame();
  addRoom(game.world, 0.5);
  const walkers = range(6).map(() => addWalker(game.world, STILL));
  game.run(2);
  for (const walker of walkers) expectNear(game.positionOf(walker), STILL, 0.2);
});

test("one that walks into another is stopped, and does not move it", async () => {
  using game = await physicsGame();
  const walker = addWalker(game.world, [6, 0, 0], [-2, 0, 0]);
  const bystander = addWalker(game.world, STILL);
  game.run(0.6);
  expectNear(game.positionOf(bystander), STILL, 1e-3);
  expect(vec3.length(game.positionOf(walker))).toBeGreaterThan(0.6);
});

test("a ram does not press it through a wall", async () => {
  using game = await physicsGame();
  addBlock(game.world, [1, 1, 0], [0.05, 2, 20]);
  const ram = RigidBody({ type: "kinematic", velocity: [2, 0, 0] });
  addBlock(game.world, [-2, 1, 0], [2, 4, 20], ram);
  const walker = addWalker(game.world, STILL);
  for (let step = 0; step < 120; step++) {
    game.step();
    expect(game.positionOf(walker)[0]).toBeLessThan(0.7);
  }
});

test.each([
  [1500, 20, 1],
  [1500, 20, 3],
  [200, 6, 1],
])("%d kg at %d m/s shares its momentum with %d in its way", async (mass, speed, count) => {
  using game = await iceGame();
  const car = addCar(game.world, -3, speed, mass);
  const walkers = range(count).map((at) =>
    addWalker(game.world, STILL, [at, 0, 0], CharacterController({ acceleration: 0 })),
  );
  game.run(0.6);
  const shared = (mass * speed) / (mass + 70 * count);
  expect(speedOf(game, car) / shared).toBeWithin(0.96, 1.02);
  for (const walker of walkers) {
    expect(game.positionOf(walker)[0] - game.positionOf(car)[0]).toBeGreaterThan(2.2);
    expect(game.world.get(walker, CharacterController).velocity[0] / shared).toBeWithin(0.95, 1.2);
  }
});

test("a light ball is stopped by it, and barely moves it", async () => {
  using game = await physicsGame();
  const walker = addWalker(game.world, STILL);
  const ball = game.world.spawn(
    Transform({ position: [-2, 1, 0] }),
    RigidBody({ mass: 0.5, velocity: [8, 0, 0], gravityScale: 0 }),
    Collider({ shape: "sphere", radius: 0.15 }),
  );
  game.run(1);
  expect(game.positionOf(ball)[0]).toBeLessThan(-0.4);
  expect(vec3.length(game.positionOf(walker))).toBeLessThan(0.03);
});

test("a car pins it to a wall, and one of no mass is not moved", async () => {
  for (const mass of [70, 0]) {
    using game = await iceGame();
    addBlock(game.world, [2.05, 1, 0], [0.1, 2, 20]);
    const car = addCar(game.world, -3, 8);
    const walker = addWalker(game.world, STILL, STILL, CharacterController({ mass }));
    game.run(1);
    expect(game.positionOf(walker)[0]).toBeCloseTo(mass ? 1.69 : 0, 1);
    expect(game.positionOf(car)[0] + 2).toBeLessThan(game.positionOf(walker)[0] - 0.25);
  }
});

test("it cannot push more than its strength allows", async () => {
  using game = await physicsGame();
  const crate = addBlock(game.world, [2, 0.5, 0], [1, 1, 1], RigidBody({ mass: 150 }));
  addWalker(game.world, [4, 0, 0]);
  game.run(4);
  expect(game.positionOf(crate)[0]).toBeWithin(2, 2.1);
});
