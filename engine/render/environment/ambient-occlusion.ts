import occlusion from "../../../shaders/environment/occlusion.wgsl" with { type: "text" };
import blur from "../../../shaders/environment/occlusion-blur.wgsl" with { type: "text" };
import { getUsable } from "../../transform/usable-values.ts";
import { MULTIPLY_ALPHA } from "../gpu/blending.ts";
import { shadersIn } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import { defineTexture } from "../graph/resources.ts";
import { RenderSettings } from "../settings.ts";
import { shaderModules } from "../shader-modules.ts";
import { GBuffer } from "../targets.ts";
import { AmbientOcclusion } from "./components.ts";

const define = shadersIn("environment");
const { fullscreen, view, normals } = shaderModules;
const occlusionShader = define("occlusion", occlusion, fullscreen, view, normals);
const blurShader = define("occlusion-blur", blur, fullscreen, view, normals);

const NoisyOcclusion = defineTexture("noisy-occlusion", {
  format: "r8unorm",
  size: ({ width, height }) => [width / 2, height / 2],
});

/** The result goes where materials' own occlusion maps do, so the lighting knows nothing of it. */
export const ambientOcclusionPass = definePass({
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
