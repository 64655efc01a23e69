import { type Entity, type EntityRef, NO_ENTITY } from "../ecs/entity.ts";
import { describe } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import { getParent } from "../transform/hierarchy.ts";

/** An entity or a reference to one, or a list of those. */
export type Ignored = Entity | EntityRef | Iterable<Entity | EntityRef>;

/** Tells whether an entity is one that a query's `ignore` names, or is under one. */
export function ignoring(world: World, ignore: Ignored | undefined): (entity: Entity) => boolean {
  if (!ignore) return () => false;
  const isList = typeof ignore === "object" && Symbol.iterator in ignore;
  const roots = Array.from(isList ? ignore : [ignore], (item) => {
    const root = typeof item === "object" ? item?.entity : item;
    if (item && typeof root !== "number") {
      world.log.warn(`"ignore" takes an entity or a list of them, not ${describe(item)}.`);
    }
    return root;
  });
  return (entity) => {
    let above = entity;
    while (above !== NO_ENTITY && !roots.includes(above)) above = getParent(world, above);
    return above !== NO_ENTITY;
  };
}
