import { defineBuiltInComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { listOf } from "../ecs/field.ts";
import type { World } from "../ecs/world.ts";

const names = listOf<string>("strings", (name) => typeof name === "string");

/** Words to find the entity by. In code, a component with no fields is a faster tag. */
export const Tags = defineBuiltInComponent("Tags", { names });

/** Whether the entity's `Tags` hold that word. */
export function hasTag(world: World, entity: Entity, tag: string): boolean {
  return world.store(Tags).names[entity]?.includes(tag) ?? false;
}

/** The entities whose `Tags` hold that word. */
export function findByTag(world: World, tag: string): Entity[] {
  return world.query(Tags).filter((entity) => world.isAlive(entity) && hasTag(world, entity, tag));
}
