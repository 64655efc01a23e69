import { definePlugin } from "../../app/plugin.ts";
import { ADD_TO_DIMMED } from "../gpu/blending.ts";
import { definePass } from "../graph/pass.ts";
import { GBuffer, SceneColor } from "../targets.ts";
import { cullingPasses, OpaqueLists } from "./culling.ts";
import { uploadLights } from "./gpu-lights.ts";
import { collectLights } from "./light-list.ts";
import { lightingInputs, withLighting } from "./lighting-features.ts";
import { deferredShader, STORED_SURFACES } from "./shaders.ts";
import { transparentsPass } from "./transparents.ts";

const deferredLighting = definePass({
  name: "deferred-lighting",
  stage: "lighting",
  scope: "view",
  reads: [...Object.values(GBuffer), OpaqueLists],
  optionalReads: lightingInputs,
  modifies: [SceneColor],
  run(pass) {
    const { shader, defines, bind } = withLighting(pass, deferredShader, OpaqueLists);
    pass.drawFullscreen(shader, {
      target: SceneColor,
      blend: ADD_TO_DIMMED,
      mask: { depth: GBuffer.depth, only: "surfaces" },
      defines,
      bind: { ...bind, ...STORED_SURFACES },
    });
  },
});

export const lightsPlugin = definePlugin((app) => {
  app.addSystem(collectLights);
  app.addPass(
    uploadLights,
    ...cullingPasses,
    deferredLighting,
    transparentsPass({ name: "transparents" }),
  );
});
