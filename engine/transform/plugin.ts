import { definePlugin } from "../app/app.ts";
import { Name } from "../ecs/name.ts";
import { defineSystem } from "../ecs/system.ts";
import { internals, type World } from "../ecs/world.ts";
import { getChildren, Parent } from "./hierarchy.ts";
import { REPAIRED } from "./kernel/flags.ts";
import { reportNotFinite } from "./not-finite.ts";
import { Transform } from "./transform.ts";
import { TransformState } from "./transform-state.ts";

const rememberTransforms = defineSystem({
  name: "rememberTransforms",
  phase: "preUpdate",
  run(world) {
    world.resource(TransformState).kernel.beginStep(world[internals].structure.slots.inUse);
  },
});

const findMovingTransforms = defineSystem({
  name: "findMovingTransforms",
  phase: "frame",
  runIf: (world) => world.time.stepsThisFrame > 0 && world.time.alpha < 1,
  run(world) {
    world.resource(TransformState).kernel.endStep(world[internals].structure.slots.inUse);
  },
});

function reportRepairs(world: World): void {
  const { kernel, flags } = world.resource(TransformState);
  kernel.hasRepaired.value = 0;
  for (let entity = 1; entity < world[internals].structure.slots.inUse; entity++) {
    if (flags[entity] & REPAIRED) reportNotFinite(world, entity, "The Transform store");
    flags[entity] &= ~REPAIRED;
  }
}

const updateTransforms = defineSystem({
  name: "updateTransforms",
  phase: "pose",
  run(world) {
    const transforms = world.resource(TransformState);
    transforms.update(world[internals].structure.slots.inUse, world.time.alpha);
    if (transforms.kernel.hasRepaired.value) reportRepairs(world);
  },
});

export const transformPlugin = definePlugin((app) => {
  const { world } = app;
  app.addComponent(Name, Transform, Parent);
  app.addSystem(rememberTransforms, findMovingTransforms, updateTransforms);
  world[internals].structure.dependentsOf = (entity) => getChildren(world, entity);
  world.onRemove(Transform, (_, entity) => {
    // The links are already cut. This takes away the components that spoke of them.
    if (!world.isAlive(entity)) return;
    for (const child of world.query(Parent)) {
      if (child === entity || world.store(Parent).entity[child] === entity)
        world.remove(child, Parent);
    }
  });
});
