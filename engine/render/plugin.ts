import { defineBuiltInPlugin } from "../app/plugin.ts";
import { aimCameraView } from "./camera-view.ts";
import { geometryPlugin } from "./geometry/plugin.ts";
import { findHidden } from "./hidden.ts";
import { lightsPlugin } from "./lights/plugin.ts";
import { postPlugin } from "./post/plugin.ts";
import { presentationPlugin } from "./presentation.ts";
import { Renderer } from "./renderer.ts";

/** Draws meshes under lights. Shadows, water and the rest join as their components are used. */
export const renderPlugin = defineBuiltInPlugin("render", (app) => {
  app.addSystem(aimCameraView, findHidden);
  for (const part of [presentationPlugin, geometryPlugin, lightsPlugin, postPlugin]) app.use(part);
  app.onDispose(() => app.world.resource(Renderer).dispose());
});
