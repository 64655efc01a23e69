import { LightingFeatures } from "../lights/lighting-features.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { findCasters } from "./casters.ts";
import { fitLocalShadows, localShadowLighting, localShadowPass } from "./local-shadows.ts";
import { fitSunShadows, sunShadowLighting, sunShadowPass } from "./sun-shadows.ts";

export const shadowsPlugin = definePresentationPlugin("shadows", (app) => {
  app.addSystem(findCasters, fitSunShadows, fitLocalShadows);
  app.addPass(sunShadowPass, localShadowPass);
  app.extend(LightingFeatures, sunShadowLighting);
  app.extend(LightingFeatures, localShadowLighting);
});
