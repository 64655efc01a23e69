import { defineEvent } from "../../ecs/events.ts";
import { defineExtension } from "../../ecs/extension.ts";
import type { World } from "../../ecs/world.ts";

/** Sent once a save has replaced the game. */
export const GameLoaded = defineEvent("GameLoaded");

/** Each is called as a save is about to replace the game. */
export const LoadListeners = defineExtension<(world: World) => void>("LoadListeners");
