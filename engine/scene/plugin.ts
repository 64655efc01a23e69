import { definePlugin } from "../app/app.ts";
import { changed } from "../ecs/query.ts";
import { defineSystem } from "../ecs/system.ts";
import { Hidden } from "../render/hidden.ts";
import { reportFault } from "../transform/faults.ts";
import { checkFields } from "../transform/usable-values.ts";
import { checkSkeletons } from "./check-skeletons.ts";
import { isModelInSync, Model, syncModel } from "./model.ts";

// Catches a `src` that was written straight into the store.
const syncModels = defineSystem({
  name: "syncModels",
  phase: "frame",
  query: [changed(Model)],
  run(world, entities) {
    for (const entity of entities) {
      try {
        if (checkFields(world, entity, Model) && !isModelInSync(world, entity))
          syncModel(world, entity);
      } catch (error) {
        reportFault(world, entity, "Model", error);
      }
    }
  },
});

export const scenePlugin = definePlugin((app) => {
  app.addComponent(Model, Hidden);
  app.addSystem(syncModels, checkSkeletons);
});
