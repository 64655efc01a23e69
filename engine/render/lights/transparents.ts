import { drawListOf } from "../geometry/draw-list.ts";
import { drawMeshes } from "../geometry/draw-meshes.ts";
import { OVER } from "../gpu/blending.ts";
import type { Defines } from "../gpu/shader.ts";
import { definePass, type Pass, type PassDefinition } from "../graph/pass.ts";
import { GBuffer, SceneColor } from "../targets.ts";
import { ForwardLists } from "./culling.ts";
import { lightingInputs, withLighting } from "./lighting-features.ts";
import { forwardShader } from "./shaders.ts";

export const TEST_DEPTH_ONLY: GPUDepthStencilState = {
  format: "depth32float",
  depthWriteEnabled: false,
  depthCompare: "greater-equal",
};

interface Options extends Pick<PassDefinition, "name" | "before" | "after" | "runIf"> {
  readonly defines?: Defines;
}

/** A pass that draws the view's blended meshes from back to front. */
export function transparentsPass({ defines, runIf, ...placement }: Options): Pass {
  return definePass({
    ...placement,
    stage: "forward",
    scope: "view",
    reads: [GBuffer.depth, ForwardLists],
    optionalReads: lightingInputs,
    modifies: [SceneColor],
    runIf: (world, view) =>
      drawListOf(world, view).blended.count > 0 && (runIf?.(world, view) ?? true),
    run(pass) {
      const list = drawListOf(pass.world, pass.view);
      const lit = withLighting(pass, forwardShader, ForwardLists);
      pass.render({ colors: [SceneColor], depth: GBuffer.depth }, (encoder) => {
        drawMeshes(pass, encoder, list, list.blended, {
          ...lit,
          defines: { ...lit.defines, ...defines },
          targets: [{ format: pass.output(SceneColor).format, blend: OVER }],
          depthStencil: TEST_DEPTH_ONLY,
        });
      });
    },
  });
}
