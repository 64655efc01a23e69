import source from "../../../shaders/shadows/blob.wgsl" with { type: "text" };
import { defineBuiltInComponent } from "../../ecs/component.ts";
import { f32 } from "../../ecs/field.ts";
import { Transform } from "../../transform/transform.ts";
import { drawGroundMarks, groundMarksModule, MARK } from "../geometry/ground-marks.ts";
import { MULTIPLY_ALPHA } from "../gpu/blending.ts";
import { defineShader } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { GBuffer } from "../targets.ts";

const blobShadowsPlugin = definePresentationPlugin("blob-shadows", (app) => {
  app.addPass(blobShadows);
});

/** A soft dark patch on whatever lies under the entity. It needs no light and no shadow map. */
export const BlobShadow = defineBuiltInComponent(
  "BlobShadow",
  {
    radius: f32(0.5, { min: 0, max: 1e5 }),
    opacity: f32(0.6, { min: 0, max: 1 }),
    /** Metres below the entity at which the patch has faded out. */
    reach: f32(3, { min: 0, max: 1e5 }),
  },
  { requires: [Transform], plugin: blobShadowsPlugin },
);

const blobShader = defineShader({
  name: "shadows/blob.wgsl",
  source,
  include: [groundMarksModule],
});

const blobShadows = definePass({
  name: "blob-shadows",
  stage: "geometry",
  scope: "view",
  reads: [GBuffer.depth, GBuffer.normal],
  modifies: [GBuffer.material],
  runIf: (world) => world.query(BlobShadow).length > 0,
  run(pass) {
    const { radius, opacity, reach } = pass.world.store(BlobShadow);
    drawGroundMarks(pass, {
      component: BlobShadow,
      shader: blobShader,
      target: GBuffer.material,
      blend: MULTIPLY_ALPHA,
      describe(entity, floats, at) {
        floats[at + MARK.radius] = radius[entity];
        floats[at + MARK.amount] = opacity[entity];
        floats[at + MARK.reach] = reach[entity];
      },
    });
  },
});
