import { defineBuiltInPlugin } from "../app/plugin.ts";
import { defineResource } from "../ecs/resource.ts";
import { defineSystem } from "../ecs/system.ts";
import { reportFault } from "../transform/faults.ts";
import { checkFields } from "../transform/usable-values.ts";
import { checkSkeletons } from "./check-skeletons.ts";
import { isModelInSync, Model, syncModel } from "./model.ts";

const UNSEEN = Symbol();

/** By entity, the `src` that was last looked at. */
const SeenSources = defineResource("SeenSources", (): unknown[] => []);

// Catches a `src` that was written straight into the store.
const syncModels = defineSystem({
  name: "syncModels",
  phase: "frame",
  query: [Model],
  run(world, entities) {
    const { src } = world.store(Model);
    const seen = world.resource(SeenSources);
    while (seen.length < src.length) seen.push(UNSEEN);
    for (const entity of entities) {
      if (Object.is(src[entity], seen[entity])) continue;
      seen[entity] = src[entity];
      try {
        if (checkFields(world, entity, Model) && !isModelInSync(world, entity))
          syncModel(world, entity);
      } catch (error) {
        reportFault(world, entity, "Model", error);
      }
    }
  },
});

/** Keeps each `Model`'s descendants like its file. */
export const modelsPlugin = defineBuiltInPlugin("models", (app) => {
  app.addSystem(syncModels, checkSkeletons);
  app.world.onRemove(Model, (world, entity) => {
    world.resource(SeenSources)[entity] = UNSEEN;
  });
});
