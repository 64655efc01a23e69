import { Animator } from "../animation/animator.ts";
import { Rig, RigUsers } from "../animation/rig.ts";
import { Socket } from "../animation/sockets.ts";
import { Assets } from "../assets/asset-cache.ts";
import type { Entity } from "../ecs/entity.ts";
import { without } from "../ecs/query.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import { getParent, labelOf } from "../transform/hierarchy.ts";
import { Model } from "./model.ts";

const WITHOUT_RIG = without(Rig);

/** False while a model is on its way, and for one that failed, which has been told of already. */
function lacksSkeleton(world: World, entity: Entity): boolean {
  if (world.has(entity, Rig)) return false;
  if (!world.has(entity, Model)) return true;
  return world.resource(Assets).getModel(String(world.store(Model).src[entity])) !== undefined;
}

function warn(world: World, entity: Entity, component: string, holder: string): void {
  const need = `${holder} needs a Model with a skin or clips`;
  world.log.warn(`The ${component} of ${labelOf(world, entity)} does nothing: ${need}.`);
}

export const checkSkeletons = defineSystem({
  name: "checkSkeletons",
  phase: "frame",
  query: [Animator, WITHOUT_RIG],
  run(world, entities) {
    // An Animator that names no clip suits any model.
    const { clip } = world.store(Animator);
    for (const entity of entities) {
      if (clip[entity] && lacksSkeleton(world, entity))
        warn(world, entity, "Animator", "the same entity");
    }
    for (const component of world.extensions(RigUsers)) {
      for (const entity of world.query(component, WITHOUT_RIG)) {
        if (lacksSkeleton(world, entity)) warn(world, entity, component.name, "the same entity");
      }
    }
    for (const entity of world.query(Socket)) {
      const parent = getParent(world, entity);
      if (parent && lacksSkeleton(world, parent)) warn(world, entity, "Socket", "its Parent");
    }
  },
});
