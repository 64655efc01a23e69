import { describe } from "../ecs/messages.ts";

/**
 * Something on a device, with a value from 0 to 1: a `KeyboardEvent.code` such as `"KeyW"`,
 * `"MouseLeft"`, `"GamepadA"`, `"LeftStickUp"`, `"TouchStickUp"` or `"TouchA"`.
 */
export type Control = string;

/** In the order of the standard gamepad's buttons. */
export const GAMEPAD_BUTTONS = [
  ...["A", "B", "X", "Y", "LeftBumper", "RightBumper", "LeftTrigger", "RightTrigger"],
  ...["Back", "Start", "LeftStick", "RightStick", "Up", "Down", "Left", "Right", "Home"],
].map((name) => `Gamepad${name}`);

/** Something that the player does, whatever the device. */
export interface Action {
  readonly name: string;
  /** Until the player rebinds it. */
  readonly controls: readonly Control[];
}

const DIRECTIONS = ["up", "down", "left", "right"] as const;
type Direction = (typeof DIRECTIONS)[number];

/** Four actions that make a direction. */
export type Stick = Readonly<Record<Direction, Action>>;

const MISTAKES: Record<string, string> = {
  Shift: "ShiftLeft",
  Ctrl: "ControlLeft",
  Control: "ControlLeft",
  Alt: "AltLeft",
  Esc: "Escape",
  Up: "ArrowUp",
  Down: "ArrowDown",
  Left: "ArrowLeft",
  Right: "ArrowRight",
};

export function checkControls(owner: string, controls: readonly Control[]): void {
  if (!Array.isArray(controls)) {
    throw new Error(`The action "${owner}" needs a list of controls, not ${describe(controls)}.`);
  }
  for (const control of controls) checkControl(`The action "${owner}" has`, control);
}

/** Controls are asked about in every step, so each name is checked once. */
const checked = new Set<Control>();

/** `opening` begins the error's sentence. */
export function checkControl(opening: string, control: Control): void {
  if (checked.has(control)) return;
  const isButton = !/^Gamepad/.test(control) || GAMEPAD_BUTTONS.includes(control);
  const isMistake = Object.hasOwn(MISTAKES, control);
  if (/^[A-Z]\w+$/.test(control) && isButton && !isMistake) {
    checked.add(control);
    return;
  }
  const examples = isButton
    ? '"KeyW", "Digit1", "Space" or "MouseLeft"'
    : GAMEPAD_BUTTONS.join(", ");
  const advice = isMistake ? `"${MISTAKES[control]}"` : `a name such as ${examples}`;
  throw new Error(`${opening} the unknown control ${describe(control)}. Use ${advice}.`);
}

/** Declares something that the player can do, with its default controls. */
export function defineAction(name: string, controls: readonly Control[]): Action {
  checkControls(name, controls);
  return { name, controls };
}

const MOVEMENT: Record<Direction, Control[]> = {
  up: ["KeyW", "ArrowUp", "LeftStickUp", "TouchStickUp"],
  down: ["KeyS", "ArrowDown", "LeftStickDown", "TouchStickDown"],
  left: ["KeyA", "ArrowLeft", "LeftStickLeft", "TouchStickLeft"],
  right: ["KeyD", "ArrowRight", "LeftStickRight", "TouchStickRight"],
};

/**
 * Declares the actions `name.up`, `name.down`, `name.left` and `name.right`. By default they are
 * WASD, the arrows, a gamepad's left stick and the touch stick.
 */
export function defineStick(
  name: string,
  controls: Record<Direction, readonly Control[]> = MOVEMENT,
): Stick {
  const actions = DIRECTIONS.map((way) => [way, defineAction(`${name}.${way}`, controls[way])]);
  return Object.fromEntries(actions);
}
