import { expect, test } from "bun:test";
import { getWorldPosition } from "minamo";
import { createTestGame } from "minamo/testing";
import { Ember, Score, spawnEmber } from "../src/embers.ts";
import embers from "../src/game.ts";
import { Player } from "../src/player.ts";

test("holding D runs the player to the right", async () => {
  using game = await createTestGame(embers);
  const [player] = game.world.query(Player);

  game.input.press("KeyD");
  game.run(2);

  const [x, , z] = getWorldPosition(game.world, player);
  expect(x).toBeCloseTo(game.world.get(player, Player).speed * 2);
  expect(z).toBe(0);
});

test("running into an ember collects it", async () => {
  using game = await createTestGame(embers);
  for (const ember of game.world.query(Ember)) game.world.destroy(ember);
  spawnEmber(game.world, 0, -3);

  game.input.press("KeyW");
  game.run(1);

  expect(game.world.resource(Score).embers).toBe(1);
  expect(game.world.query(Ember)).toBeEmpty();
});
