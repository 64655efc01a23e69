import { expect, test } from "bun:test";
import {
  Biped,
  GraphAnimator,
  Model,
  restoreGame,
  serializeGame,
  setParameter,
  setPosition,
} from "minamo";
import { restoreSnapshot, takeSnapshot } from "minamo/extend";
import { CharacterController, castRay, jump, RigidBody } from "minamo/physics";
import { simulationOf } from "../../engine/physics/simulation.ts";
import { addBlock, addWalker, physicsGame } from "../support/physics.ts";
import { range } from "../support/scenes.ts";

/** A roof from x = 2 to x = 6, whose underside is at `height`. */
const addRoof = (world, height = 1.2) => addBlock(world, [4, height + 0.05, 0], [4, 0.1, 4]);
const isCrouching = (world, hero) => world.get(hero, CharacterController).crouching;

function topOf(game, hero) {
  const [x, , z] = game.positionOf(hero);
  const ray = { origin: [x, 5, z], direction: [0, -1, 0] };
  return castRay(game.world, ray, { filter: (entity) => entity === hero }).point[1];
}

test("it gets under a roof only by crouching, stays down there, and stands when clear", async () => {
  using game = await physicsGame();
  const { world } = game;
  addRoof(world);
  const hero = addWalker(world, [2, 0, 0]);
  game.run(2);
  expect(game.positionOf(hero)[0]).toBeLessThan(1.75);
  const { handle } = simulationOf(world).replica.characters.get(hero).capsule;

  world.set(hero, CharacterController, { crouch: true });
  game.run(1);
  expect(world.get(hero, CharacterController).velocity[0]).toBeCloseTo(1, 3);
  expect(topOf(game, hero)).toBeCloseTo(1.08, 1);
  world.set(hero, CharacterController, { crouch: false });
  let stoodAt = 0;
  for (const _ of range(300)) {
    game.step();
    if (!isCrouching(world, hero)) stoodAt ||= game.positionOf(hero)[0];
    expect(Math.abs(game.positionOf(hero)[1])).toBeLessThan(0.002);
  }
  expect(stoodAt).toBeGreaterThan(6.29);
  expect(stoodAt).toBeLessThan(6.36);
  expect(topOf(game, hero)).toBeCloseTo(1.8, 1);
  expect(simulationOf(world).replica.characters.get(hero).capsule.handle).toBe(handle);
  expect(handle.parent().mass()).toBeCloseTo(70, 3);
});

test.each([
  [1.79, true],
  [1.84, false],
])("under a roof at %d m, it stays down: %p", async (height, staysDown) => {
  using game = await physicsGame();
  addRoof(game.world, height);
  const hero = addWalker(game.world, [0, 0, 0], [4, 0, 0]);
  game.world.set(hero, CharacterController, { crouching: true });
  game.run(0.5);
  expect(isCrouching(game.world, hero)).toBe(staysDown);
  expect(game.positionOf(hero)[1]).toBeCloseTo(0, 2);
});

test("a wall that it presses on, and a light box on its head, do not keep it down", async () => {
  using game = await physicsGame();
  const { world } = game;
  addBlock(world, [1, 2, 0], [0.2, 4, 4]);
  const hero = addWalker(world, [2, 0, 0]);
  world.set(hero, CharacterController, { crouch: true });
  game.run(2);
  addBlock(world, [0.55, 1.35, 0], [0.4, 0.4, 0.4], RigidBody({ lockRotation: true }));
  game.step(2);
  world.set(hero, CharacterController, { crouch: false });
  game.step();
  expect(isCrouching(world, hero)).toBe(false);
});

test("crouching, it climbs steps, rides a platform, and a roof stops its jump", async () => {
  using game = await physicsGame();
  const { world } = game;
  const deck = addBlock(world, [4, 0.15, 0], [6, 0.3, 6], RigidBody({ type: "kinematic" }));
  addRoof(world, 1.6);
  const hero = addWalker(world, [4, 0, 0]);
  world.set(hero, CharacterController, { crouch: true, crouchHeight: 1 });
  game.run(2);
  world.set(hero, CharacterController, { move: [0, 0, 0] });
  world.set(deck, RigidBody, { velocity: [0, 0, 0.5] });
  game.run(1);
  expect(game.positionOf(hero)[2]).toBeCloseTo(0.5, 1);
  jump(world, hero);
  const heights = range(30).map(() => {
    game.step();
    return game.positionOf(hero)[1];
  });
  expect(Math.max(...heights)).toBeCloseTo(0.57, 1);
});

test("a save and a snapshot bring it back crouched under the roof", async () => {
  using game = await physicsGame();
  const { world } = game;
  addRoof(world);
  const hero = addWalker(world, [2, 0, 0]);
  world.set(hero, CharacterController, { crouch: true });
  game.run(4);
  world.set(hero, CharacterController, { crouch: false });
  const [save, snapshot] = [serializeGame(world), takeSnapshot(world, [hero])];
  game.run(1);
  const wanted = game.positionOf(hero);
  setPosition(world, hero, -5, 0, 0);
  game.run(1);
  expect(isCrouching(world, hero)).toBe(false);

  restoreSnapshot(world, snapshot);
  expect(topOf(game, hero)).toBeCloseTo(1.08, 1);
  game.run(1);
  expect(game.positionOf(hero)).toEqual(wanted);
  await restoreGame(world, save);
  game.run(1);
  const [loaded] = world.query(CharacterController);
  expect(game.positionOf(loaded)[0]).toBeCloseTo(wanted[0], 3);
  expect(isCrouching(world, loaded)).toBe(true);
});

test("a graph hears of it, but keeps a `crouching` that the game sets itself", async () => {
  using game = await physicsGame();
  const { world } = game;
  const graph = { parameters: { crouching: false }, states: { locomotion: null } };
  const parts = [Model({ src: "keeper.glb" }), Biped(), GraphAnimator({ graph })];
  const hero = addWalker(world, [0, 0, 0], [0, 0, 0], ...parts);
  await game.app.ready();
  const heard = [true, false].map((crouch) => {
    world.set(hero, CharacterController, { crouch });
    game.step(3);
    return world.get(hero, GraphAnimator).parameters.crouching;
  });
  expect(heard).toEqual([true, false]);
  setParameter(world, hero, "crouching", true);
  game.step(3);
  expect(world.get(hero, GraphAnimator).parameters.crouching).toBe(true);
});

test.each([2.5, 0.4])("a crouchHeight of %d is an error that names it", async (crouchHeight) => {
  using game = await physicsGame();
  game.world.spawn(CharacterController({ crouchHeight }));
  game.step();
  expect(game.world.log.errors.join()).toContain("crouchHeight");
});
