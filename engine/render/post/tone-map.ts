import type { World } from "../../ecs/world.ts";
import { getUsable } from "../../transform/usable-values.ts";
import { Camera } from "../camera.ts";
import { definePass } from "../graph/pass.ts";
import { Output } from "../graph/resources.ts";
import { isPruning, OpaqueLists } from "../lights/culling.ts";
import { gpuLights } from "../lights/gpu-lights.ts";
import { RenderSettings } from "../settings.ts";
import { GBuffer, SceneColor } from "../targets.ts";
import { MeasuredExposure, withExposure } from "./exposure.ts";
import { debugShader, toneMapShader } from "./shaders.ts";

const isLit = (world: World): boolean => world.resource(RenderSettings).values.view === "lit";
const defineFor = (choice: string): string => choice.toUpperCase().replace("-", "_");

export const toneMap = definePass({
  name: "tone-map",
  stage: "toneMap",
  reads: [SceneColor],
  optionalReads: () => [MeasuredExposure],
  writes: [Output],
  runIf: isLit,
  run(pass) {
    const { toneMapping } = getUsable(pass.world, pass.view.camera, Camera);
    const call = { defines: { [defineFor(toneMapping)]: true }, bind: { scene: SceneColor } };
    pass.drawFullscreen(toneMapShader, { target: Output, ...withExposure(pass, call) });
  },
});

export const debugView = definePass({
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
