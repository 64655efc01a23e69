import { expect, test } from "bun:test";
import { Biped, GraphAnimator, Model, Transform, Water } from "minamo";
import { Buoyancy, CharacterController, jump, knockBack, RigidBody, Swimmer } from "minamo/physics";
import { aboutZ, addBlock, addWalker, expectResumed, physicsGame } from "../support/physics.ts";
import { expectNear, range } from "../support/scenes.ts";

/** Of its feet, with three quarters of 1.8 m under water. */
const AFLOAT = -1.35;

/** Water 40 m square, whose surface is y = 0, over a bed. */
async function poolGame({ depth = 8, start = [0, AFLOAT, 0], move = [0, 0, 0], flow } = {}) {
  const game = await physicsGame({ floor: false });
  const { world } = game;
  const pool = world.spawn(Water({ depth, flow }), Transform({ scale: [40, 1, 40] }));
  addBlock(world, [0, -depth - 0.5, 0], [60, 1, 60]);
  const hero = addWalker(world, move, start, Swimmer());
  const heights = (seconds) =>
    range(seconds * 60).map(() => {
      game.step();
      return game.positionOf(hero)[1];
    });
  const state = () => ({ ...world.get(hero, CharacterController), ...world.get(hero, Swimmer) });
  const steer = (wish) => world.set(hero, CharacterController, { move: wish });
  return Object.assign(game, { pool, hero, heights, state, steer });
}

/** From x = 3 on. */
const addBank = (world, top) => addBlock(world, [13, top - 5, 0], [20, 10, 20]);

test("it floats with its head out, and one without Swimmer walks on the bed", async () => {
  using game = await poolGame({ start: [0, -5, 0] });
  const walker = addWalker(game.world, [0, 0, 0], [5, 0, 0]);
  expect(Math.max(...game.heights(10))).toBeLessThan(AFLOAT + 0.05);
  expect(game.positionOf(game.hero)[1]).toBeCloseTo(AFLOAT, 3);
  expect(game.state()).toMatchObject({ swimming: true, grounded: false });
  expect(game.state().submerged).toBeCloseTo(0.75, 3);
  expect(game.positionOf(walker)[1]).toBeCloseTo(-8, 2);
});

test("it swims at its share of `move`, dives to the bed, and rises no higher than it floats", async () => {
  using game = await poolGame({ depth: 5, move: [3, 0, 0] });
  game.run(2);
  expectNear(game.state().velocity, [1.8, 0, 0], 0.01);
  game.steer([0, -3, 0]);
  game.run(4);
  expect(game.positionOf(game.hero)[1]).toBeCloseTo(-5, 1);
  expect(game.state()).toMatchObject({ swimming: true, submerged: 1 });
  game.steer([0, 3, 0]);
  const heights = game.heights(6);
  expect(heights[180]).toBeGreaterThan(AFLOAT - 0.1);
  expect(Math.max(...heights)).toBeLessThan(AFLOAT + 0.1);
  expect(heights.at(-1)).toBeCloseTo(AFLOAT, 2);
});

test("with no floatSpeed it stays at its depth", async () => {
  using game = await poolGame({ start: [0, -4, 0] });
  game.world.set(game.hero, Swimmer, { floatSpeed: 0 });
  expect(game.heights(2).at(-1)).toBeCloseTo(-4, 3);
});

test("a higher fall plunges deeper, but not to the bed, and it comes up again", async () => {
  const plunges = [];
  for (const height of [0.5, 5, 60]) {
    using game = await poolGame({ start: [0, height, 0] });
    const heights = game.heights(12);
    plunges.push(AFLOAT - Math.min(...heights));
    expect(heights.at(-1)).toBeCloseTo(AFLOAT, 2);
  }
  expect(plunges).toEqual(plunges.toSorted((a, b) => a - b));
  expect(plunges[0]).toBeGreaterThan(0.3);
  expect(plunges[2]).toBeLessThan(3.5);
});

test("it wades down a beach, swims, and walks out again, changing over once each way", async () => {
  using game = await poolGame({ start: [6, 1.6, 0], move: [-3, 0, 0] });
  const beach = addBlock(game.world, [0, -0.5, 0], [40, 1, 20]);
  game.world.set(beach, Transform, { rotation: aboutZ(0.25) });
  const changes = [false];
  for (const step of range(1000)) {
    if (step === 420) game.steer([3, 0, 0]);
    game.step();
    const { swimming } = game.state();
    if (swimming !== changes.at(-1)) changes.push(swimming);
  }
  expect(changes).toEqual([false, true, false]);
  expect(game.positionOf(game.hero)[1]).toBeGreaterThan(0.5);
});

test.each([
  [8, -0.8],
  [8, 0],
  [8, 0.3],
  [8, 0.68],
  [1.2, 0.3],
])("from water %d m deep it climbs a bank at %d m", async (depth, top) => {
  using game = await poolGame({ depth, start: [0, -1.2, 0], move: [3, 0, 1] });
  addBank(game.world, top);
  const heights = game.heights(4);
  expect(game.state()).toMatchObject({ swimming: false, climbing: false, grounded: true });
  expect(heights.at(-1)).toBeCloseTo(top, 2);
  expect(Math.max(...heights)).toBeLessThan(top + 0.3);
});

