import { definePlugin } from "../app/app.ts";
import { internals } from "../ecs/world.ts";
import { Camera } from "./camera.ts";
import { aimCameraView } from "./camera-view.ts";
import { geometryPlugin } from "./geometry/plugin.ts";
import { findHidden } from "./hidden.ts";
import { lightsPlugin } from "./lights/plugin.ts";
import { postPlugin } from "./post/plugin.ts";
import { Renderer } from "./renderer.ts";

export const renderPlugin = definePlugin((app) => {
  app.addComponent(Camera);
  app.addSystem(aimCameraView, findHidden);
  for (const feature of [geometryPlugin, lightsPlugin, postPlugin]) app.use(feature);
  app.onDispose(() => app.world.resource(Renderer)[internals].devices.dispose());
});
