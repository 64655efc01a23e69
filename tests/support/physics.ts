import { expect } from "bun:test";
import { defineScript, restoreGame, serializeGame, Transform } from "minamo";
import { restoreSnapshot, takeSnapshot } from "minamo/extend";
import { CharacterController, Collider, physicsPlugin } from "minamo/physics";
import { emptyGame, expectNear } from "./scenes.ts";

/** With a floor whose top is y = 0, unless `floor` is false. */
export async function physicsGame({ floor = true } = {}) {
  const game = await emptyGame();
  await game.app.use(physicsPlugin);
  const positionOf = (entity) => game.world.get(entity, Transform).position;
  const ground = floor && addBlock(game.world, [0, -0.5, 0], [60, 1, 60]);
  return Object.assign(game, { positionOf, floor: ground });
}

export const addBlock = (world, position, size, ...others) =>
  world.spawn(Transform({ position }), Collider({ size }), ...others);

export const addWalker = (world, move, position = [0, 0, 0], ...others) =>
  world.spawn(CharacterController({ move }), Transform({ position }), ...others);

export const aboutZ = (angle) => [0, 0, Math.sin(angle / 2), Math.cos(angle / 2)];

/** A script that lists its entity's contacts, and the list. */
export function contactLog() {
  const log = [];
  const hooks = ["collisionEnter", "collisionExit", "triggerEnter", "triggerExit"].map((hook) => [
    hook,
    (_, other, collision) => void log.push({ hook, other, ...collision }),
  ]);
  const summary = () => log.map(({ hook, other }) => [hook, other]);
  return { log, summary, Listener: defineScript("Listener", {}, Object.fromEntries(hooks)) };
}

/** The game's only character goes the same way for a second, from a snapshot and from a save. */
export async function expectResumed(game, hero) {
  const { world } = game;
  const [save, snapshot] = [serializeGame(world), takeSnapshot(world, [hero])];
  game.run(1);
  const wanted = game.positionOf(hero);
  restoreSnapshot(world, snapshot);
  game.run(1);
  expect(game.positionOf(hero)).toEqual(wanted);
  await restoreGame(world, save);
  game.run(1);
  expectNear(game.positionOf(world.query(CharacterController)[0]), wanted, 1e-3);
}
