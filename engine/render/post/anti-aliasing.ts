import source from "../../../shaders/post/fxaa.wgsl" with { type: "text" };
import { defineBuiltInComponent } from "../../ecs/component.ts";
import { shadersIn } from "../gpu/shader.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { shaderModules } from "../shader-modules.ts";
import { addCameraEffect } from "./camera-effects.ts";
import { outputFilter } from "./plugin.ts";

const antiAliasingPlugin = definePresentationPlugin("anti-aliasing", (app) => {
  addCameraEffect(app, AntiAliasing, antiAliasing);
});

/** On a camera: smooths jagged edges, with FXAA. */
export const AntiAliasing = defineBuiltInComponent(
  "AntiAliasing",
  {},
  { plugin: antiAliasingPlugin },
);

const shader = shadersIn("post")("fxaa", source, shaderModules.fullscreen, shaderModules.color);

const antiAliasing = outputFilter(shader, {
  name: "anti-aliasing",
  stage: "display",
  runIf: (world, view) => world.has(view.camera, AntiAliasing),
});
