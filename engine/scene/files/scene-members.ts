// Which scene an entity came from, so that it can be unloaded even after a save has replaced it.
import { normalizePath } from "../../assets/asset-source.ts";
import { defineBuiltInComponent } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { bool, text, u32 } from "../../ecs/field.ts";
import { describe, didYouMean, quoteAll } from "../../ecs/messages.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";

export const SceneMember = defineBuiltInComponent(
  "SceneMember",
  {
    src: text(),
    /** Tells apart the loads of one file that are in the world together. */
    copy: u32(),
    /** A save brought it back, so no `LoadedScene` holds a reference to it. */
    isRestored: bool(),
  },
  { derived: true },
);

/** By file that the world has been asked to load, its loads that are still under way and wanted. */
export const SceneLoads = defineResource("SceneLoads", () => new Map<string, Set<object>>());

export function membersOf(world: World, src: string): Entity[] {
  const sources = world.store(SceneMember).src;
  return world
    .query(SceneMember)
    .filter((entity) => sources[entity] === src && world.isAlive(entity));
}

/** The lowest copy of the scene that is not in the world. */
export function freeCopy(world: World, src: string): number {
  const copies = world.store(SceneMember).copy;
  const taken = new Set(membersOf(world, src).map((entity) => copies[entity]));
  let copy = 0;
  while (taken.has(copy)) copy++;
  return copy;
}

/**
 * Destroys every entity that came from the scene file, including those that a save brought back.
 * If there are none yet because it is still loading, that load will add nothing.
 */
export function unloadScene(world: World, src: string): void {
  if (typeof src !== "string") {
    const advice = "What loadScene gives has an unload() of its own";
    throw new Error(
      `unloadScene takes a world and a file's path, not ${describe(src)}. ${advice}.`,
    );
  }
  const path = normalizePath(src);
  const members = membersOf(world, path);
  const loads = world.resource(SceneLoads);
  const underWay = loads.get(path);
  for (const entity of members) world.destroy(entity);
  if (members.length > 0) {
    // A level is started again by loading it and unloading the old copy, in either order.
    loads.set(path, underWay ?? new Set());
    if (underWay?.size) {
      const advice = "To unload that too, await its loadScene first";
      world.log.warn(`unloadScene left a copy of ${path} that is still loading. ${advice}.`);
    }
  } else if (underWay) {
    underWay.clear();
  } else {
    const { src: sources } = world.store(SceneMember);
    const loaded = new Set(world.query(SceneMember).map((entity) => sources[entity]));
    const advice = `The loaded scenes: ${quoteAll(loaded)}.${didYouMean(path, loaded)}`;
    world.log.warn(`unloadScene did nothing, as "${path}" has not been loaded. ${advice}`);
  }
}
