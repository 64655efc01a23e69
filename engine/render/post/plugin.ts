import debugSource from "../../../shaders/post/debug-view.wgsl" with { type: "text" };
import toneMapSource from "../../../shaders/post/tone-map.wgsl" with { type: "text" };
import { definePlugin } from "../../app/app.ts";
import type { World } from "../../ecs/world.ts";
import { Camera } from "../camera.ts";
import { defineShader } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import { Output } from "../graph/resources.ts";
import { isPruning, OpaqueLists } from "../lights/culling.ts";
import { gpuLights } from "../lights/gpu-lights.ts";
import { listReaderModule } from "../lights/shaders.ts";
import { RenderSettings } from "../settings.ts";
import { shaderModules } from "../shader-modules.ts";
import { GBuffer, SceneColor } from "../targets.ts";

const { fullscreen, color, normals } = shaderModules;

const toneMapShader = defineShader({
  name: "post/tone-map.wgsl",
  source: toneMapSource,
  include: [fullscreen, color],
});

const debugShader = defineShader({
  name: "post/debug-view.wgsl",
  source: debugSource,
  include: [fullscreen, color, normals, listReaderModule],
});

const isLit = (world: World): boolean => world.resource(RenderSettings).values.view === "lit";
const defineFor = (choice: string): string => choice.toUpperCase().replace("-", "_");

const toneMap = definePass({
  name: "tone-map",
  stage: "toneMap",
  reads: [SceneColor],
  writes: [Output],
  runIf: isLit,
  run(pass) {
    const { toneMapping, exposure, whitePoint } = pass.world.get(pass.view.camera, Camera);
    pass.drawFullscreen(toneMapShader, {
      target: Output,
      defines: { [defineFor(toneMapping)]: true },
      bind: { scene: SceneColor, grading: new Float32Array([exposure, whitePoint]) },
    });
  },
});

const debugView = definePass({
  name: "debug-view",
  stage: "toneMap",
  reads: [GBuffer.albedo, GBuffer.normal, GBuffer.depth, OpaqueLists],
  writes: [Output],
  runIf: (world) => !isLit(world),
  run(pass) {
    pass.drawFullscreen(debugShader, {
      target: Output,
      defines: {
        [defineFor(pass.world.resource(RenderSettings).values.view)]: true,
        PRUNED: isPruning(pass.world),
      },
      bind: {
        ...pass.gpu.state(gpuLights),
        lists: OpaqueLists,
        albedos: GBuffer.albedo,
        normals: GBuffer.normal,
        depths: GBuffer.depth,
      },
    });
  },
});

export const postPlugin = definePlugin((app) => app.addPass(toneMap, debugView));
