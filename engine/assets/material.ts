import type { Inputs, Values } from "../ecs/component.ts";
import { asset, bool, f32, oneOf, rgb, text } from "../ecs/field.ts";
import { defaultValues, parseOptions } from "../ecs/options.ts";
import { Texture } from "./texture.ts";

const UNIT = { min: 0, max: 1 };
const map = asset(Texture, "Texture");

export const materialSchema = {
  name: text("unnamed"),
  color: rgb([1, 1, 1]),
  opacity: f32(1, UNIT),
  metallic: f32(0, UNIT),
  roughness: f32(0.6, UNIT),
  emissive: rgb([0, 0, 0]),
  emissiveStrength: f32(1, { min: 0 }),
  /** `"auto"` blends while `opacity` is below 1. `"mask"` cuts out what is under `alphaCutoff`. */
  alphaMode: oneOf("auto", "opaque", "mask", "blend"),
  alphaCutoff: f32(0.5, { min: 0 }),
  doubleSided: bool(false),
  /** Shows `color` as it is, whatever the lights. */
  unlit: bool(false),
  colorMap: map,
  /** Roughness in green, metalness in blue. */
  metallicRoughnessMap: map,
  normalMap: map,
  normalScale: f32(1),
  /** Red dims ambient light. */
  occlusionMap: map,
  occlusionStrength: f32(1, UNIT),
  emissiveMap: map,
};

export type MaterialOptions = Inputs<typeof materialSchema>;
export type MaterialValues = Readonly<Values<typeof materialSchema>>;

const DEFAULTS = defaultValues(materialSchema);

/** glTF's metallic-roughness surface. Each map multiplies the value that it is named after. */
export class Material {
  values: MaterialValues = DEFAULTS;

  constructor(options: MaterialOptions = {}) {
    this.set(options);
  }

  /** Changes the given values, for every entity that uses the material. */
  set(options: MaterialOptions): void {
    const owner = `Material("${options?.name ?? this.values.name}")`;
    this.values = { ...this.values, ...parseOptions(owner, materialSchema, options) };
  }

  get isBlended(): boolean {
    const { alphaMode, opacity } = this.values;
    return alphaMode === "blend" || (alphaMode === "auto" && opacity < 1);
  }
}
