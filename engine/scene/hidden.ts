import { defineBuiltInComponent } from "../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { getParent } from "../transform/hierarchy.ts";

/** Hides the meshes and switches off the lights of the entity and of everything under it. */
export const Hidden = defineBuiltInComponent("Hidden");

/** Whether neither it nor one above it is `Hidden`. */
export function isShown(world: World, entity: Entity): boolean {
  let above = entity;
  while (above !== NO_ENTITY && !world.has(above, Hidden)) above = getParent(world, above);
  return above === NO_ENTITY;
}
