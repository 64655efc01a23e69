import { type Control, GAMEPAD_BUTTONS } from "../../input/actions.ts";
import type { InputState } from "../../input/input.ts";

const DEAD_ZONE = 0.15;

/** Gives a stick's four controls their values, with a round dead zone and no jump at its edge. */
export function setStick(
  set: (control: Control, value: number) => void,
  name: string,
  right: number,
  down: number,
): void {
  const length = Math.hypot(right, down);
  const scale =
    length > DEAD_ZONE ? (Math.min(length, 1) - DEAD_ZONE) / (1 - DEAD_ZONE) / length : 0;
  const ways = { Right: right, Left: -right, Down: down, Up: -down };
  for (const [way, value] of Object.entries(ways))
    set(name + way, Math.min(1, Math.max(0, value * scale)));
}

function connectedPads(): Gamepad[] {
  try {
    return document.hasFocus() ? navigator.getGamepads().filter((pad) => pad !== null) : [];
  } catch {
    // A page that is embedded, or not secure, may be refused gamepads.
    return [];
  }
}

/** Returns a call, for each frame, that feeds every gamepad to `input` as if they were one. */
export function pollGamepads(input: InputState): () => void {
  let previous = new Map<Control, number>();
  return () => {
    const pads = connectedPads();
    if (pads.length + previous.size === 0) return;
    const values = new Map<Control, number>();
    const set = (control: Control, value: number): void => {
      if (value > (values.get(control) ?? 0)) values.set(control, Math.min(value, 1));
    };
    for (const { buttons, axes } of pads) {
      for (const [index, control] of GAMEPAD_BUTTONS.entries())
        set(control, buttons[index]?.value ?? 0);
      setStick(set, "LeftStick", axes[0] ?? 0, axes[1] ?? 0);
      setStick(set, "RightStick", axes[2] ?? 0, axes[3] ?? 0);
    }
    for (const control of new Set([...previous.keys(), ...values.keys()])) {
      input.press(control, values.get(control) ?? 0);
    }
    previous = values;
  };
}
