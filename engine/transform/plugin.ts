import { defineBuiltInPlugin } from "../app/plugin.ts";
import { SystemSets } from "../app/systems.ts";
import { slotCountOf } from "../ecs/inspection.ts";
import { Dependents } from "../ecs/structure.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import { getChildren, Parent } from "./hierarchy.ts";
import { REPAIRED } from "./kernel/flags.ts";
import { reportNotFinite } from "./not-finite.ts";
import { Transform } from "./transform.ts";
import { TransformState } from "./transform-state.ts";

const rememberTransforms = defineSystem({
  name: "rememberTransforms",
  phase: "preUpdate",
  run(world) {
    world.resource(TransformState).kernel.beginStep(slotCountOf(world));
  },
});

const findMovingTransforms = defineSystem({
  name: "findMovingTransforms",
  phase: "frame",
  runIf: (world) => world.time.stepsThisFrame > 0 && world.time.alpha < 1,
  run(world) {
    world.resource(TransformState).kernel.endStep(slotCountOf(world));
  },
});

function reportRepairs(world: World): void {
  const { kernel, flags } = world.resource(TransformState);
  kernel.hasRepaired.value = 0;
  for (let entity = 1; entity < slotCountOf(world); entity++) {
    if (flags[entity] & REPAIRED) reportNotFinite(world, entity, "The Transform store");
    flags[entity] &= ~REPAIRED;
  }
}

const updateTransforms = defineSystem({
  name: "updateTransforms",
  set: SystemSets.transforms,
  run(world) {
    const transforms = world.resource(TransformState);
    transforms.update(slotCountOf(world), world.time.alpha);
    if (transforms.kernel.hasRepaired.value) reportRepairs(world);
  },
});

/** The hierarchy, world matrices, and their interpolation between steps. */
export const transformPlugin = defineBuiltInPlugin("transforms", (app) => {
  const { world } = app;
  app.addSystem(rememberTransforms, findMovingTransforms, updateTransforms);
  app.extend(Dependents, getChildren);
  world.onRemove(Transform, (_, entity) => {
    // The links are already cut. This takes away the components that spoke of them.
    if (!world.isAlive(entity)) return;
    for (const child of world.query(Parent)) {
      if (child === entity || world.store(Parent).entity[child] === entity)
        world.remove(child, Parent);
    }
  });
});
