// biome-ignore-all lint/suspicious/noUnsafeDeclarationMerging: addAccessors supplies the members.
import type { Inputs, Values } from "../ecs/component.ts";
import { bool, f32, oneOf, rgb, text } from "../ecs/field.ts";
import { addAccessors, defaultValues, parseOptions } from "../ecs/options.ts";
import type { Color } from "../math/color.ts";
import type { Vec3 } from "../math/types.ts";
import { completeLayer, type SurfaceLayer, surfaceLayers, texturesOf } from "./surface.ts";
import { Texture, texture } from "./texture.ts";

const UNIT = { min: 0, max: 1 };
/** Of WebGPU's default 16 a shader, the lighting needs the rest. */
const MOST_TEXTURES = 10;

/** The fields of a `Material`. */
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
  colorMap: texture("color"),
  /** Roughness in green, metalness in blue. */
  metallicRoughnessMap: texture("data"),
  normalMap: texture("normal"),
  normalScale: f32(1),
  /** Red dims ambient light. */
  occlusionMap: texture("data"),
  occlusionStrength: f32(1, UNIT),
  emissiveMap: texture("color"),
  /** Layers such as `Bump`, `Wet` or your own, applied in order. */
  surface: surfaceLayers,
};

/** What `new Material` and `material.set` take. All of it is optional. */
export type MaterialOptions = Inputs<typeof materialSchema>;
export type MaterialValues = Readonly<Values<typeof materialSchema>>;

const DEFAULTS = defaultValues(materialSchema);

/** glTF's metallic-roughness surface. Each map multiplies the value that it is named after. */
export class Material {
  static {
    addAccessors(Material.prototype, materialSchema);
  }

  values: MaterialValues = { ...DEFAULTS, color: [1, 1, 1], emissive: [0, 0, 0], surface: [] };
  /** @internal The most metres that its layers move a vertex. */
  reach = 0;
  /** The colours' channels and the count of layers, as `values` last announced them. */
  private announced: number[] = [];
  /** A copy of `values` from that moment. */
  private checked: Record<string, unknown> = {};

  constructor(options: MaterialOptions = {}) {
    this.set(options);
  }

  /** Changes the given values, for every entity that uses the material. */
  set(options: MaterialOptions): void {
    const owner = `Material("${options?.name ?? this.values.name}")`;
    const values = { ...this.values, ...parseOptions(owner, materialSchema, options) };
    if (options.surface)
      values.surface = options.surface.map((layer) => completeLayer(owner, layer));
    const own = Object.values(values).filter((value) => value instanceof Texture);
    const count = own.length + values.surface.flatMap(texturesOf).length;
    if (count > MOST_TEXTURES) {
      const counted = "A layer's textures count even if they are not given";
      throw new Error(`${owner} has ${count} textures, but may have ${MOST_TEXTURES}. ${counted}.`);
    }
    this.announce(values);
    this.reach = values.surface.reduce(
      (sum, { type, parameters }) => sum + (type.code.reach?.(parameters) ?? 0),
      0,
    );
  }

  /** Changes the given parameters of its first layer of that type, or else adds the layer. */
  tune(layer: SurfaceLayer): void {
    const surface = [...this.values.surface];
    const found = surface.findIndex(({ type }) => type === layer?.type);
    const index = found < 0 ? surface.length : found;
    surface[index] = completeLayer(`Material("${this.values.name}")`, layer, surface[index]);
    this.set({ surface });
  }

  /** @internal Takes up what has been written into `values` or its lists, as by `material.color[0] = 1`. */
  noticeEdits(): void {
    this.assignWritten();
    const { values, announced } = this;
    if (values.surface.length !== announced[6]) {
      const surface = [...values.surface];
      // If the new list is refused, the old layers stay.
      values.surface.length = Math.min(surface.length, announced[6]);
      this.surface = surface;
    }
    for (let at = 0; at < 3; at++) {
      const isSame =
        values.color[at] === announced[at] && values.emissive[at] === announced[at + 3];
      if (!isSame) this.announce({ ...this.values });
    }
  }

  /** Assigns what has been written straight into `values`, so that it is checked and announced. */
  private assignWritten(): void {
    const { checked } = this;
    const values: Record<string, unknown> = this.values;
    let written: Record<string, unknown> | undefined;
    for (const name in checked) {
      if (values[name] !== checked[name]) written = { ...written, [name]: values[name] };
    }
    if (!written) return;
    this.values = { ...checked } as MaterialValues;
    Object.assign(this, written);
  }

  /** The renderer takes a new `values` object as the sign of a change. */
  private announce(values: MaterialValues): void {
    this.values = values;
    this.checked = { ...values };
    this.announced = [...values.color, ...values.emissive, values.surface.length];
  }

  /** @internal */
  hasHook(hook: string): boolean {
    return this.values.surface.some(({ type }) => type.hooks.includes(hook));
  }

  /** @internal It is drawn after what is opaque, from back to front. */
  get isBlended(): boolean {
    const { alphaMode, opacity } = this.values;
    if (alphaMode === "blend" || this.hasHook("light")) return true;
    return alphaMode === "auto" && opacity < 1;
  }

  /** @internal */
  get isCutOut(): boolean {
    const { alphaMode } = this.values;
    return alphaMode === "mask" || (alphaMode === "auto" && this.isLeaf);
  }

  /** @internal */
  get isDoubleSided(): boolean {
    return this.values.doubleSided || this.isLeaf;
  }

  private get isLeaf(): boolean {
    return this.values.surface.some(({ type }) => type.code.isLeaf);
  }
}

/** Each option is a property too: `material.opacity = 0.5`. */
export interface Material extends Omit<Values<typeof materialSchema>, "color" | "emissive"> {
  get color(): Vec3;
  set color(color: Color);
  get emissive(): Vec3;
  set emissive(color: Color);
}
