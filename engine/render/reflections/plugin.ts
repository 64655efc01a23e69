import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { Water } from "../../scene/water.ts";
import { MeshSubstitutes } from "../geometry/renderables.ts";
import { OVER } from "../gpu/blending.ts";
import { definePass } from "../graph/pass.ts";
import { OpaqueLists } from "../lights/culling.ts";
import { LightingFeatures, lightingInputs, withLighting } from "../lights/lighting-features.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { GBuffer, SceneColor } from "../targets.ts";
import { Mirror } from "./components.ts";
import { drawReflectors, SURFACE_LOOK } from "./draw-reflectors.ts";
import { collectReflectionPlanes } from "./planes.ts";
import { beginReflections, Reflections, storeReflection } from "./reflection-textures.ts";
import { collectReflectors, Reflectors } from "./reflectors.ts";
import { mirrorShader } from "./shaders.ts";
import { collectWaterBodies } from "./water-bodies.ts";
import { waterLighting, waterPasses } from "./water-passes.ts";

/** A mirror's mesh is in the G-buffer like any other. Its reflection is laid over that. */
const mirrors = definePass({
  name: "mirrors",
  stage: "forward",
  scope: "view",
  before: ["transparents"],
  reads: [GBuffer.depth, OpaqueLists],
  optionalReads: (world) => [Reflections, ...lightingInputs(world)],
  modifies: [SceneColor],
  runIf: (world, view) =>
    world.resource(Reflectors).mirrors.some((mirror) => mirror.isInside(view)),
  run(pass) {
    const { tint, reflectance } = pass.world.store(Mirror);
    drawReflectors(pass, pass.world.resource(Reflectors).mirrors, {
      ...withLighting(pass, mirrorShader, OpaqueLists),
      color: { target: SceneColor, blend: OVER },
      depth: GBuffer.depth,
      describe({ entity }, floats, at) {
        for (let part = 0; part < 3; part++)
          floats[at + SURFACE_LOOK + part] = tint[entity * 3 + part];
        floats[at + SURFACE_LOOK + 3] = reflectance[entity];
      },
    });
  },
});

function restoreMesh(world: World, entity: Entity): void {
  world.resource(MeshSubstitutes)[entity] = undefined;
}

export const reflectionsPlugin = definePresentationPlugin("reflections", (app) => {
  const { world } = app;
  app.addSystem(collectReflectors, collectReflectionPlanes, collectWaterBodies);
  app.addPass(beginReflections, mirrors, ...waterPasses, storeReflection);
  app.extend(LightingFeatures, waterLighting);
  world.onRemove(Mirror, restoreMesh);
  world.onRemove(Water, restoreMesh);
});
