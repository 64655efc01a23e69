import { mat4, vec3 } from "wgpu-matrix";
import source from "../../../shaders/shadows/sun-shadows.wgsl" with { type: "text" };
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { Transform } from "../../transform/transform.ts";
import { getUsable } from "../../transform/usable-values.ts";
import { getDisplayedMatrix } from "../../transform/world-space.ts";
import { defineShader } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import { defineTexture } from "../graph/resources.ts";
import { DirectionalLight } from "../lights/components.ts";
import { Lights } from "../lights/light-list.ts";
import type { LightingFeature } from "../lights/lighting-features.ts";
import { MAX_CASCADES, RenderSettings } from "../settings.ts";
import { View, Views } from "../view.ts";
import { cullCasters, drawCasters, SHADOW_SAMPLER } from "./casters.ts";
import { Shadows } from "./components.ts";

/** The nearest cascade's radius, as a part of the farthest one's. */
const NEAREST_SHARE = 1 / 16;
/** Inner cascades sit this part of their radius ahead of the camera, where they are of most use. */
const LEAD = 0.6;
/** Metres towards the sun within which things still cast. */
const CASTER_REACH = 2000;
/** As a part of the shadow distance. It covers the error in a position rebuilt from depth. */
const LEAST_LIFT = 2.5e-4;
/** Floats in the `Cascade` struct, and before the first one, in shadows/sun-shadows.wgsl. */
const CASCADE_FLOATS = 20;
const HEADER_FLOATS = 4;

const Cascades = defineResource("Cascades", () => ({
  count: 0,
  views: Array.from({ length: MAX_CASCADES }, (_, index) => new View(`cascade ${index}`)),
  uniforms: new Float32Array(HEADER_FLOATS + MAX_CASCADES * CASCADE_FLOATS),
}));

const SunShadowMap = defineTexture("sun-shadows", {
  format: "depth32float",
  shared: true,
  size(_, world) {
    const { shadowSize } = world.resource(RenderSettings).values;
    return [shadowSize, shadowSize, world.resource(Cascades).count];
  },
});

function chooseSun(world: World, candidates: readonly Entity[]): Entity {
  const { priority } = world.store(Shadows);
  const { intensity } = world.store(DirectionalLight);
  const shining = candidates.filter(
    (sun) => world.resource(Lights).indexOf(sun, "directional") >= 0,
  );
  if (shining.length > 1) {
    world.log.warn("Only one DirectionalLight can have Shadows; the highest priority was taken.");
  }
  shining.sort((a, b) => priority[b] - priority[a] || intensity[b] - intensity[a] || a - b);
  return shining[0] ?? NO_ENTITY;
}

/** A lens whose view is less tall than this, 1 m away, looks at what is far off. */
const LONG_LENS = 0.15;

/**
 * Where the camera's attention is: at the eye, or for an orthographic or long lens, where it meets
 * y = 0. If it looks level, that is where it passes the origin.
 */
function focusOf(world: World, subject: Entity): { centre: Float32Array; forward: Float32Array } {
  if (world.isAlive(subject) && world.has(subject, Transform)) {
    return {
      centre: mat4.getTranslation(getDisplayedMatrix(world, subject)),
      forward: vec3.zero(),
    };
  }
  const { worldFromView, lens } = world.resource(Views).camera;
  const centre = mat4.getTranslation(worldFromView);
  const forward = vec3.negate(mat4.getAxis(worldFromView, 2));
  if (!lens.isOrthographic && lens.halfHeight * 2 > LONG_LENS) return { centre, forward };
  const ahead = forward[1] < -0.05 ? centre[1] / -forward[1] : -vec3.dot(centre, forward);
  return { centre: vec3.addScaled(centre, forward, Math.max(0, ahead)), forward: vec3.zero() };
}

/**
 * A cascade is a box of constant size that moves in whole texels, so its texels never slide over
 * the world and shadow edges hold still. The last one surrounds the camera, so that what a mirror
 * shows from behind it has shadows too.
 */
function fitCascade(view: View, centre: Float32Array, radius: number, size: number): void {
  const texel = (2 * radius) / size;
  const snapped = [0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const direction = mat4.getAxis(view.worldFromView, axis);
    const along = Math.round(vec3.dot(centre, direction) / texel) * texel;
    vec3.addScaled(snapped, direction, along, snapped);
  }
  view.worldFromView.set(snapped, 12);
  Object.assign(view.lens, {
    isOrthographic: true,
    near: -radius - CASTER_REACH,
    far: radius,
    halfWidth: radius,
    halfHeight: radius,
  });
}

export const fitSunShadows = defineSystem({
  name: "fitSunShadows",
  phase: "render",
  after: ["aimCameraView", "collectRenderables", "collectLights", "findCasters"],
  query: [DirectionalLight, Shadows],
  run(world, candidates) {
    const cascades = world.resource(Cascades);
    const sun = chooseSun(world, candidates);
    const { shadowCascades, shadowSize } = world.resource(RenderSettings).values;
    cascades.count = sun === NO_ENTITY ? 0 : shadowCascades;
    if (sun === NO_ENTITY) return;

    const lights = world.resource(Lights);
    lights.setShadow(lights.indexOf(sun, "directional"), 1);
    const { distance, softness, focus } = getUsable(world, sun, Shadows);
    const { centre, forward } = focusOf(world, focus);
    const pose = getDisplayedMatrix(world, sun);
    cascades.uniforms.set([cascades.count, softness / shadowSize]);

    for (let index = 0; index < cascades.count; index++) {
      const view = cascades.views[index];
      const stepsIn = cascades.count - 1 - index;
      const radius = distance * NEAREST_SHARE ** (stepsIn / Math.max(cascades.count - 1, 2));
      view.setPose(pose);
      fitCascade(
        view,
        vec3.addScaled(centre, forward, stepsIn > 0 ? radius * LEAD : 0),
        radius,
        shadowSize,
      );
      cullCasters(world, view);

      const at = HEADER_FLOATS + index * CASCADE_FLOATS;
      const filterReach = ((2 * radius) / shadowSize) * (1 + softness);
      cascades.uniforms.set(view.clipFromWorld, at);
      cascades.uniforms[at + 16] = Math.max(filterReach, distance * LEAST_LIFT);
      cascades.uniforms[at + 17] = 2 + CASTER_REACH / radius;
    }
  },
});

export const sunShadowPass = definePass({
  name: "sun-shadows",
  stage: "geometry",
  scope: "frame",
  writes: [SunShadowMap],
  runIf: (world) => world.resource(Cascades).count > 0,
  run(pass) {
    const { count, views } = pass.world.resource(Cascades);
    for (let layer = 0; layer < count; layer++) {
      pass.render({ depth: SunShadowMap, layer }, (encoder) =>
        drawCasters(pass, encoder, views[layer]),
      );
    }
  },
});

export const sunShadowLighting: LightingFeature = {
  module: defineShader({ name: "shadows/sun-shadows.wgsl", source }),
  inputs: [SunShadowMap],
  setUp(pass) {
    if (!pass.has(SunShadowMap)) return undefined;
    const { uniforms } = pass.world.resource(Cascades);
    const bind = {
      sunShadows: uniforms,
      sunShadowMap: SunShadowMap,
      sunShadowSampler: SHADOW_SAMPLER,
    };
    return { defines: { SUN_SHADOWS: true }, bind };
  },
};
