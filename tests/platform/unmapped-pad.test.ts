import { afterEach, expect, test } from "bun:test";
import { GAMEPAD_BUTTONS } from "../../engine/input/actions.ts";
import { pollGamepads } from "../../engine/platform/browser/gamepads.ts";
import { useDom } from "../support/dom.ts";
import { emptyGame, range } from "../support/scenes.ts";

useDom();
afterEach(() => delete navigator.getGamepads);

const WAYS = ["Up", "Down", "Left", "Right"];
const STICKS = ["LeftStick", "RightStick"].flatMap((stick) => WAYS.map((way) => stick + way));
const HAT_AT_REST = 9 / 7;

async function plugIn(axes, values = []) {
  const game = await emptyGame();
  const buttons = range(12).map((index) => ({ value: values[index] ?? 0 }));
  const pad = { index: 0, id: "pad", mapping: "", axes: [...axes], buttons };
  const pads = [pad];
  document.hasFocus = () => true;
  navigator.getGamepads = () => pads;
  const poll = pollGamepads(game.input);
  /** Sets some axes for some frames, and gives the controls that then have a value. */
  const hold = (changes = {}, frames = 1) => {
    Object.assign(pad.axes, changes);
    for (const _ of range(frames)) poll();
    game.step(2);
    const read = [...GAMEPAD_BUTTONS, ...STICKS].map((name) => [name, game.input.value(name)]);
    return Object.fromEntries(read.filter(([, value]) => value > 0));
  };
  const sweep = (axis, from, to) =>
    range(11).map((step) => hold({ [axis]: from + ((to - from) * step) / 10 }));
  return Object.assign(game, { pad, pads, hold, sweep, first: hold() });
}

test.each([
  ["triggers", [0, 0, -1, 0, 0, -1, 0, 0], []],
  ["a wheel's pedals", [0, 1, 1, 0, 0, 1], []],
  ["pedals alone", [-1, -1, -1], []],
  ["a throttle left open", [0, 0, 0.45, -0.7], []],
  ["a hat", [0, 0, 0, HAT_AT_REST], []],
  ["worn sticks", [0.2, -0.14, 0.13, 0.13], []],
  ["switches that are on", [0, 0], [1, 0, 0, 1, 0, 0, 0.5]],
])("a pad with %s gives nothing until it is touched", async (_, axes, buttons) => {
  using game = await plugIn(axes, buttons);
  expect([game.first, game.hold({}, 20), game.hold({}, 1000)]).toEqual([{}, {}, {}]);
});

test.each([
  [[0, 0, -1, 0, 0, -1, 0, 0], { x: 3, y: 4, left: 2, right: 5 }],
  [[0, 0, 0, -1, -1, 0], { x: 2, y: 5, left: 3, right: 4 }],
])("the sticks and triggers of %j are told apart", async (axes, { x, y, left, right }) => {
  using game = await plugIn(axes);
  expect(game.hold({ 1: -1 }, 1000)).toEqual({ LeftStickUp: 1 });
  expect(game.hold({ 1: 0, [x]: 1 })).toEqual({ RightStickRight: 1 });
  expect(game.hold({ [x]: 0, [y]: -0.575 })).toEqual({ RightStickUp: expect.closeTo(0.5) });
  expect(game.hold({ [y]: 0, [left]: 1 })).toEqual({ GamepadLeftTrigger: 1 });
  game.hold({ [left]: -1 });
  expect(game.sweep(right, -1, 1).flatMap(Object.keys)).toEqual(
    Array(10).fill("GamepadRightTrigger"),
  );
  game.hold({ [right]: 0 }, 30);
  expect(game.hold({ [right]: -1 })).toEqual({});
});

test("axes that read 0 until they are touched give nothing once they rest at an end", async () => {
  using game = await plugIn([0, 0, 0, 0, 0, 0]);
  game.hold({}, 100);
  expect(game.hold({ 2: -1 })).toEqual({});
  // Chromium tells of an axis only once it has passed the centre.
  for (const axis of [3, 1]) {
    game.sweep(axis, 0, -0.7);
    game.sweep(axis, -0.7, 1);
  }
  expect(game.hold({}, 61)).toEqual({});

  game.pads.pop();
  game.hold();
  game.pads.push(game.pad);
  expect(game.hold([0, 0, 0, 0, 0, 0], 5)).toEqual({});
  expect(game.hold([0, 1, 1, 0, 0, 1])).toEqual({});
});

test("a stick or button that is held as the pad appears works once it has been let go", async () => {
  using game = await plugIn([0, -1, 0.6, 0], [1]);
  game.pad.buttons[0].value = 0;
  expect(game.hold([0, 0, 0, 0], 15)).toEqual({});
  game.pad.buttons[0].value = 1;
  expect(game.hold([0, -1, -1, 0], 300)).toEqual({
    GamepadA: 1,
    LeftStickUp: 1,
    RightStickLeft: 1,
  });
});

test("a hat works the four direction buttons", async () => {
  using game = await plugIn([...Array(9).fill(0), HAT_AT_REST]);
  const ways = range(8).map((way) => Object.keys(game.hold({ 9: (way * 2) / 7 - 1 })).join(" "));
  expect(ways.join().replaceAll("Gamepad", "")).toBe(
    "Up,Up Right,Right,Down Right,Down,Down Left,Left,Up Left",
  );
  expect(game.hold({ 9: HAT_AT_REST })).toEqual({});
});
