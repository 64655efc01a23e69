import type { Material, MaterialValues } from "../../assets/material.ts";
import { texturesOf } from "../../assets/surface.ts";
import { Texture, textureKindOf } from "../../assets/texture.ts";
import { type GpuResource, getBindGroup } from "../gpu/bind-group.ts";
import type { Gpu } from "../gpu/gpu.ts";
import type { Program } from "../gpu/program.ts";
import type { Defines, Shader } from "../gpu/shader.ts";
import { samplerOf, textureOf, uvTransform } from "./gpu-textures.ts";
import type * as layerTools from "./layer-shader.ts";

export const MATERIAL_GROUP = 1;

/** Undefined if there is no layer that the game has. */
const toolsOf = ({ surface }: MaterialValues): typeof layerTools | undefined =>
  surface.find(({ type }) => type.tools)?.type.tools as typeof layerTools | undefined;

/** In the order of `uvTransforms` in geometry/material.wgsl. */
const MAPS = [
  { name: "colorMap", define: "COLOR_MAP", isSrgb: true },
  { name: "metallicRoughnessMap", define: "METALLIC_ROUGHNESS_MAP", isSrgb: false },
  { name: "normalMap", define: "NORMAL_MAP", isSrgb: false },
  { name: "occlusionMap", define: "OCCLUSION_MAP", isSrgb: false },
  { name: "emissiveMap", define: "EMISSIVE_MAP", isSrgb: true },
] as const;

/** Stands in for a layer's texture that was not given. */
const WHITE = new Texture({ width: 1, height: 1, data: new Uint8Array(4).fill(255) });

interface BoundMap {
  readonly name: string;
  readonly texture: Texture;
  readonly isSrgb: boolean;
  readonly leastAlpha?: number;
}

/** Each `leastAlpha` takes a copy of the image, so it goes in steps: few, if the cutoff is animated. */
const STILL_STEPS = 20;
const ANIMATED_STEPS = 4;

/** Texels of the colour map with less alpha never show. Undefined where its alpha hides nothing. */
function leastAlphaOf(material: Material, steps: number): number | undefined {
  const { values, isCutOut, isBlended } = material;
  const { colorMap, alphaMode, alphaCutoff, opacity } = values;
  if (!colorMap || alphaMode === "opaque") return undefined;
  if (!isCutOut || alphaCutoff === 0) return isBlended ? 0 : undefined;
  return Math.min(Math.floor((alphaCutoff / opacity) * steps + 1e-3), steps - 1) / steps;
}

function mapsOf(values: MaterialValues, leastAlpha: number | undefined): BoundMap[] {
  const own = MAPS.flatMap(({ name, isSrgb }) => {
    const texture = values[name];
    return texture ? [{ name, texture, isSrgb, ...(name === "colorMap" && { leastAlpha }) }] : [];
  });
  const layered = values.surface.flatMap((layer, index) =>
    texturesOf(layer).map(([name, texture]) => ({
      name: toolsOf(values)?.inLayer(name, index) ?? name,
      texture: texture ?? WHITE,
      isSrgb: textureKindOf(layer.type.schema[name]) === "color",
    })),
  );
  return [...own, ...layered];
}

function packUniforms(values: MaterialValues): Float32Array {
  return new Float32Array([
    ...values.color,
    values.opacity,
    ...values.emissive.map((channel) => channel * values.emissiveStrength),
    values.alphaCutoff,
    values.metallic,
    values.roughness,
    values.normalScale,
    values.occlusionStrength,
    ...MAPS.flatMap(({ name }) => uvTransform(values[name])),
  ]);
}

/** A material on the GPU. */
export class GpuMaterial {
  defines: Defines = {};
  /** Equal for materials that can share a shader. */
  variant = "";
  /** Its layers' code, if it has any. */
  layers: Shader | undefined;
  /** A layer lights it, and so its layers compile only beside the lighting. */
  hasOwnLight = false;
  private values: MaterialValues | undefined;
  private alphaSteps = STILL_STEPS;
  private maps: BoundMap[] = [];
  private uniforms: GPUBuffer | undefined;
  private layerUniforms: GPUBuffer | undefined;
  private resources: Record<string, GpuResource | undefined> = {};
  private readonly bindGroups = new Map<GPUBindGroupLayout, GPUBindGroup>();

  constructor(private readonly gpu: Gpu) {}

  /** Follows changes to the material, and keeps its images on the GPU for another frame. */
  update(material: Material): void {
    const { gpu } = this;
    const { values } = material;
    const layers = toolsOf(values)?.layerShader(values.surface);
    let isStale = values !== this.values || layers !== this.layers;
    for (const { name, texture, isSrgb, leastAlpha } of this.maps) {
      if (textureOf(gpu, texture.image, isSrgb, leastAlpha) !== this.resources[name])
        isStale = true;
    }
    if (!isStale) return;

    const before = this.values ?? values;
    if (before.alphaCutoff !== values.alphaCutoff || before.opacity !== values.opacity)
      this.alphaSteps = ANIMATED_STEPS;
    this.values = values;
    this.layers = layers;
    this.hasOwnLight = material.hasHook("light");
    const leastAlpha = leastAlphaOf(material, this.alphaSteps);
    const isPremultiplied = leastAlpha !== undefined;
    this.maps = mapsOf(values, leastAlpha);
    this.upload(values);
    this.defines = {
      ALPHA_MASK: material.isCutOut,
      PREMULTIPLIED: isPremultiplied,
      KEEPS_COVER: isPremultiplied && material.isCutOut && !!values.colorMap?.options.mipmaps,
      UNLIT: values.unlit,
      ...Object.fromEntries(MAPS.map(({ name, define }) => [define, values[name] !== null])),
      ...toolsOf(values)?.layerDefines(values.surface),
    };
    this.variant = `${layers?.name} ${JSON.stringify(this.defines)}`;
    this.bindGroups.clear();
  }

  private upload(values: MaterialValues): void {
    const { gpu } = this;
    const fill = (old: GPUBuffer | undefined, data: ArrayBufferView): GPUBuffer => {
      const buffer = gpu.fitBuffer(old, `Material "${values.name}"`, data.byteLength);
      gpu.write(buffer, data);
      return buffer;
    };
    this.uniforms = fill(this.uniforms, packUniforms(values));
    const packed = this.layers && toolsOf(values)?.packLayers(values.surface);
    if (packed) this.layerUniforms = fill(this.layerUniforms, packed);
    this.resources = { material: this.uniforms, layers: this.layerUniforms };
    if (values.colorMap) this.resources.coverSampler = samplerOf(gpu, values.colorMap, 1);
    for (const { name, texture, isSrgb, leastAlpha } of this.maps) {
      this.resources[name] = textureOf(gpu, texture.image, isSrgb, leastAlpha);
      this.resources[name.replace(/(_layer\d+)?$/, "Sampler$&")] = samplerOf(gpu, texture);
    }
  }

  bindGroup(program: Program): GPUBindGroup {
    const { layout } = program.groups[MATERIAL_GROUP];
    let bindGroup = this.bindGroups.get(layout);
    if (!bindGroup) {
      bindGroup = getBindGroup(this.gpu, program, MATERIAL_GROUP, (name) => this.resources[name]);
      this.bindGroups.set(layout, bindGroup);
    }
    return bindGroup;
  }

  destroy(): void {
    for (const buffer of [this.uniforms, this.layerUniforms]) {
      if (buffer) this.gpu.destroy(buffer);
    }
  }
}
