import { mat4, quat, vec3 } from "wgpu-matrix";
import type { Values } from "../../ecs/component.ts";
import { NO_ENTITY } from "../../ecs/entity.ts";
import { defineSystem } from "../../ecs/system.ts";
import { clamp } from "../../math/scalar.ts";
import { lookRotation } from "../../math/trs.ts";
import { reportFault } from "../../transform/faults.ts";
import { getParent } from "../../transform/hierarchy.ts";
import { Transform } from "../../transform/transform.ts";
import { getUsable } from "../../transform/usable-values.ts";
import { getWorldMatrix } from "../../transform/world-space.ts";
import { DirectionalLight } from "../lights/components.ts";
import { Sky } from "./components.ts";

export type SkyValues = Values<typeof Sky.schema>;

/** The optical depth of the whole atmosphere straight up: air with its ozone, and the thickest haze. */
const AIR_DEPTH = [0.056, 0.136, 0.266];
const HAZE_DEPTH = 0.06;
/** Moonlight is really warmer than sunlight, but the eye at night sees it blue. */
const MOON_TINT = [0.55, 0.72, 1];

/** Turns the stars, among which the sun is at −Y at midnight, into the world. */
function skyRotation({ hour, peakElevation, heading }: SkyValues): Float32Array {
  const daily = quat.fromAxisAngle([0, 0, 1], (hour / 24) * 2 * Math.PI);
  const tilt = quat.fromAxisAngle([1, 0, 0], Math.PI / 2 - peakElevation);
  return quat.multiply(quat.fromAxisAngle([0, 1, 0], heading), quat.multiply(tilt, daily));
}

export function towardsSun(sky: SkyValues): Float32Array {
  return vec3.transformQuat([0, -1, 0], skyRotation(sky));
}

/** The sun or the moon, whichever is up, and its light as it reaches the ground. */
function keyLight(sky: SkyValues): { towards: Float32Array; color: number[]; intensity: number } {
  const sun = towardsSun(sky);
  const isDay = sun[1] >= 0;
  const height = Math.abs(sun[1]);
  const airMass = 1 / (height + 0.04 * Math.exp(-11 * height));
  const color = AIR_DEPTH.map(
    (depth, channel) =>
      Math.exp(-(depth + HAZE_DEPTH * sky.haze) * airMass * (isDay ? 1 : 0.3)) *
      (isDay ? 1 : MOON_TINT[channel]),
  );
  // Both fade out at the horizon, so that the swap between them is not seen.
  const risen = clamp(height / 0.04, 0, 1) * (1 - 0.85 * sky.clouds ** 3);
  const intensity = (isDay ? sky.sunIntensity : sky.moonIntensity) * risen;
  return { towards: isDay ? sun : vec3.negate(sun), color, intensity };
}

/** The `Sky` struct of environment/sky-data.wgsl. */
export function packSky(sky: SkyValues): Float32Array {
  const { color } = keyLight(sky);
  return new Float32Array([
    ...towardsSun(sky),
    sky.sunIntensity,
    ...MOON_TINT.map((channel) => channel * sky.moonIntensity),
    sky.haze,
    ...color,
    sky.clouds,
    ...quat.conjugate(skyRotation(sky)),
    sky.stars,
  ]);
}

export const aimSkyLights = defineSystem({
  name: "aimSkyLights",
  phase: "pose",
  before: ["updateTransforms"],
  query: [Sky, DirectionalLight, Transform],
  run(world, skies) {
    for (const entity of skies) {
      const { towards, color, intensity } = keyLight(getUsable(world, entity, Sky));
      try {
        world.set(entity, DirectionalLight, { color, intensity });
      } catch {
        reportFault(
          world,
          entity,
          "Sky",
          "its haze and clouds must be 0 to 1, and its intensities 0 or more.",
        );
      }
      const parent = getParent(world, entity);
      const shine = vec3.negate(towards);
      if (parent !== NO_ENTITY && world.has(parent, Transform)) {
        vec3.transformMat4Upper3x3(shine, mat4.inverse(getWorldMatrix(world, parent)), shine);
      }
      if (shine.every(Number.isFinite))
        world.set(entity, Transform, { rotation: lookRotation(shine) });
    }
  },
});
