import { type Control, GAMEPAD_BUTTONS } from "../../input/actions.ts";
import type { InputState } from "../../input/input.ts";
import { type PadState, watchUnmappedPad } from "./unmapped-pad.ts";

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
    return navigator.getGamepads().filter((pad) => pad !== null);
  } catch {
    // A page that is embedded, or not secure, may be refused gamepads.
    return [];
  }
}

const readStandardPad = ({ buttons, axes }: Gamepad): PadState => ({
  buttons: buttons.map(({ value }) => value),
  axes,
});

/** Returns a call, for each frame, that feeds every gamepad to `input` as if they were one. */
export function pollGamepads(input: InputState): () => void {
  let previous = new Map<Control, number>();
  const readers = new Map<string, (pad: Gamepad) => PadState>();
  return () => {
    const pads = connectedPads();
    if (pads.length + previous.size + readers.size === 0) return;
    const names = pads.map(({ index, id, mapping }) => `${index} ${id} ${mapping}`);
    for (const name of readers.keys()) {
      if (!names.includes(name)) readers.delete(name);
    }
    const values = new Map<Control, number>();
    const set = (control: Control, value: number): void => {
      if (value > (values.get(control) ?? 0)) values.set(control, Math.min(value, 1));
    };
    for (const [place, pad] of pads.entries()) {
      const read =
        readers.get(names[place]) ?? (pad.mapping === "" ? watchUnmappedPad() : readStandardPad);
      readers.set(names[place], read);
      const { buttons, axes } = read(pad);
      if (!document.hasFocus()) continue;
      for (const [index, control] of GAMEPAD_BUTTONS.entries()) set(control, buttons[index] ?? 0);
      setStick(set, "LeftStick", axes[0] ?? 0, axes[1] ?? 0);
      setStick(set, "RightStick", axes[2] ?? 0, axes[3] ?? 0);
    }
    for (const control of new Set([...previous.keys(), ...values.keys()])) {
      input.press(control, values.get(control) ?? 0);
    }
    previous = values;
  };
}
