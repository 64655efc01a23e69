import type { Values } from "../../ecs/component.ts";
import { NO_ENTITY } from "../../ecs/entity.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import { getUsable } from "../../transform/usable-values.ts";
import { firstShown } from "../hidden.ts";
import { Environment, Fog, Sky } from "./components.ts";
import { type EnvironmentMap, EnvironmentMaps, syncEnvironmentMap } from "./environment-maps.ts";
import { packSky } from "./sky-state.ts";

interface SurroundingsState {
  /** At most one of `map` and `sky` is set. */
  map?: EnvironmentMap;
  /** The uniforms of environment/sky-data.wgsl, environment/environment.wgsl and environment/fog.wgsl. */
  sky?: Float32Array;
  environment?: Float32Array;
  fog?: Float32Array;
  hasClouds: boolean;
  isMapVisible: boolean;
  /** Whether the GPU holds textures for them. */
  isBaked: boolean;
}

/** What lies around the scene in this frame. */
export const Surroundings = defineResource(
  "Surroundings",
  (): SurroundingsState => ({ hasClouds: false, isMapVisible: false, isBaked: false }),
);

function packFog(fog: Values<typeof Fog.schema>): Float32Array {
  const { color, density, start, height, falloff, darkDepth } = fog;
  return new Float32Array([...color, density, start, height, falloff, darkDepth]);
}

export const findSurroundings = defineSystem({
  name: "findSurroundings",
  phase: "render",
  after: ["findHidden"],
  query: [Environment],
  run(world, environments) {
    // Catches a `src` that was written straight into the store.
    for (const entity of environments) {
      syncEnvironmentMap(world, entity, getUsable(world, entity, Environment).src);
    }

    const state = world.resource(Surroundings);
    const pictured = firstShown(
      world,
      Environment,
      (entity) => world.store(Environment).src[entity] !== "",
    );
    const [sky, fog] = [Sky, Fog].map((type) => firstShown(world, type));
    state.map = world.resource(EnvironmentMaps).get(pictured)?.map;
    state.fog = fog === NO_ENTITY ? undefined : packFog(getUsable(world, fog, Fog));
    state.sky = undefined;
    state.environment = undefined;
    state.isMapVisible = false;

    if (state.map) {
      const { intensity, rotation, blur, visible } = getUsable(world, pictured, Environment);
      state.environment = new Float32Array([
        Math.cos(rotation),
        Math.sin(rotation),
        intensity,
        blur,
      ]);
      state.isMapVisible = visible;
    } else if (sky !== NO_ENTITY) {
      const values = getUsable(world, sky, Sky);
      state.sky = packSky(values);
      state.hasClouds = values.clouds > 0;
      state.environment = new Float32Array([1, 0, 1, 0]);
    }
  },
});
