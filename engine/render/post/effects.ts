import { definePlugin } from "../../app/app.ts";
import { offerFeature } from "../../app/features.ts";
import { defineSystem } from "../../ecs/system.ts";
import { labelOf } from "../../transform/hierarchy.ts";
import { Camera } from "../camera.ts";
import { AmbientOcclusion } from "../environment/components.ts";
import { bloomPass } from "./bloom.ts";
import { AntiAliasing, AutoExposure, Bloom, SelectionRing } from "./components.ts";
import { fxaaShader } from "./effect-shaders.ts";
import { autoExposurePass } from "./exposure.ts";
import { outputFilter } from "./plugin.ts";
import { collectOutlines, outlinePass, selectionRingPass } from "./selection.ts";

export { AntiAliasing, AutoExposure, Bloom, Outline, SelectionRing } from "./components.ts";

const antiAliasing = outputFilter(fxaaShader, {
  name: "anti-aliasing",
  stage: "display",
  runIf: (world, view) => world.has(view.camera, AntiAliasing),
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

const effectsPlugin = definePlugin((app) => {
  app.addComponent(Bloom, AutoExposure, AntiAliasing, SelectionRing);
  app.addSystem(collectOutlines, checkCameraEffects);
  app.addPass(selectionRingPass, autoExposurePass, bloomPass, outlinePass, antiAliasing);
});

offerFeature("effects", effectsPlugin);
