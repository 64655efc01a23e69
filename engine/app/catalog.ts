// Files may name components and surfaces that a game's code never imports. Catalogs fetch them.

import { type AnyComponent, declaredComponents } from "../ecs/component.ts";
import { defineExtension } from "../ecs/extension.ts";
import { columnsOf, findComponent, hasStorage } from "../ecs/inspection.ts";
import { BUILT_IN, fits, isBuiltInName, type Named } from "../ecs/names.ts";
import { hasPlugin, usePlugin } from "../ecs/plugins.ts";
import type { World } from "../ecs/world.ts";

/** Components and surfaces that are fetched when a file first names one. */
export interface Catalog {
  readonly names: readonly string[];
  /** Imports the module that exports them. Without it, files may name them and nothing happens. */
  load?(): Promise<object>;
}

/** What a world can fetch for its files. */
export const Catalogs = defineExtension<Catalog>("Catalogs");

const fetched = new WeakSet<object>();

function catalogsOf(world: World, name: string): Catalog[] {
  const short = name.replace(BUILT_IN, "");
  return world.extensions(Catalogs).filter(({ names }) => names.includes(short));
}

/** Whether the name is that of a feature which this app goes without, on purpose. */
export function isLeftOut(world: World, name: string): boolean {
  const catalogs = catalogsOf(world, name);
  return catalogs.length > 0 && !catalogs.some(({ load }) => load);
}

/**
 * What a file's component is in this app. One that is left out counts only once the world has used
 * it, as whether its module has run depends on the bundler.
 */
export function componentFor(
  world: World,
  name: string,
  fields: unknown,
): AnyComponent | undefined {
  const type = findComponent(world, name, fields);
  const isAbsent = type?.isBuiltIn && !hasStorage(world, type) && isLeftOut(world, name);
  return isAbsent ? undefined : type;
}

/** Fetches what the catalogs have under a name, unless `known` is the game's and has those `fields`. */
export async function fetchNamed(
  world: World,
  name: string,
  fields: unknown,
  known: Named | undefined,
): Promise<void> {
  if (known && !known.isBuiltIn && fits(known, fields)) return;
  for (const catalog of catalogsOf(world, name)) {
    // Handing the exports on keeps a bundler from judging them unused.
    fetched.add(Object(await catalog.load?.()));
  }
}

function pluginsReady(world: World, { options }: AnyComponent): Promise<unknown> {
  const { plugin, requires = [] } = options;
  // Another's plugin that is under way may itself be waiting for this file.
  const mayWait = plugin && (isBuiltInName(plugin.name) || !hasPlugin(world, plugin));
  // What is required is used, so the file's values for it count even where it is left out.
  for (const each of requires) columnsOf(world, each);
  const required = requires.map((each) => pluginsReady(world, each));
  return Promise.all([mayWait && usePlugin(world, plugin), ...required]);
}

/** Fetches the components that a file's `tables` name, and waits until their plugins are ready. */
export async function prepareComponents(world: World, tables: readonly unknown[]): Promise<void> {
  const distinct = new Map<string, [name: string, fields: unknown]>();
  for (const table of tables) {
    for (const name in Object(table)) {
      const fields = (table as Record<string, unknown>)[name];
      // The fields matter only where they may tell the game's component from the engine's.
      const mayClash =
        declaredComponents.byFullName.has(name) && catalogsOf(world, name).length > 0;
      distinct.set(mayClash ? `${name} ${Object.keys(fields ?? {})}` : name, [name, fields]);
    }
  }
  const uses = [...distinct.values()];
  const find = ([name, fields]: [string, unknown]) => componentFor(world, name, fields);
  await Promise.all(uses.map((use) => fetchNamed(world, ...use, find(use))));
  const components = uses.flatMap((use) => find(use) ?? []);
  await Promise.all(components.map((component) => pluginsReady(world, component)));
}
