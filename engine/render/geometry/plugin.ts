import source from "../../../shaders/geometry/g-buffer.wgsl" with { type: "text" };
import { definePlugin } from "../../app/plugin.ts";
import { defineShader } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import { shaderModules } from "../shader-modules.ts";
import { GBuffer, SceneColor } from "../targets.ts";
import { cullViews, drawListOf } from "./draw-list.ts";
import { drawMeshes } from "./draw-meshes.ts";
import { gpuScene } from "./gpu-scene.ts";
import { collectRenderables } from "./renderables.ts";
import { materialModule } from "./shaders.ts";

const shader = defineShader({
  name: "geometry/g-buffer.wgsl",
  source,
  include: [materialModule, shaderModules.normals],
});

const uploadScene = definePass({
  name: "upload-scene",
  stage: "prepare",
  scope: "frame",
  keep: true,
  run: ({ gpu, world }) => gpu.state(gpuScene).upload(world),
});

/** Emitted light goes straight to the scene colour, over the background. */
const COLOR_TARGETS = [SceneColor, GBuffer.albedo, GBuffer.normal, GBuffer.material];

const gBuffer = definePass({
  name: "g-buffer",
  stage: "geometry",
  scope: "view",
  writes: [...COLOR_TARGETS, GBuffer.depth],
  run(pass) {
    const { world, view } = pass;
    const list = drawListOf(world, view);
    const clear = [[...Array.from(view.background), 1]];
    pass.render({ colors: COLOR_TARGETS, depth: GBuffer.depth, clear }, (encoder) => {
      drawMeshes(pass, encoder, list, list.opaque, {
        shader,
        defines: { CLIPPED: view.clipPlane !== undefined },
        targets: COLOR_TARGETS.map((target) => ({ format: pass.output(target).format })),
        depthStencil: { format: "depth32float", depthWriteEnabled: true, depthCompare: "greater" },
      });
    });
  },
});

export const geometryPlugin = definePlugin((app) => {
  app.addSystem(collectRenderables, cullViews);
  app.addPass(uploadScene, gBuffer);
});
