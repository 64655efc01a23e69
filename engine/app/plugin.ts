import { describe } from "../ecs/messages.ts";
import { BUILT_IN, isBuiltInName } from "../ecs/names.ts";
import { warnOfUnknown } from "../ecs/unknown-options.ts";
import type { App } from "./app.ts";

/** What `definePlugin` takes besides the function. */
export interface PluginOptions {
  /**
   * Makes it a feature that components may name. What it adds is then ordered by this name, ahead
   * of the game's own, whenever it is set up.
   */
  readonly name: string;
  /** It is set up only in an app that uses that plugin too. */
  readonly onlyWith?: Plugin;
}

/** A game, a scene or a feature: a function that sets an app up. */
export type Plugin = ((app: App) => void | Promise<void>) & {
  readonly options?: PluginOptions & { readonly setUp: Plugin };
};

/** Calling it is the same as using it, so that it cannot be set up twice. */
function named(setUp: Plugin, options: PluginOptions): Plugin {
  const plugin: Plugin = Object.assign((app: App) => app.use(plugin), {
    options: { ...options, setUp },
  });
  return Object.defineProperty(plugin, "name", { value: options.name });
}

export const runPlugin = (plugin: Plugin, app: App): ReturnType<Plugin> =>
  (plugin.options?.setUp ?? plugin)(app);

/** Declares a game, or a part of one. `app.use` runs it once. */
export function definePlugin(plugin: Plugin, options?: PluginOptions): Plugin {
  // A list's `map` passes an index here.
  if (options === undefined || typeof options === "number") return plugin;
  const name = options?.name;
  if (typeof name !== "string" || name === "" || isBuiltInName(name)) {
    throw new Error(
      `A plugin needs a name of its own, as in { name: "trails" }, not ${describe(name)}.`,
    );
  }
  warnOfUnknown(`The plugin "${name}"`, options, ["name", "onlyWith"]);
  return named(plugin, options);
}

/** `definePlugin` for the engine, whose names never clash with a game's. */
export function defineBuiltInPlugin(name: string, setUp: Plugin, onlyWith?: Plugin): Plugin {
  return named(setUp, { name: BUILT_IN + name, onlyWith });
}
