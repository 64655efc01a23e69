// Each item is a button in index.html. A mouse, a finger, the keys and a gamepad all work them.
import {
  type Action,
  definePlugin,
  defineResource,
  defineSystem,
  Hud,
  Input,
  listSaves,
  loadGame,
  restoreGame,
  type World,
} from "minamo";
import { Choose, Jump, Kindle, Move, Next, Pause, Previous, Sneak, Throw } from "./controls.ts";
import { Beginning, isPlaying, Night } from "./night.ts";
import { changeSettings, keyOf, QUALITIES, rebind, Settings } from "./settings.ts";
import { CHECKPOINT } from "./villagers.ts";

export const Menu = defineResource("Menu", () => ({
  isPaused: false,
  showsSettings: false,
  hasCheckpoint: false,
  wasPointerLocked: false,
  cursor: 0,
  /** The action that is waiting for its new key. */
  rebinding: "",
}));

const SCREENS = ["title", "pause", "settings", "end"] as const;
type Screen = (typeof SCREENS)[number];

export function screenOf(world: World): Screen | undefined {
  const { isPaused, showsSettings } = world.resource(Menu);
  const { outcome } = world.resource(Night);
  if (showsSettings) return "settings";
  if (outcome === "playing") return isPaused ? "pause" : undefined;
  return outcome === "waiting" ? "title" : "end";
}

interface Item {
  readonly id: string;
  readonly screens: readonly Screen[];
  readonly act: (world: World) => unknown;
  readonly value?: (world: World) => string;
  readonly isOffered?: (world: World) => boolean;
}

function open(world: World, changes: { isPaused?: boolean; showsSettings?: boolean }): void {
  Object.assign(world.resource(Menu), { ...changes, cursor: 0 });
}

async function startAfresh(world: World): Promise<void> {
  await restoreGame(world, world.resource(Beginning).save);
  world.resource(Night).outcome = "playing";
  open(world, { isPaused: false });
}

async function resume(world: World): Promise<void> {
  if (await loadGame(world, CHECKPOINT)) open(world, { isPaused: false });
}

function nextQuality(world: World): Promise<void> {
  const index = QUALITIES.indexOf(world.resource(Settings).quality);
  return changeSettings(world, { quality: QUALITIES[(index + 1) % QUALITIES.length] });
}

const volumeItem = (bus: "music" | "effects"): Item => ({
  id: bus,
  screens: ["settings"],
  value: (world) => `${world.resource(Settings)[bus] * 10}%`,
  act: (world) => changeSettings(world, { [bus]: (world.resource(Settings)[bus] + 2) % 12 }),
});

const keyItem = (action: Action): Item => ({
  id: action.name.replace(".", "-"),
  screens: ["settings"],
  value: (world) =>
    world.resource(Menu).rebinding === action.name ? "Press a key" : keyOf(world, action),
  async act(world) {
    world.resource(Menu).rebinding = action.name;
    const control = await world.resource(Input).nextControl();
    world.resource(Menu).rebinding = "";
    if (control !== "Escape") await rebind(world, action, control);
  },
});

const canResume = (world: World): boolean =>
  world.resource(Menu).hasCheckpoint && world.resource(Night).outcome !== "won";

const ITEMS: readonly Item[] = [
  { id: "resume", screens: ["pause"], act: (world) => open(world, { isPaused: false }) },
  { id: "continue", screens: ["title", "pause", "end"], act: resume, isOffered: canResume },
  { id: "start", screens: ["title", "pause", "end"], act: startAfresh },
  {
    id: "open-settings",
    screens: ["title", "pause"],
    act: (world) => open(world, { showsSettings: true }),
  },
  {
    id: "quality",
    screens: ["settings"],
    act: nextQuality,
    value: (world) => world.resource(Settings).quality,
  },
  volumeItem("music"),
  volumeItem("effects"),
  ...[Move.up, Move.down, Move.left, Move.right, Jump, Kindle, Throw, Sneak].map(keyItem),
  { id: "back", screens: ["settings"], act: (world) => open(world, { showsSettings: false }) },
];

function offered(world: World): Item[] {
  const screen = screenOf(world);
  return ITEMS.filter(
    (item) => screen && item.screens.includes(screen) && (item.isOffered?.(world) ?? true),
  );
}

const workMenus = defineSystem({
  name: "workMenus",
  phase: "frame",
  run(world) {
    const [menu, input] = [world.resource(Menu), world.resource(Input)];
    menu.hasCheckpoint ||= world.resource(Night).rescued > 0;
    // Escape frees a locked pointer, and the page is not told of the key.
    const lostPointer = menu.wasPointerLocked && !input.isPointerLocked && !menu.isPaused;
    menu.wasPointerLocked = input.isPointerLocked;
    if (input.wasPressed(Pause) || lostPointer) {
      if (menu.showsSettings) open(world, { showsSettings: false });
      else if (isPlaying(world)) open(world, { isPaused: !menu.isPaused });
    }
    world.time.scale = menu.isPaused ? 0 : 1;

    const items = offered(world);
    if (items.length === 0) return;
    const move = Number(input.wasPressed(Next)) - Number(input.wasPressed(Previous));
    menu.cursor = (menu.cursor + move + items.length) % items.length;
    if (!input.wasPressed(Choose)) return;
    Promise.resolve(items[menu.cursor].act(world)).catch((error) => world.log.error(error.message));
  },
});

export const menuPlugin = definePlugin(async (app) => {
  const { world } = app;
  const [hud, menu] = [world.resource(Hud), world.resource(Menu)];
  app.addSystem(workMenus);
  hud.show("#menu", () => screenOf(world) !== undefined);
  hud.onClick("#pause-button", () => open(world, { isPaused: true }));
  for (const screen of SCREENS) hud.show(`#${screen}`, () => screenOf(world) === screen);
  for (const item of ITEMS) {
    hud.show(`#${item.id}`, () => offered(world).includes(item));
    hud.style(`#${item.id}`, "--chosen", () => Number(offered(world)[menu.cursor] === item));
    hud.onClick(`#${item.id}`, item.act);
    if (item.value) hud.text(`#${item.id} b`, item.value);
  }
  menu.hasCheckpoint = (await listSaves(world).catch((): string[] => [])).includes(CHECKPOINT);
});
