import type { Inputs, Values } from "../ecs/component.ts";
import { bool, f32, oneOf, u32 } from "../ecs/field.ts";
import { addAccessors, defaultValues, parseOptions } from "../ecs/options.ts";
import { defineResource } from "../ecs/resource.ts";

/** The choices for the `view` of `RenderSettings`. */
export const DEBUG_VIEWS = [
  "lit",
  "albedo",
  "normal",
  "depth",
  "light-count",
  "wet-steps",
  "wet-failures",
] as const;
export const CULLING_MODES = ["fine", "coarse", "off"] as const;
export const MAX_CASCADES = 4;
export const MAX_SHADOWED_LIGHTS = 16;

const schema = {
  view: oneOf(...DEBUG_VIEWS),
  /** How lights are matched to tiles. All three give the same picture. */
  culling: oneOf(...CULLING_MODES),
  /** Sets everything below, except what the same call gives. */
  quality: oneOf("high", "medium", "low"),
  /** Pixels drawn for each pixel shown, along each side. */
  renderScale: f32(1, { min: 0.25, max: 2 }),
  /** Texels along a sun cascade's side. A point light's faces get a quarter, up to 512. */
  shadowSize: u32(2048, { min: 256, max: 4096 }),
  shadowCascades: u32(4, { min: 1, max: MAX_CASCADES }),
  /** The most spot and point lights with shadows at once. */
  shadowBudget: u32(8, { max: MAX_SHADOWED_LIGHTS }),
  /** The most reflection planes at once. */
  reflectionBudget: u32(4, { max: 8 }),
  /** Multiplies each reflector's `resolution`. */
  reflectionScale: f32(1, { min: 0.1, max: 1 }),
  /** False turns a camera's `AmbientOcclusion` off. */
  ambientOcclusion: bool(true),
  /** False leaves wet surfaces with the environment alone. */
  wetReflections: bool(true),
};

type SettingValues = Readonly<Values<typeof schema>>;
export type RenderOptions = Inputs<typeof schema>;

const { view, culling, ...HIGH } = defaultValues(schema);

const PRESETS: Record<SettingValues["quality"], Partial<SettingValues>> = {
  high: HIGH,
  medium: {
    ...HIGH,
    shadowCascades: 3,
    shadowBudget: 4,
    reflectionBudget: 2,
    reflectionScale: 0.75,
  },
  low: {
    renderScale: 0.75,
    shadowSize: 1024,
    shadowCascades: 2,
    shadowBudget: 1,
    reflectionBudget: 1,
    reflectionScale: 0.5,
    ambientOcclusion: false,
    wetReflections: false,
  },
};

class Settings {
  static {
    addAccessors(Settings.prototype, schema);
  }

  values: SettingValues = { view, culling, ...HIGH };

  set(options: RenderOptions): void {
    const given = parseOptions("RenderSettings", schema, options);
    this.values = { ...this.values, ...(given.quality && PRESETS[given.quality]), ...given };
  }
}

/** Quality, light culling and debug views. */
export const RenderSettings = defineResource(
  "RenderSettings",
  () => new Settings() as Settings & Values<typeof schema>,
);
