import occlusion from "../../../shaders/environment/occlusion.wgsl" with { type: "text" };
import blur from "../../../shaders/environment/occlusion-blur.wgsl" with { type: "text" };
import { defineBuiltInComponent } from "../../ecs/component.ts";
import { f32 } from "../../ecs/field.ts";
import { getUsable } from "../../transform/usable-values.ts";
import { MULTIPLY_ALPHA } from "../gpu/blending.ts";
import { shadersIn } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import { defineTexture } from "../graph/resources.ts";
import { addCameraEffect } from "../post/camera-effects.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { RenderSettings } from "../settings.ts";
import { shaderModules } from "../shader-modules.ts";
import { GBuffer } from "../targets.ts";

const occlusionPlugin = definePresentationPlugin("ambient-occlusion", (app) => {
  addCameraEffect(app, AmbientOcclusion, ambientOcclusionPass);
});

/** On a camera: dims ambient and environment light in creases and corners. */
export const AmbientOcclusion = defineBuiltInComponent(
  "AmbientOcclusion",
  {
    /** Metres. */
    radius: f32(0.7, { min: 0.001, max: 1e4 }),
    intensity: f32(1, { min: 0, max: 8 }),
  },
  { plugin: occlusionPlugin },
);

const define = shadersIn("environment");
const { fullscreen, view, normals } = shaderModules;
const occlusionShader = define("occlusion", occlusion, fullscreen, view, normals);
const blurShader = define("occlusion-blur", blur, fullscreen, view, normals);

const NoisyOcclusion = defineTexture("noisy-occlusion", {
  format: "r8unorm",
  size: ({ width, height }) => [width / 2, height / 2],
});

/** The result goes where materials' own occlusion maps do, so the lighting knows nothing of it. */
const ambientOcclusionPass = definePass({
  name: "ambient-occlusion",
  stage: "geometry",
  reads: [GBuffer.depth, GBuffer.normal],
  writes: [NoisyOcclusion],
  modifies: [GBuffer.albedo],
  runIf: (world, { camera }) =>
    world.has(camera, AmbientOcclusion) && world.resource(RenderSettings).values.ambientOcclusion,
  run(pass) {
    const { radius, intensity } = getUsable(pass.world, pass.view.camera, AmbientOcclusion);
    const surfaces = { depths: GBuffer.depth, normals: GBuffer.normal };
    pass.drawFullscreen(occlusionShader, {
      target: NoisyOcclusion,
      bind: { ...surfaces, settings: new Float32Array([radius, intensity]) },
    });
    pass.drawFullscreen(blurShader, {
      target: GBuffer.albedo,
      blend: MULTIPLY_ALPHA,
      bind: { ...surfaces, noisy: NoisyOcclusion },
    });
  },
});
