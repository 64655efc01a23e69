// The player's own choices. They have a slot to themselves, so no checkpoint undoes them.
import {
  type Action,
  type Bindings,
  defineResource,
  Input,
  RenderSettings,
  Saves,
  type World,
} from "minamo";
import { Audio } from "minamo/audio";

const SLOT = "settings";
export const QUALITIES = ["high", "medium", "low"] as const;

export const Settings = defineResource("Settings", () => ({
  quality: "high" as (typeof QUALITIES)[number],
  /** In tenths. */
  music: 6,
  effects: 10,
  bindings: {} as Bindings,
}));

type Values = ReturnType<typeof Settings.create>;

function apply(world: World, values: Values): void {
  world.resource(RenderSettings).set({ quality: values.quality });
  world.resource(Input).bindings = values.bindings;
  for (const bus of ["music", "effects"] as const)
    world.resource(Audio).setVolume(bus, values[bus] / 10);
  Object.assign(world.resource(Settings), values);
}

export async function loadSettings(world: World): Promise<void> {
  const defaults = Settings.create(world);
  try {
    apply(world, {
      ...defaults,
      ...JSON.parse((await world.resource(Saves).store.read(SLOT)) ?? "{}"),
    });
  } catch (error) {
    world.log.warn(`The settings could not be read, and are back to their defaults. ${error}`);
    apply(world, defaults);
  }
}

export function changeSettings(world: World, changes: Partial<Values>): Promise<void> {
  apply(world, { ...world.resource(Settings), ...changes });
  return world.resource(Saves).store.write(SLOT, JSON.stringify(world.resource(Settings)));
}

const deviceOf = (control: string): string =>
  /^(Gamepad|Touch|\w+Stick)/.exec(control)?.[0].replace(/\w+Stick/, "Gamepad") ?? "Keys";

/** Replaces the action's controls on the new one's device, and leaves those on the others. */
export function rebind(world: World, action: Action, control: string): Promise<void> {
  const input = world.resource(Input);
  const isTouch = (each: string): boolean => each.startsWith("Touch");
  const others = input
    .controlsOf(action)
    .filter((each) => isTouch(each) || deviceOf(each) !== deviceOf(control));
  return changeSettings(world, {
    bindings: { ...input.bindings, [action.name]: [control, ...others] },
  });
}

/** As it is printed on the key. */
export function keyOf(world: World, action: Action): string {
  const [control] = world.resource(Input).controlsOf(action);
  return control
    .replace(/^(Key|Digit)|(?<=Shift|Control|Alt)Left$/, "")
    .replace(/(?<=[a-z])[A-Z]/g, " $&");
}
