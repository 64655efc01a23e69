import type { World } from "../../ecs/world.ts";
import { SMOOTH } from "../gpu/samplers.ts";
import { definePass } from "../graph/pass.ts";
import type { Bindings, PassContext } from "../graph/pass-context.ts";
import { type LightingFeature, LightingFeatures } from "../lights/lighting-features.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { GBuffer, SceneColor } from "../targets.ts";
import type { View } from "../view.ts";
import { bakedEnvironment, PANORAMA_SAMPLER, pictureDefines } from "./baked-environment.ts";
import { backgroundShader, environmentModule, fogModule } from "./shaders.ts";
import { aimSkyLights } from "./sky-state.ts";
import { findSurroundings, Surroundings } from "./surroundings.ts";

const bakeEnvironment = definePass({
  name: "bake-environment",
  stage: "prepare",
  scope: "frame",
  keep: true,
  // It also runs once more after the surroundings have gone, to free them.
  runIf: (world) =>
    world.resource(Surroundings).environment !== undefined || world.resource(Surroundings).isBaked,
  run({ gpu, world, encoder }) {
    const surroundings = world.resource(Surroundings);
    const { map, sky, hasClouds } = surroundings;
    const baked = gpu.state(bakedEnvironment);
    if (map) baked.bakeMap(encoder, map);
    else if (sky) baked.bakeSky(encoder, sky, hasClouds);
    else baked.free();
    surroundings.isBaked = baked.cubes !== undefined;
  },
});

function environmentBindings({ gpu, world }: PassContext): Bindings {
  const { cubes } = gpu.state(bakedEnvironment);
  return {
    environment: world.resource(Surroundings).environment,
    specularCube: cubes?.specular,
    diffuseCube: cubes?.diffuse,
    environmentSampler: SMOOTH,
  };
}

/** A map that is kept out of the background still shows in reflections. */
function showsMap(world: World, view: View): boolean {
  const { map, isMapVisible } = world.resource(Surroundings);
  return map !== undefined && (isMapVisible || view.clipPlane !== undefined);
}

const background = definePass({
  name: "background",
  stage: "lighting",
  scope: "view",
  reads: [GBuffer.depth],
  modifies: [SceneColor],
  runIf(world, view) {
    const { sky, fog } = world.resource(Surroundings);
    return showsMap(world, view) || sky !== undefined || fog !== undefined;
  },
  run(pass) {
    const { map, sky, hasClouds, fog } = pass.world.resource(Surroundings);
    pass.drawFullscreen(backgroundShader, {
      target: SceneColor,
      mask: { depth: GBuffer.depth, only: "sky" },
      defines: {
        ...(map && showsMap(pass.world, pass.view)
          ? { ...pictureDefines(map), ENVIRONMENT: true }
          : {}),
        ...(sky ? { SKY: true, CLOUDS: hasClouds } : {}),
        FOG: fog !== undefined,
      },
      bind: {
        ...environmentBindings(pass),
        source: pass.gpu.state(bakedEnvironment).source,
        sourceSampler: PANORAMA_SAMPLER,
        sky,
        fog,
      },
    });
  },
});

const environmentLighting: LightingFeature = {
  module: environmentModule,
  setUp: (pass) =>
    pass.world.resource(Surroundings).environment && {
      defines: { ENVIRONMENT: true },
      bind: environmentBindings(pass),
    },
};

const fogLighting: LightingFeature = {
  module: fogModule,
  setUp(pass) {
    const { fog } = pass.world.resource(Surroundings);
    return fog && { defines: { FOG: true }, bind: { fog } };
  },
};

export const environmentPlugin = definePresentationPlugin("environment", (app) => {
  app.addSystem(aimSkyLights, findSurroundings);
  app.addPass(bakeEnvironment, background);
  app.extend(LightingFeatures, environmentLighting);
  app.extend(LightingFeatures, fogLighting);
});
