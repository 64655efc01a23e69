import { definePlugin } from "../../app/app.ts";
import { drawListOf } from "../geometry/draw-list.ts";
import { drawMeshes } from "../geometry/draw-meshes.ts";
import { ADD, OVER } from "../gpu/blending.ts";
import { definePass } from "../graph/pass.ts";
import { GBuffer, SceneColor } from "../targets.ts";
import { AmbientLight, DirectionalLight } from "./components.ts";
import { cullingPasses, ForwardLists, isPruning, OpaqueLists } from "./culling.ts";
import { gpuLights, uploadLights } from "./gpu-lights.ts";
import { collectLights, Lights } from "./light-list.ts";
import { deferredShader, forwardShader } from "./shaders.ts";
import { SHAPES } from "./shapes.ts";

const deferredLighting = definePass({
  name: "deferred-lighting",
  stage: "lighting",
  scope: "view",
  reads: [...Object.values(GBuffer), OpaqueLists],
  modifies: [SceneColor],
  run(pass) {
    pass.drawFullscreen(deferredShader, {
      target: SceneColor,
      blend: ADD,
      mask: { depth: GBuffer.depth, only: "surfaces" },
      defines: { ...pass.world.resource(Lights).defines, PRUNED: isPruning(pass.world) },
      bind: {
        ...pass.gpu.state(gpuLights),
        lists: OpaqueLists,
        albedos: GBuffer.albedo,
        normals: GBuffer.normal,
        materials: GBuffer.material,
        depths: GBuffer.depth,
      },
    });
  },
});

const transparents = definePass({
  name: "transparents",
  stage: "forward",
  scope: "view",
  reads: [GBuffer.depth, ForwardLists],
  modifies: [SceneColor],
  runIf: (world, view) => drawListOf(world, view).blended.count > 0,
  run(pass) {
    const list = drawListOf(pass.world, pass.view);
    pass.render({ colors: [SceneColor], depth: GBuffer.depth }, (encoder) => {
      drawMeshes(pass, encoder, list, list.blended, {
        shader: forwardShader,
        defines: pass.world.resource(Lights).defines,
        bind: { ...pass.gpu.state(gpuLights), lists: ForwardLists },
        targets: [{ format: pass.output(SceneColor).format, blend: OVER }],
        depthStencil: {
          format: "depth32float",
          depthWriteEnabled: false,
          depthCompare: "greater-equal",
        },
      });
    });
  },
});

export const lightsPlugin = definePlugin((app) => {
  app.addComponent(AmbientLight, DirectionalLight, ...SHAPES.map((shape) => shape.component));
  app.addSystem(collectLights);
  app.addPass(uploadLights, ...cullingPasses, deferredLighting, transparents);
});
