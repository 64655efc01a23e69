// What a world knows of plugins. The app defines them, and sets them up.
import { defineExtension } from "./extension.ts";
import type { World } from "./world.ts";

/** A plugin, from `definePlugin`. */
export type AnyPlugin = (app: never) => void | Promise<void>;

export interface PluginHost {
  /** Sets the plugin up if that is still to do. Resolves once it is ready. */
  serve(plugin: AnyPlugin): Promise<void>;
  has(plugin: AnyPlugin): boolean;
}

export const PluginHosts = defineExtension<PluginHost>("PluginHosts");

/** Sets up the plugin that something names, as a component's is when it is first used. */
export function usePlugin(world: World, plugin: AnyPlugin | undefined): Promise<void> | undefined {
  return plugin && world.extensions(PluginHosts)[0]?.serve(plugin);
}

/** Whether the world's app has begun to set the plugin up. */
export function hasPlugin(world: World, plugin: AnyPlugin): boolean {
  return world.extensions(PluginHosts).some((host) => host.has(plugin));
}

/**
 * Gives a component or a resource its `plugin` after it was defined, and returns it. This is for a
 * feature of several modules, whose plugin imports the component and so cannot be imported by it.
 */
export function servedBy<Served extends { readonly options: { plugin?: AnyPlugin } }>(
  plugin: AnyPlugin,
  served: Served,
): Served {
  if (!("id" in served)) throw new Error("servedBy takes a plugin, and then what it serves.");
  served.options.plugin = plugin;
  return served;
}
