import type { AnyComponent } from "../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { defineResource } from "../ecs/resource.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import { Hidden } from "../scene/hidden.ts";
import { flagSubtrees } from "../transform/subtree.ts";

/** By entity: 1 if it or an ancestor is hidden, as of this frame. */
export const HiddenFlags = defineResource(
  "HiddenFlags",
  (world) => new Uint8Array(world.capacity + 1),
);

export const findHidden = defineSystem({
  name: "findHidden",
  phase: "render",
  query: [Hidden],
  run: (world, roots) => flagSubtrees(world, roots, world.resource(HiddenFlags)),
});

/** For something of which a scene has one: the shown entity in the lowest slot, or `NO_ENTITY`. */
export function firstShown(
  world: World,
  component: AnyComponent,
  isWanted: (entity: Entity) => boolean = () => true,
): Entity {
  const hidden = world.resource(HiddenFlags);
  let first = NO_ENTITY;
  for (const entity of world.query(component)) {
    if (!hidden[entity] && isWanted(entity) && (first === NO_ENTITY || entity < first))
      first = entity;
  }
  return first;
}
