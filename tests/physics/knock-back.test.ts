import { expect, test } from "bun:test";
import { CharacterController, castRay, jump, knockBack } from "minamo/physics";
import { SKIN } from "../../engine/physics/character/capsule.ts";
import { Held } from "../../engine/physics/components.ts";
import { simulationOf } from "../../engine/physics/simulation.ts";
import { addBlock, addWalker, expectResumed, physicsGame } from "../support/physics.ts";
import { expectNear } from "../support/scenes.ts";

test("it skids as far as the formula says, though it runs and jumps against the blow", async () => {
  using game = await physicsGame();
  const { world } = game;
  const hero = addWalker(world, [-6, 0, 0]);
  game.run(1);
  const [start] = game.positionOf(hero);
  knockBack(world, hero, [8, 0, 0], 0.5);
  jump(world, hero);
  game.run(0.5);
  const skid = 8 * 0.5 - (7.5 * 0.5 ** 2) / 2;
  expectNear(game.positionOf(hero), [start + skid, 0, 0], 0.05);
  game.run(0.5);
  expect(world.get(hero, CharacterController).velocity[0]).toBeCloseTo(-6, 3);
});

test.each([
  ["the ground", 0],
  ["a fall", 20],
])("from %s it flies a parabola", async (_, height) => {
  using game = await physicsGame();
  const { world } = game;
  const hero = addWalker(world, [-4, 0, 0], [0, height, 0]);
  game.run(0.6);
  const [x, y, z] = game.positionOf(hero);
  knockBack(world, hero, [5, 8, 0], 1);
  game.run(0.5);
  expectNear(game.positionOf(hero), [x + 2.5, y + 4 - 9.81 * 0.25, z], 0.01);
});

test("two blows add up", async () => {
  using game = await physicsGame();
  const hero = addWalker(game.world, [0, 0, 0]);
  knockBack(game.world, hero, [3, 1, 0]);
  knockBack(game.world, hero, [2, 1, 4]);
  expectNear(game.world.get(hero, CharacterController).velocity, [5, 2, 4], 1e-6);
});

test.each([10, 300])("a thin wall stops it at %d m/s, and it slides along", async (speed) => {
  using game = await physicsGame();
  const { world } = game;
  addBlock(world, [2, 2, 0], [0.02, 4, 40]);
  const hero = addWalker(world, [0, 0, 0]);
  game.step(5);
  knockBack(world, hero, [speed, 4, 2]);
  game.run(0.3);
  const gap = 1.99 - 0.3 - game.positionOf(hero)[0];
  expect(gap).toBeGreaterThan(0);
  expect(gap).toBeLessThan(SKIN * 2);
  const [x, , z] = world.get(hero, CharacterController).velocity;
  expectNear([x, z], [0, 2], 0.1);
});

test("a save and a snapshot resume the throw", async () => {
  using game = await physicsGame();
  const { world } = game;
  const hero = addWalker(world, [-4, 0, 0]);
  game.step(5);
  knockBack(world, hero, [8, 3, 0], 0.6);
  game.step(6);
  await expectResumed(game, hero);
});

test("a bad blow is an error that names what is wrong", async () => {
  using game = await physicsGame();
  const hero = addWalker(game.world, [0, 0, 0]);
  expect(() => knockBack(game.world, hero, [1, Number.NaN, 0])).toThrow('"velocity"');
  expect(() => knockBack(game.world, hero, [1, 0, 0], -1)).toThrow('"seconds"');
});

test("held with its capsule switched off, it is in no query and keeps its throw", async () => {
  using game = await physicsGame();
  const { world } = game;
  const hero = addWalker(world, [0, 0, 0]);
  game.step(5);
  const { handle } = simulationOf(world).replica.characters.get(hero).capsule;
  knockBack(world, hero, [8, 0, 0]);
  world.resource(Held).add(hero);
  handle.setEnabled(false);
  game.run(1);
  expect(castRay(world, { origin: [0, 5, 0], direction: [0, -1, 0] }).entity).toBe(game.floor);
  world.resource(Held).delete(hero);
  handle.setEnabled(true);
  game.run(1);
  expect(game.positionOf(hero)[0]).toBeGreaterThan(2.5);
});
