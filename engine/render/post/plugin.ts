import { definePlugin } from "../../app/plugin.ts";
import { SMOOTH } from "../gpu/samplers.ts";
import type { Shader } from "../gpu/shader.ts";
import { definePass, type Pass, type PassDefinition } from "../graph/pass.ts";
import { Output } from "../graph/resources.ts";
import { Views } from "../view.ts";
import { resampleShader } from "./shaders.ts";
import { debugView, toneMap } from "./tone-map.ts";

export function outputFilter(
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

/** The last `Output` is the canvas itself, so this is where the size changes. */
const resample = outputFilter(resampleShader, {
  name: "resample",
  stage: "present",
  runIf(world, { width, height }) {
    const { output } = world.resource(Views);
    return output.width !== width || output.height !== height;
  },
});

export const postPlugin = definePlugin((app) => app.addPass(toneMap, debugView, resample));