test.each([
  ["too high", 0.8, [3, 0, 0]],
  ["only brushed", 0.3, [1, 0, 3]],
  ["under a low roof", 0.3, [3, 0, 0]],
])("it stays in the water at a bank that is %s", async (kind, top, move) => {
  using game = await poolGame({ start: [2, AFLOAT, -5], move });
  addBank(game.world, top);
  if (kind === "under a low roof") addBlock(game.world, [13, 1.5, 0], [20, 0.2, 20]);
  expect(Math.max(...game.heights(4))).toBeLessThan(AFLOAT + 0.02);
  expect(game.positionOf(game.hero)[0]).toBeCloseTo(2.685, 2);
});

test("it falls back if it lets go half way up", async () => {
  using game = await poolGame({ start: [2.6, AFLOAT, 0], move: [3, 0, 0] });
  addBank(game.world, 0.6);
  game.run(0.4);
  expect(game.state().climbing).toBe(true);
  game.steer([0, 0, 0]);
  expect(game.heights(6).at(-1)).toBeCloseTo(AFLOAT, 2);
});

test("it climbs on to a floating raft", async () => {
  using game = await poolGame({ move: [3, 0, 0] });
  const raft = addBlock(game.world, [3, 0.1, 0], [3, 0.4, 3], RigidBody({ mass: 500 }), Buoyancy());
  for (let step = 0; step < 240 && !game.state().grounded; step++) game.step();
  game.run(0.3);
  game.steer([0, 0, 0]);
  game.run(5);
  expect(game.state()).toMatchObject({ swimming: false, grounded: true });
  expect(game.positionOf(game.hero)[1] - game.positionOf(raft)[1]).toBeCloseTo(0.2, 1);
});

test("it jumps its jumpHeight from the surface, and not at all from below", async () => {
  using game = await poolGame();
  game.run(1);
  jump(game.world, game.hero);
  expect(Math.max(...game.heights(1))).toBeCloseTo(AFLOAT + 1.1, 1);
  game.steer([0, -3, 0]);
  game.run(2);
  const [, before] = game.positionOf(game.hero);
  jump(game.world, game.hero);
  expect(Math.max(...game.heights(1))).toBeLessThan(before);
});

test("the flow carries it, and the water takes a blow's speed away", async () => {
  using game = await poolGame({ flow: [0, 0.7] });
  game.step();
  knockBack(game.world, game.hero, [9, 0, 0]);
  game.run(3);
  expect(game.positionOf(game.hero)[0]).toBeGreaterThan(1);
  expectNear(game.state().velocity, [0, 0, 0.7], 0.01);
});

test("it does not keep the speed of a boat that it has fallen from", async () => {
  using game = await poolGame({ start: [-10, 0.5, 0], move: [0, 0, 2] });
  const boat = RigidBody({ type: "kinematic", velocity: [4, 0, 0] });
  addBlock(game.world, [-10, 0.25, 0], [4, 0.5, 2], boat);
  game.run(3);
  expect(game.state().platformVelocity).toEqual([0, 0, 0]);
  expect(game.state().velocity[0]).toBeCloseTo(0, 2);
});

test("it falls once the water is gone, or it has swum out of it", async () => {
  using game = await poolGame({ start: [19, AFLOAT, 0], move: [3, 0, 0] });
  const other = addWalker(game.world, [0, 0, 0], [0, AFLOAT, 0], Swimmer());
  expect(game.heights(3).at(-1)).toBeCloseTo(-8, 2);
  game.world.destroy(game.pool);
  game.run(2);
  expect(game.positionOf(other)[1]).toBeCloseTo(-8, 2);
  expect(game.world.get(other, Swimmer)).toMatchObject({ swimming: false, submerged: 0 });
});

test("a graph hears that it swims, and a Biped plants no feet", async () => {
  using game = await poolGame({ depth: 3, move: [0, -3, 0] });
  const { world, hero } = game;
  const graph = { parameters: { swimming: false }, states: { locomotion: null } };
  world.add(hero, Model({ src: "keeper.glb" }), Biped(), GraphAnimator({ graph }));
  await game.app.ready();
  game.run(2);
  expect(world.get(hero, GraphAnimator).parameters.swimming).toBe(true);
  expect(world.get(hero, Biped).airborne).toBe(true);
  world.remove(hero, Swimmer);
  game.step(5);
  expect(world.get(hero, GraphAnimator).parameters.swimming).toBe(false);
});

test("a save and a snapshot resume a climb", async () => {
  using game = await poolGame({ start: [2.6, AFLOAT, 0], move: [3, 0, 0] });
  const { world, hero } = game;
  addBank(world, 0.6);
  game.run(0.5);
  expect(game.state().climbing).toBe(true);
  await expectResumed(game, hero);
});

test("an impossible setting names its field", () => {
  expect(() => Swimmer({ floatDepth: 1.5 })).toThrow("Swimmer.floatDepth");
});
