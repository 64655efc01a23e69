import { expect, test } from "bun:test";
import { forwardInput } from "../../engine/platform/browser/browser-input.ts";
import { pollGamepads } from "../../engine/platform/browser/gamepads.ts";
import { showNotice } from "../../engine/platform/browser/notice.ts";
import { useDom } from "../support/dom.ts";
import { emptyGame } from "../support/scenes.ts";

useDom();

test("keys reach the game, unless typed in a field, and let go when focus does", async () => {
  using game = await emptyGame();
  const { input } = game;
  forwardInput(input, document.createElement("canvas"), new window.AbortController().signal);
  const field = document.body.appendChild(document.createElement("input"));
  const press = (target, code) =>
    target.dispatchEvent(new window.KeyboardEvent("keydown", { code, bubbles: true }));
  press(document.body, "KeyW");
  press(field, "KeyA");
  game.step();
  expect([input.isDown("KeyW"), input.isDown("KeyA")]).toEqual([true, false]);
  window.dispatchEvent(new window.Event("blur"));
  game.step();
  expect(input.isDown("KeyW")).toBe(false);
});

test("a gamepad has a round dead zone, and lets go when it is unplugged", async () => {
  using game = await emptyGame();
  const pads = [null, { buttons: [{ value: 1 }], axes: [0.1, -0.1, 0, -0.575] }];
  document.hasFocus = () => true;
  navigator.getGamepads = () => pads;
  const poll = pollGamepads(game.input);
  const read = () => {
    poll();
    game.step(2);
    return ["GamepadA", "LeftStickRight", "RightStickUp"].map((name) => game.input.value(name));
  };
  expect(read()).toEqual([1, 0, expect.closeTo(0.5)]);
  pads.pop();
  expect(read()).toEqual([0, 0, 0]);
  delete navigator.getGamepads;
});

test("a notice shows its message as text, in place of the last", () => {
  showNotice("first");
  showNotice("<b>file</b>.glb");
  expect([document.body.textContent, document.querySelector("b")]).toEqual([
    "<b>file</b>.glb",
    null,
  ]);
});
