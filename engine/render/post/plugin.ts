import { definePlugin } from "../../app/app.ts";
import { defineSystem } from "../../ecs/system.ts";
import { labelOf } from "../../transform/hierarchy.ts";
import { Camera } from "../camera.ts";
import { AmbientOcclusion } from "../environment/components.ts";
import { SMOOTH } from "../gpu/samplers.ts";
import type { Shader } from "../gpu/shader.ts";
import { definePass, type Pass, type PassDefinition } from "../graph/pass.ts";
import { Output } from "../graph/resources.ts";
import { Views } from "../view.ts";
import { bloomPass } from "./bloom.ts";
import { AntiAliasing, AutoExposure, Bloom, SelectionRing } from "./components.ts";
import { autoExposurePass } from "./exposure.ts";
import { collectOutlines, outlinePass, selectionRingPass } from "./selection.ts";
import { fxaaShader, resampleShader } from "./shaders.ts";
import { debugView, toneMap } from "./tone-map.ts";

function outputFilter(
  shader: Shader,
  placement: Pick<PassDefinition, "name" | "stage" | "runIf">,
): Pass {
  const bind = { picture: Output, bilinear: SMOOTH };
  return definePass({
    ...placement,
    reads: [Output],
    writes: [Output],
    run: (pass) => pass.drawFullscreen(shader, { target: Output, bind }),
  });
}

const antiAliasing = outputFilter(fxaaShader, {
  name: "anti-aliasing",
  stage: "display",
  runIf: (world, view) => world.has(view.camera, AntiAliasing),
});

/** The last `Output` is the canvas itself, so this is where the size changes. */
const resample = outputFilter(resampleShader, {
  name: "resample",
  stage: "present",
  runIf(world, { width, height }) {
    const { output } = world.resource(Views);
    return output.width !== width || output.height !== height;
  },
});

const CAMERA_EFFECTS = [Bloom, AutoExposure, AntiAliasing, AmbientOcclusion];

const checkCameraEffects = defineSystem({
  name: "checkCameraEffects",
  phase: "render",
  run(world) {
    for (const effect of CAMERA_EFFECTS) {
      for (const entity of world.query(effect)) {
        if (world.has(entity, Camera)) continue;
        world.log.warn(
          `${effect.name} on ${labelOf(world, entity)} does nothing: it needs a Camera.`,
        );
      }
    }
  },
});

export const postPlugin = definePlugin((app) => {
  app.addComponent(Bloom, AutoExposure, AntiAliasing, SelectionRing);
  app.addSystem(collectOutlines, checkCameraEffects);
  app.addPass(selectionRingPass, autoExposurePass, bloomPass, toneMap, debugView);
  app.addPass(outlinePass, antiAliasing, resample);
});
