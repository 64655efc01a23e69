import { definePlugin } from "../app/app.ts";
import { changed } from "../ecs/query.ts";
import { defineSystem } from "../ecs/system.ts";
import { Hidden } from "../render/hidden.ts";
import { isModelInSync, Model, syncModel } from "./model.ts";

// Catches a `src` that was written straight into the store.
const syncModels = defineSystem({
  name: "syncModels",
  phase: "frame",
  query: [changed(Model)],
  run(world, entities) {
    for (const entity of entities) {
      if (!isModelInSync(world, entity)) syncModel(world, entity);
    }
  },
});

export const scenePlugin = definePlugin((app) => {
  app.addComponent(Model, Hidden);
  app.addSystem(syncModels);
});
