import type { Entity } from "../ecs/entity.ts";
import { Name } from "../ecs/name.ts";
import type { World } from "../ecs/world.ts";

export function labelOf(world: World, entity: Entity): string {
  const name = world.has(entity, Name) ? ` "${world.store(Name).value[entity]}"` : "";
  return `entity ${entity}${name}`;
}
