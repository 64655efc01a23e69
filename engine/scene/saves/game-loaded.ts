import { defineEvent } from "../../ecs/events.ts";
import { defineResource } from "../../ecs/resource.ts";

/** Sent once a save has replaced the game. */
export const GameLoaded = defineEvent("GameLoaded");

/** Each is called as a save is about to replace the game. */
export const LoadHooks = defineResource("LoadHooks", (): (() => void)[] => []);
