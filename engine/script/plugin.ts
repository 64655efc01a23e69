import { definePlugin } from "../app/app.ts";
import { Scripts } from "./runner.ts";

export const scriptPlugin = definePlugin((app) => {
  const scripts = app.world.resource(Scripts);
  app.addSystem(
    { name: "stepScripts", run: () => scripts.step() },
    { name: "updateScripts", phase: "frame", run: () => scripts.frame() },
  );
});
