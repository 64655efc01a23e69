import { defineBuiltInPlugin } from "../app/plugin.ts";
import { SystemSets } from "../app/systems.ts";
import { Scripts } from "./runner.ts";

export const scriptPlugin = defineBuiltInPlugin("scripts", (app) => {
  const scripts = app.world.resource(Scripts);
  app.addSystem(
    { name: "stepScripts", set: SystemSets.scripts, run: () => scripts.step() },
    { name: "updateScripts", phase: "frame", run: () => scripts.frame() },
  );
});
