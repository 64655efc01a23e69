// Parts of the engine that a game's build holds only if the game imports them.
import { knownNames } from "../ecs/ordering.ts";
import type { App, Plugin } from "./app.ts";

/** In the order in which they are set up, which is that of their systems and passes. */
const FEATURES = [
  "scripts",
  "characters",
  "cameras",
  "shadows",
  "environment",
  "reflections",
  "effects",
] as const;

const offered = new Map<(typeof FEATURES)[number], Plugin>();
const apps = new Set<WeakRef<App>>();

/** A feature's entry module calls this. Apps that are already running get it too. */
export function offerFeature(name: (typeof FEATURES)[number], plugin: Plugin): void {
  offered.set(name, plugin);
  knownNames.areAll = offered.size === FEATURES.length;
  for (const app of apps) app.deref()?.use(plugin);
}

export function useFeatures(app: App): void {
  knownNames.areAll = offered.size === FEATURES.length;
  for (const plugin of FEATURES.flatMap((name) => offered.get(name) ?? [])) app.use(plugin);
  if (knownNames.areAll) return;
  const reference = new WeakRef(app);
  apps.add(reference);
  app.onDispose(() => apps.delete(reference));
}
