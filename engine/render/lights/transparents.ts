import { defineExtension } from "../../ecs/extension.ts";
import { type Draws, drawListOf } from "../geometry/draw-list.ts";
import { drawMeshes } from "../geometry/draw-meshes.ts";
import { OVER } from "../gpu/blending.ts";
import type { Defines } from "../gpu/shader.ts";
import { definePass, type Pass, type PassDefinition } from "../graph/pass.ts";
import type { Bindings, PassContext } from "../graph/pass-context.ts";
import { GBuffer, SceneColor } from "../targets.ts";
import { ForwardLists } from "./culling.ts";
import { lightingInputs, withLighting } from "./lighting-features.ts";
import { forwardShader } from "./shaders.ts";

export const TEST_DEPTH_ONLY: GPUDepthStencilState = {
  format: "depth32float",
  depthWriteEnabled: false,
  depthCompare: "greater-equal",
};

export interface TransparentRun {
  /** The first draw, and the one after the last. */
  readonly range: readonly [number, number];
  /** Called between render passes, once the runs before it are drawn. */
  prepare?(): Bindings;
}

/** The last one splits the blended draws, as glass does to look at what has been drawn behind it. */
export const DrawSplitters =
  defineExtension<(pass: PassContext, draws: Draws) => TransparentRun[]>("DrawSplitters");

const inOneRun = (_: PassContext, draws: Draws): TransparentRun[] => [{ range: [0, draws.count] }];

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
      const style = {
        ...lit,
        isLit: true,
        defines: { ...lit.defines, ...defines },
        targets: [{ format: pass.output(SceneColor).format, blend: OVER }],
        depthStencil: TEST_DEPTH_ONLY,
      };
      const split = pass.world.extensions(DrawSplitters).at(-1) ?? inOneRun;
      for (const run of split(pass, list.blended)) {
        const bind = { ...lit.bind, ...run.prepare?.() };
        pass.render({ colors: [SceneColor], depth: GBuffer.depth }, (encoder) => {
          drawMeshes(pass, encoder, list, list.blended, { ...style, bind }, run.range);
        });
      }
    },
  });
}
