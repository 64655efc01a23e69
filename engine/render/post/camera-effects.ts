import type { App } from "../../app/app.ts";
import type { AnyComponent } from "../../ecs/component.ts";
import { defineExtension } from "../../ecs/extension.ts";
import { labelOf } from "../../transform/label.ts";
import { Camera } from "../camera.ts";
import type { Pass } from "../graph/pass.ts";
import { definePresentationPlugin } from "../presentation.ts";

const CameraEffects = defineExtension<AnyComponent>("CameraEffects");

const cameraEffectsPlugin = definePresentationPlugin("camera-effects", (app) => {
  app.addSystem({
    name: "checkCameraEffects",
    phase: "render",
    run(world) {
      for (const effect of world.extensions(CameraEffects)) {
        for (const entity of world.query(effect)) {
          if (world.has(entity, Camera)) continue;
          const owner = `${effect.name} on ${labelOf(world, entity)}`;
          world.log.warn(`${owner} does nothing: it needs a Camera.`);
        }
      }
    },
  });
});

/** Adds the pass of a component that belongs on a camera, and warns where that is elsewhere. */
export function addCameraEffect(app: App, component: AnyComponent, pass: Pass): void {
  app.use(cameraEffectsPlugin);
  app.extend(CameraEffects, component);
  app.addPass(pass);
}
