import { defineBuiltInPlugin } from "../../app/plugin.ts";
import { Features } from "../features.ts";
import { Physics } from "../simulation.ts";
import { Buoyancy } from "./components.ts";
import { Floating } from "./floating.ts";

export const buoyancyPlugin = defineBuiltInPlugin("buoyancy", (app) => {
  app.extend(Features, (simulation) => new Floating(simulation));
  app.world.onRemove(Buoyancy, (world, entity) => {
    world.resource(Physics).simulation?.replica.bodies.get(entity)?.wake();
  });
});
