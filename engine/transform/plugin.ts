import { definePlugin } from "../app/app.ts";
import { NO_ENTITY } from "../ecs/entity.ts";
import { Name } from "../ecs/name.ts";
import { defineSystem } from "../ecs/system.ts";
import { internals } from "../ecs/world.ts";
import { getChildren, Hierarchy, Parent } from "./hierarchy.ts";
import { Transform } from "./transform.ts";
import { TransformState } from "./transform-state.ts";

const rememberTransforms = defineSystem({
  name: "rememberTransforms",
  phase: "preUpdate",
  run(world) {
    world.resource(TransformState).kernel.beginStep(world[internals].structure.slotsInUse);
  },
});

const findMovingTransforms = defineSystem({
  name: "findMovingTransforms",
  phase: "frame",
  runIf: (world) => world.time.stepsThisFrame > 0 && world.time.alpha < 1,
  run(world) {
    world.resource(TransformState).kernel.endStep(world[internals].structure.slotsInUse);
  },
});

const updateTransforms = defineSystem({
  name: "updateTransforms",
  phase: "pose",
  run(world) {
    world.resource(TransformState).update(world[internals].structure.slotsInUse, world.time.alpha);
  },
});

export const transformPlugin = definePlugin((app) => {
  const { world } = app;
  const tree = world.resource(Hierarchy);
  app.addComponent(Name, Transform, Parent);
  app.addSystem(rememberTransforms, findMovingTransforms, updateTransforms);

  // Each child is queued rather than visited, so depth costs no stack.
  world[internals].structure.destroyHooks.push((_, entity) => {
    for (const child of getChildren(world, entity)) world.destroy(child);
  });
  world.onRemove(Parent, (_, entity) => tree.move(entity, NO_ENTITY));
  world.onRemove(Transform, (_, entity) => {
    for (const node of [entity, ...getChildren(world, entity)]) {
      tree.move(node, NO_ENTITY);
      world.remove(node, Parent);
    }
    world.resource(TransformState).flags[entity] = 0;
  });
});
