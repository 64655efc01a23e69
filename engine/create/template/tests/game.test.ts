import { expect, test } from "bun:test";
import { findWithin, getWorldPosition, Hud } from "minamo";
import { createTestGame } from "minamo/testing";
import { Ember } from "../src/embers.ts";
import embers from "../src/game.ts";
import { Move, Player } from "../src/player.ts";
import { isLost, isOver, isWon } from "../src/round.ts";

test("holding D runs the player to the right", async () => {
  using game = await createTestGame(embers);
  const [player] = game.world.query(Player);

  game.input.press("KeyD");
  game.run(2);

  const [x] = getWorldPosition(game.world, player);
  expect(x).toBeCloseTo(game.world.get(player, Player).speed * 2);
});

test("heading for the nearest ember wins", async () => {
  using game = await createTestGame(embers);
  const { world } = game;
  const [player] = world.query(Player);

  while (!isOver(world)) {
    const here = getWorldPosition(world, player);
    const near = findWithin(world, here, 10, Ember);
    const [ember] = near.filter((each) => !world.get(each, Ember).isTaken);
    const there = getWorldPosition(world, ember);
    game.input.tilt(Move, there[0] - here[0], here[2] - there[2]);
    game.step(5);
  }

  expect(isWon(world)).toBe(true);
});

test("standing still loses, and the button starts again", async () => {
  using game = await createTestGame(embers);
  game.run(46);
  expect(isLost(game.world)).toBe(true);

  game.world.resource(Hud).click("#end button");
  expect(isOver(game.world)).toBe(false);
});
