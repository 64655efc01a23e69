import { changesOf } from "../app/changes.ts";
import { defineBuiltInPlugin } from "../app/plugin.ts";
import { SystemSets } from "../app/systems.ts";
import type { Entity } from "../ecs/entity.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import { Parent } from "./hierarchy.ts";
import { PRESENT } from "./kernel/flags.ts";
import { Transform } from "./transform.ts";
import { TransformState } from "./transform-state.ts";
import { Hierarchy } from "./tree.ts";

function findMoved(world: World): void {
  const { entities, isListed, hanging, own, links } = world.resource(Moved);
  const { flags, offsetHolders } = world.resource(TransformState);
  const { firstChild, nextSibling } = world.resource(Hierarchy);
  for (const entity of entities) isListed[entity] = 0;
  entities.length = 0;
  const list = (entity: Entity): void => {
    if (isListed[entity] || !(flags[entity] & PRESENT)) return;
    isListed[entity] = 1;
    entities.push(entity);
  };

  own.added.forEach(list);
  own.changed.forEach(list);
  links.added.forEach(list);
  links.changed.forEach(list);
  links.removed.forEach(list);
  hanging.forEach(list);
  offsetHolders.forEach(list);
  hanging.length = 0;
  for (const entity of offsetHolders) hanging.push(entity);
  for (const entity of entities) {
    for (let child = firstChild[entity]; child; child = nextSibling[child]) list(child);
  }
}

const movedPlugin = defineBuiltInPlugin("moved", (app) => {
  app.addSystem({
    name: "findMoved",
    set: SystemSets.changes,
    after: ["findChanges"],
    run: findMoved,
  });
});

const Moved = defineResource(
  "Moved",
  (world) => ({
    own: changesOf(world, Transform),
    links: changesOf(world, Parent),
    entities: [] as Entity[],
    isListed: new Uint8Array(world.capacity + 1),
    /** Those that hung on a joint in the last step. One that has come off since has moved. */
    hanging: [] as Entity[],
  }),
  { plugin: movedPlugin },
);

/**
 * The entities that the latest step placed or moved in world space, those carried by a parent
 * included, for systems in the `stepEnd` phase to read. What hangs on a joint is always listed. The
 * first call starts the watching.
 */
export function movedEntities(world: World): readonly Entity[] {
  return world.resource(Moved).entities;
}
