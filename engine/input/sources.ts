// Several players in one world, each with input of their own.

import { defineBuiltInComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { text } from "../ecs/field.ts";
import { describe } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import { getParent } from "../transform/hierarchy.ts";
import type { Devices, InputChange, StepInput } from "./devices.ts";
import { Input, InputState } from "./input.ts";
import { internals } from "./internals.ts";

/** Names the source whose input drives the entity and those under it. Empty is the world's `Input`. */
export const InputSource = defineBuiltInComponent("InputSource", { name: text() });

const states = new WeakMap<Devices, InputState>();

/** The source of that name, which is made on first use. Feed it with `press` and the like. */
export function getInputSource(world: World, name: string): InputState {
  if (typeof name !== "string") {
    throw new Error(`An input source's name must be a string, not ${describe(name)}.`);
  }
  const input = world.resource(Input);
  if (name === "") return input;
  const devices = input[internals].source(name);
  const state = states.get(devices) ?? new InputState(devices);
  states.set(devices, state);
  return state;
}

/** Forgets a source, as when its player has left. */
export function removeInputSource(world: World, name: string): void {
  world.resource(Input)[internals].receive(["source", name, null]);
}

/** The input that drives the entity: that of the nearest `InputSource` at or above it. */
export function inputOf(world: World, entity: Entity): InputState {
  for (let above = entity; above; above = getParent(world, above)) {
    if (!world.has(above, InputSource)) continue;
    return getInputSource(world, world.store(InputSource).name[above]);
  }
  return world.resource(Input);
}

/** The changes that would bring new devices to the state of these. */
export function stateOf(devices: Devices): InputChange[] {
  return [
    ...Array.from(devices.values, (entry): InputChange => ["set", ...entry]),
    ...Array.from(devices.bindings, (entry): InputChange => ["bind", ...entry]),
    ["point", ...devices.pointer],
    ["shape", devices.aspect],
  ];
}

function devicesOf(input: InputState): Devices {
  if (input instanceof InputState) return input[internals];
  throw new Error(
    `Expected the Input resource or one from getInputSource, not ${describe(input)}.`,
  );
}

/** In a fixed step: all that this step sees of the source, as plain data. */
export function captureStepInput(input: InputState): StepInput {
  const { shown } = devicesOf(input);
  const { wasDown, down, pressed, released, motion } = shown.current;
  return {
    state: stateOf(shown),
    wasDown: [...wasDown],
    down: [...down],
    pressed: [...pressed],
    released: [...released],
    motion: [...motion],
  };
}

const STEP_LISTS = ["state", "wasDown", "down", "pressed", "released", "motion"] as const;
const STATE_KINDS = ["set", "bind", "point", "shape"];

/** Makes one coming step see exactly `step` of the source. Its live input waits meanwhile. */
export function queueStepInput(input: InputState, step: StepInput): void {
  const isSound =
    STEP_LISTS.every((list) => Array.isArray(step?.[list])) &&
    step.state.every((change) => STATE_KINDS.includes(change?.[0]));
  if (!isSound) throw new Error(`Expected input from captureStepInput, not ${describe(step)}.`);
  devicesOf(input).receive(["step", step]);
}
