import source from "../../../shaders/shadows/blob.wgsl" with { type: "text" };
import { definePlugin } from "../../app/app.ts";
import { drawGroundMarks, groundMarksModule, MARK } from "../geometry/ground-marks.ts";
import { MULTIPLY_ALPHA } from "../gpu/blending.ts";
import { defineShader } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import { LightingFeatures } from "../lights/lighting-features.ts";
import { GBuffer } from "../targets.ts";
import { findCasters } from "./casters.ts";
import { BlobShadow } from "./components.ts";
import { fitLocalShadows, localShadowLighting, localShadowPass } from "./local-shadows.ts";
import { fitSunShadows, sunShadowLighting, sunShadowPass } from "./sun-shadows.ts";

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

export const shadowsPlugin = definePlugin((app) => {
  app.addComponent(BlobShadow);
  app.addSystem(findCasters, fitSunShadows, fitLocalShadows);
  app.addPass(sunShadowPass, localShadowPass, blobShadows);
  app.world.resource(LightingFeatures).push(sunShadowLighting, localShadowLighting);
});
