import { getUsable } from "../../transform/usable-values.ts";
import { ADD, OVER } from "../gpu/blending.ts";
import { SMOOTH } from "../gpu/samplers.ts";
import { definePass } from "../graph/pass.ts";
import type { Bindings } from "../graph/pass-context.ts";
import { defineTexture, type TextureHandle } from "../graph/resources.ts";
import { SceneColor } from "../targets.ts";
import { Bloom } from "./components.ts";
import { bloomShader } from "./effect-shaders.ts";
import { MeasuredExposure, withExposure } from "./exposure.ts";

const LEVELS = Array.from({ length: 7 }, (_, level) =>
  defineTexture(`bloom-${level}`, {
    format: "rgba16float",
    size: ({ width, height }) => [width / 2 ** (level + 1), height / 2 ** (level + 1)],
  }),
);

/** The smallest level's height in pixels, so that the glow is the same part of any picture. */
const SMALLEST_HEIGHT = 11;

export const bloomPass = definePass({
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
