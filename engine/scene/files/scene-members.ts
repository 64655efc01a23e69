// Which scene an entity came from, so that it can be unloaded even after a save has replaced it.
import { normalizePath } from "../../assets/asset-source.ts";
import { defineComponent } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { bool, text, u32 } from "../../ecs/field.ts";
import type { World } from "../../ecs/world.ts";

export const SceneMember = defineComponent(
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

/** Destroys every entity that came from the scene file, including those that a save brought back. */
export function unloadScene(world: World, src: string): void {
  for (const entity of membersOf(world, normalizePath(src))) world.destroy(entity);
}
