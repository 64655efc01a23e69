import { defineBuiltInComponent } from "../../ecs/component.ts";
import { bool, f32, rgb, text } from "../../ecs/field.ts";
import { DirectionalLight } from "../lights/components.ts";
import { syncEnvironmentMap } from "./environment-maps.ts";

const UNIT = { min: 0, max: 1 };
const FINITE = { min: -1e9, max: 1e9 };
const POSITIVE = { min: 0, max: 1e9 };

export const Sky = defineBuiltInComponent(
  "Sky",
  {
    /** The sun rises at 6 in the east and sets at 18. A full moon stands opposite it. */
    hour: f32(15, FINITE),
    /** The height of the sun at noon, and of the moon at midnight. */
    peakElevation: f32(1, { min: 0, max: Math.fround(Math.PI / 2) }),
    /** Turns the sky about Y. At 0, east is +X and the noon sun is towards +Z. */
    heading: f32(0, FINITE),
    haze: f32(0.2, UNIT),
    clouds: f32(0.3, UNIT),
    stars: f32(1, POSITIVE),
    /** Lux above the atmosphere. The moon's is far above nature's, so that night needs no exposure. */
    sunIntensity: f32(3.5, POSITIVE),
    moonIntensity: f32(0.3, POSITIVE),
  },
  { requires: [DirectionalLight] },
);

export const Environment = defineBuiltInComponent(
  "Environment",
  {
    /**
     * A panorama: .hdr, PNG, JPEG or WebP. Or a cube map, if the path holds `{face}`, which stands
     * for px, nx, py, ny, pz and nz.
     */
    src: text(),
    intensity: f32(1, POSITIVE),
    /** About Y. */
    rotation: f32(0, FINITE),
    /** False keeps the camera's background. */
    visible: bool(true),
    /** Blurs the background as a surface of this roughness would. */
    blur: f32(0, UNIT),
  },
  {
    onWrite: (world, entity): void =>
      syncEnvironmentMap(world, entity, world.store(Environment).src[entity]),
    onErase: (world, entity) => syncEnvironmentMap(world, entity, ""),
  },
);

export const Fog = defineBuiltInComponent("Fog", {
  color: rgb("#b8c4d4"),
  /** The part of the light lost in each metre, at `height`. */
  density: f32(0.02, { min: 0, max: 1000 }),
  /** Metres of clear air in front of the camera. */
  start: f32(0, POSITIVE),
  height: f32(0, FINITE),
  /** The density is divided by e for every 1 / falloff metres above `height`. 0 is even fog. */
  falloff: f32(0, { min: 0, max: 1000 }),
  /** Below `height` the colour fades to black over this many metres, as in caves. 0 is off. */
  darkDepth: f32(0, POSITIVE),
});
