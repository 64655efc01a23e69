import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { defineAction, defineStick } from "minamo";
import { emptyGame, expectNear } from "../support/scenes.ts";

const Jump = defineAction("jump", ["Space", "GamepadA"]);

function countPresses(game, phase) {
  const counts = { pressed: 0, released: 0 };
  game.app.addSystem({
    name: `count in ${phase}`,
    phase,
    run() {
      counts.pressed += game.input.wasPressed(Jump);
      counts.released += game.input.wasReleased(Jump);
    },
  });
  return counts;
}

test("no press is lost or doubled, however frames and steps fall", async () => {
  const frame = fc.record({ steps: fc.double({ min: 0.4, max: 4, noNaN: true }), taps: fc.nat(1) });
  const property = fc.asyncProperty(fc.array(frame, { maxLength: 12 }), async (frames) => {
    using game = await emptyGame({ capacity: 16 });
    const counts = [countPresses(game, "update"), countPresses(game, "frame")];
    game.input.tap(Jump);
    game.input.tap(Jump);
    let taps = 2;
    for (const each of frames) {
      if (each.taps) game.input.tap(Jump);
      taps += each.taps;
      game.app.update(each.steps / 60);
    }
    game.step(20);
    for (const count of counts) expect(count).toEqual({ pressed: taps, released: taps });
  });
  await fc.assert(property, { numRuns: 100, seed: 1 });
});

test("two controls of one action make one press and one release", async () => {
  using game = await emptyGame();
  const counts = countPresses(game, "update");
  for (const [control, value] of [
    ["Space", 1],
    ["GamepadA", 1],
    ["Space", 0],
    ["GamepadA", 0],
  ]) {
    game.input.press(control, value);
    game.step();
  }
  expect(counts).toEqual({ pressed: 1, released: 1 });
});

test("a stick is analogue, and no faster on the diagonal", async () => {
  const Move = defineStick("move");
  using game = await emptyGame();
  game.input.press("LeftStickLeft", 0.3);
  game.step();
  expectNear(game.input.stick(Move), [-0.3, 0], 1e-9);
  game.input.releaseAll();
  game.input.press("KeyW");
  game.input.press("ArrowRight");
  game.step();
  expectNear(game.input.stick(Move), [Math.SQRT1_2, Math.SQRT1_2], 1e-9);
});

test("a player rebinds an action, and the binding survives JSON", async () => {
  using game = await emptyGame();
  const counts = countPresses(game, "update");
  const asked = game.input.nextControl();
  game.input.tap("KeyJ");
  game.input.rebind(Jump, [await asked]);
  game.input.tap("Space");
  game.step(3);
  expect(counts.pressed).toBe(0);
  game.input.tap("KeyJ");
  game.step();
  expect(counts.pressed).toBe(1);

  using next = await emptyGame();
  next.input.bindings = JSON.parse(JSON.stringify(game.input.bindings));
  expect(next.input.controlsOf(Jump)).toEqual(["KeyJ"]);
  next.input.rebind(Jump);
  expect(next.input.controlsOf(Jump)).toEqual(Jump.controls);
});

test("a misnamed control is refused with the right name", () => {
  expect(() => defineAction("run", ["Shift"])).toThrow('Use "ShiftLeft"');
  expect(() => defineAction("run", ["w"])).toThrow('"KeyW"');
});

test("a misspelt control, or bindings left as text, is named", async () => {
  using game = await emptyGame();
  const { input } = game;
  expect(() => input.isDown("w")).toThrow(/unknown control "w".*"KeyW"/);
  expect(() => input.press("Shift")).toThrow('Use "ShiftLeft"');
  expect(() => Object.assign(input, { bindings: "{}" })).toThrow("Bindings are an object");
});
