import source from "../../../shaders/post/auto-exposure.wgsl" with { type: "text" };
import { defineBuiltInComponent } from "../../ecs/component.ts";
import { f32 } from "../../ecs/field.ts";
import { getUsable } from "../../transform/usable-values.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { shadersIn } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { shaderModules } from "../shader-modules.ts";
import { SceneColor } from "../targets.ts";
import { addCameraEffect } from "./camera-effects.ts";
import { MeasuredExposure } from "./exposure.ts";

const autoExposurePlugin = definePresentationPlugin("auto-exposure", (app) => {
  addCameraEffect(app, AutoExposure, autoExposurePass);
});

/** On a camera: the exposure follows the scene's brightness. `Camera.exposure` still multiplies it. */
export const AutoExposure = defineBuiltInComponent(
  "AutoExposure",
  {
    /** What the scene's typical luminance is brought to. */
    target: f32(0.18, { min: 1e-6, max: 1e6 }),
    min: f32(0.05, { min: 0, max: 1e9 }),
    max: f32(8, { min: 1e-9, max: 1e9 }),
    /** Seconds to cover about two thirds of a change. */
    adaptation: f32(0.8, { min: 0 }),
  },
  {
    plugin: autoExposurePlugin,
    check(world, entity, values): void {
      const held = world.has(entity, AutoExposure)
        ? world.get(entity, AutoExposure)
        : AutoExposure.defaults;
      const { min, max } = { ...held, ...values } as Record<string, number>;
      if (min > max)
        throw new Error(`AutoExposure.min, ${min}, must not be above its max, ${max}.`);
    },
  },
);

const autoExposureShader = shadersIn("post")("auto-exposure", source, shaderModules.color);

/** The exposure so far, and the game time at which it was measured. */
const adaptedExposure = (gpu: Gpu): { buffer: GPUBuffer; time: number } => ({
  buffer: gpu.createBuffer("Adapted exposure", 4, GPUBufferUsage.STORAGE),
  time: -Infinity,
});

const autoExposurePass = definePass({
  name: "auto-exposure",
  stage: "post",
  reads: [SceneColor],
  writes: [MeasuredExposure],
  runIf: (world, view) => world.has(view.camera, AutoExposure),
  run(pass) {
    const { world, view } = pass;
    const { target, min, max, adaptation } = getUsable(world, view.camera, AutoExposure);
    const adapted = pass.gpu.state(adaptedExposure);
    const seconds = Math.abs(world.time.elapsed - adapted.time);
    const isInstant = adaptation === 0 || seconds === Infinity;
    const catchUp = isInstant ? 1 : 1 - Math.exp(-seconds / adaptation);
    adapted.time = world.time.elapsed;
    const settings = new Float32Array([target, min, max, catchUp]);
    const bind = {
      scene: SceneColor,
      adapted: adapted.buffer,
      measured: MeasuredExposure,
      settings,
    };
    pass.dispatch(autoExposureShader, { workgroups: [1], bind });
  },
});
