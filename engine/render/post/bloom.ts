import source from "../../../shaders/post/bloom.wgsl" with { type: "text" };
import { defineBuiltInComponent } from "../../ecs/component.ts";
import { f32 } from "../../ecs/field.ts";
import { getUsable } from "../../transform/usable-values.ts";
import { ADD, OVER } from "../gpu/blending.ts";
import { SMOOTH } from "../gpu/samplers.ts";
import { shadersIn } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import type { Bindings } from "../graph/pass-context.ts";
import { defineTexture, type TextureHandle } from "../graph/resources.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { shaderModules } from "../shader-modules.ts";
import { SceneColor } from "../targets.ts";
import { addCameraEffect } from "./camera-effects.ts";
import { MeasuredExposure, withExposure } from "./exposure.ts";
import { exposureModule } from "./shaders.ts";

const bloomPlugin = definePresentationPlugin("bloom", (app) => {
  addCameraEffect(app, Bloom, bloomPass);
});

/** On a camera: bright things glow. */
export const Bloom = defineBuiltInComponent(
  "Bloom",
  {
    /** The glow's light, as a part of what is above the threshold. */
    intensity: f32(0.6, { min: 0, max: 100 }),
    /** Exposed brightness at which glowing sets in. */
    threshold: f32(1, { min: 0, max: 1e6 }),
    /** Moves the glow's weight from near its source, at 0, to far from it, at 1. */
    spread: f32(0.65, { min: 0, max: 1 }),
  },
  { plugin: bloomPlugin },
);

const bloomShader = shadersIn("post")("bloom", source, shaderModules.fullscreen, exposureModule);

const LEVELS = Array.from({ length: 7 }, (_, level) =>
  defineTexture(`bloom-${level}`, {
    format: "rgba16float",
    size: ({ width, height }) => [width / 2 ** (level + 1), height / 2 ** (level + 1)],
  }),
);

/** The smallest level's height in pixels, so that the glow is the same part of any picture. */
const SMALLEST_HEIGHT = 11;

const bloomPass = definePass({
  name: "bloom",
  stage: "post",
  after: ["auto-exposure"],
  optionalReads: () => [MeasuredExposure],
  writes: LEVELS,
  modifies: [SceneColor],
  runIf: (world, view) => world.has(view.camera, Bloom),
  run(pass) {
    const { intensity, threshold, spread } = getUsable(pass.world, pass.view.camera, Bloom);
    const count = Math.round(Math.log2(pass.view.height / SMALLEST_HEIGHT));
    const levels = LEVELS.slice(0, Math.max(count, 1));
    const from = (source: TextureHandle, weight: number, cover = 0): Bindings => ({
      source,
      bilinear: SMOOTH,
      settings: new Float32Array([threshold, weight, cover]),
    });

    for (const [index, target] of levels.entries()) {
      const bind = from(levels[index - 1] ?? SceneColor, 1);
      const call = withExposure(pass, { defines: { BRIGHT_PARTS: index === 0 }, bind });
      pass.drawFullscreen(bloomShader, { target, ...call });
    }
    // Each level is mixed into the next larger, which keeps the total light the same.
    for (let index = levels.length - 1; index >= 0; index--) {
      const isLast = index === 0;
      const bind = isLast ? from(levels[0], intensity) : from(levels[index], spread, spread);
      const call = withExposure(pass, { defines: { ENLARGE: true }, bind });
      const target = isLast ? SceneColor : levels[index - 1];
      pass.drawFullscreen(bloomShader, { target, blend: isLast ? ADD : OVER, ...call });
    }
  },
});
