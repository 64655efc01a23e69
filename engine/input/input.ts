import { describe } from "../ecs/messages.ts";
import { defineResource } from "../ecs/resource.ts";
import { type Action, type Control, checkControl, checkControls, type Stick } from "./actions.ts";
import { Devices } from "./devices.ts";
import { DOWN } from "./happenings.ts";
import { internals } from "./internals.ts";

/** An action, a control, or any of several controls. */
export type Button = Action | Control | readonly Control[];

/** The controls of the actions that have been rebound, by action name. */
export type Bindings = Record<string, readonly Control[]>;

/**
 * Keyboard, mouse, gamepad and touch. Each press is seen by exactly one fixed step and exactly one
 * frame, however the two fall. The platform feeds it through `press` and the like; so can tests.
 */
export class InputState {
  /** While true, a click on the game hides and holds the pointer. Escape lets it go. */
  wantsPointerLock = false;
  readonly [internals]: Devices;

  constructor(devices = new Devices()) {
    this[internals] = devices;
  }

  /** A tap too short to span a step still counts as down for one. */
  isDown(button: Button): boolean {
    const { down, pressed } = this[internals].shown.current;
    return this.controlsOf(button).some((control) => down.has(control) || pressed.has(control));
  }

  /** A second control of an action that is already held is no new press. */
  wasPressed(button: Button): boolean {
    const { wasDown, pressed, released } = this[internals].shown.current;
    const controls = this.controlsOf(button);
    const isHeld = controls.some((control) => wasDown.has(control) && !released.has(control));
    return !isHeld && controls.some((control) => pressed.has(control));
  }

  wasReleased(button: Button): boolean {
    const { down, pressed, released } = this[internals].shown.current;
    const controls = this.controlsOf(button);
    const isHeld = controls.some((control) => down.has(control) && !pressed.has(control));
    return !isHeld && controls.some((control) => released.has(control));
  }

  /** From 0 to 1. Sticks and triggers give what lies between. */
  value(button: Button): number {
    const { values, current } = this[internals].shown;
    let most = 0;
    for (const control of this.controlsOf(button)) {
      const value = values.get(control) ?? 0;
      most = Math.max(most, value < DOWN && current.pressed.has(control) ? 1 : value);
    }
    return most;
  }

  /** From −1 to 1. */
  axis(negative: Button, positive: Button): number {
    return this.value(positive) - this.value(negative);
  }

  /** Right and up, and no longer than 1. */
  stick({ left, right, down, up }: Stick): [x: number, y: number] {
    const x = this.axis(left, right);
    const y = this.axis(down, up);
    const length = Math.max(1, Math.hypot(x, y));
    return [x / length, y / length];
  }

  /** From (0, 0) at the picture's top left to (1, 1). It is the centre while the pointer is locked. */
  get pointer(): [x: number, y: number] {
    return this.isPointerLocked ? [0.5, 0.5] : [...this[internals].shown.pointer];
  }

  /** CSS pixels that the pointer moved, right and down. */
  get pointerDelta(): [x: number, y: number] {
    const { motion } = this[internals].shown.current;
    return [motion[0], motion[1]];
  }

  /** Pixels scrolled, positive towards the user. */
  get wheelDelta(): number {
    return this[internals].shown.current.motion[2];
  }

  /** The picture's width over its height. The platform keeps it current. */
  get aspect(): number {
    return this[internals].shown.aspect;
  }

  set aspect(aspect: number) {
    const isNew = aspect > 0 && aspect < Infinity && aspect !== this[internals].aspect;
    if (isNew) this[internals].receive(["shape", aspect]);
  }

  get isPointerLocked(): boolean {
    return this[internals].shown.values.has("PointerLock");
  }

  controlsOf(button: Button): readonly Control[] {
    if (typeof button === "string" || Array.isArray(button)) {
      const controls: readonly Control[] = typeof button === "string" ? [button] : button;
      for (const control of controls) checkControl("Input was given", control);
      return controls;
    }
    const { name, controls } = (button ?? {}) as Action;
    if (!controls) throw new Error(`Expected an action or a control, not ${describe(button)}.`);
    return this[internals].shown.bindings.get(name) ?? controls;
  }

  /** Without `controls`, the action gets its own back. */
  rebind(action: Action, controls?: readonly Control[]): void {
    if (controls) checkControls(action.name, controls);
    this[internals].receive(["bind", action.name, controls ? [...controls] : null]);
  }

  /** Plain data, to keep with the player's settings. */
  get bindings(): Bindings {
    return Object.fromEntries(this[internals].bindings);
  }

  set bindings(bindings: Bindings) {
    if (typeof bindings !== "object" || bindings === null || Array.isArray(bindings)) {
      throw new Error(`Bindings are an object of actions' controls, not ${describe(bindings)}.`);
    }
    const devices = this[internals];
    for (const [name, controls] of Object.entries(bindings)) checkControls(name, controls);
    for (const name of [...devices.bindings.keys()]) devices.receive(["bind", name, null]);
    for (const [name, controls] of Object.entries(bindings)) {
      devices.receive(["bind", name, [...controls]]);
    }
  }

  /** For "press a key…": the next control to go down. The game does not see that press. */
  nextControl(): Promise<Control> {
    return new Promise((resolve) => {
      this[internals].capture = resolve;
    });
  }

  /** Presses a control, or an action's first, by `value` from 0 to 1. */
  press(button: Action | Control, value = 1): void {
    if (!(value >= 0 && value <= 1)) {
      throw new Error(`A control's value must be from 0 to 1, not ${describe(value)}.`);
    }
    const [control] = this.controlsOf(button);
    if (control) this[internals].receive(["set", control, value]);
  }

  release(button: Action | Control): void {
    for (const control of this.controlsOf(button)) this.press(control, 0);
  }

  /** Presses and releases. */
  tap(button: Action | Control): void {
    this.press(button);
    this.release(button);
  }

  /** Holds a stick right by `x` and up by `y`. */
  tilt({ left, right, down, up }: Stick, x: number, y: number): void {
    const share = (value: number): number => Math.min(Math.max(value, 0), 1);
    this.press(right, share(x));
    this.press(left, share(-x));
    this.press(up, share(y));
    this.press(down, share(-y));
  }

  releaseAll(): void {
    for (const control of [...this[internals].values.keys()]) this.press(control, 0);
  }

  movePointer(right: number, down: number): void {
    this[internals].receive(["move", right, down]);
  }

  /** Puts the pointer at a place in the picture, as `pointer` gives it. */
  pointAt(x: number, y: number): void {
    this[internals].receive(["point", x, y]);
  }

  scroll(pixels: number): void {
    this[internals].receive(["scroll", pixels]);
  }
}

/** The keyboard, mouse, gamepads and touch screen. */
export const Input = defineResource("Input", () => new InputState());
