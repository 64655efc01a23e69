import { expect, test } from "bun:test";
import { defineScript, wait } from "minamo";
import { emptyGame } from "../support/scenes.ts";

test("a timer's action may be a coroutine, which does not hold the timer up", async () => {
  using game = await emptyGame();
  const ends = [];
  function* blink() {
    yield* wait(1.5);
    ends.push(game.world.time.stepCount);
  }
  game.world.spawn(defineScript("Blinker", {}, { run: (self) => void self.every(1, blink) })());
  game.run(5);
  expect(ends.map((step) => step - ends[0])).toEqual([0, 60, 120]);
});
