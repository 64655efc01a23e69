import type { MaterialValues } from "../../assets/material.ts";
import type { Image, Texture } from "../../assets/texture.ts";
import type { AgingCache } from "../gpu/aging-cache.ts";
import { type GpuResource, getBindGroup } from "../gpu/bind-group.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { createImageTexture } from "../gpu/image-texture.ts";
import type { Program } from "../gpu/program.ts";
import type { Defines } from "../gpu/shader.ts";

export const MATERIAL_GROUP = 1;

/** In the order of `uvTransforms` in geometry/material.wgsl. */
const MAPS = [
  { name: "colorMap", define: "COLOR_MAP", isSrgb: true },
  { name: "metallicRoughnessMap", define: "METALLIC_ROUGHNESS_MAP", isSrgb: false },
  { name: "normalMap", define: "NORMAL_MAP", isSrgb: false },
  { name: "occlusionMap", define: "OCCLUSION_MAP", isSrgb: false },
  { name: "emissiveMap", define: "EMISSIVE_MAP", isSrgb: true },
] as const;

const ADDRESS_MODES = {
  repeat: "repeat",
  clamp: "clamp-to-edge",
  mirror: "mirror-repeat",
} as const;

type ImageCache = AgingCache<Image, GPUTexture>;
const srgbImages = (gpu: Gpu): ImageCache => gpu.createCache((texture) => gpu.destroy(texture));
const linearImages = (gpu: Gpu): ImageCache => gpu.createCache((texture) => gpu.destroy(texture));

function textureOf(gpu: Gpu, image: Image, isSrgb: boolean): GPUTexture {
  const cache = gpu.state(isSrgb ? srgbImages : linearImages);
  return cache.find(image) ?? cache.add(image, createImageTexture(gpu, image, isSrgb));
}

function samplerOf(gpu: Gpu, { options }: Texture): GPUSampler {
  return gpu.sampler({
    addressModeU: ADDRESS_MODES[options.wrapU],
    addressModeV: ADDRESS_MODES[options.wrapV],
    magFilter: options.filter,
    minFilter: options.mipmaps ? "linear" : options.filter,
    mipmapFilter: "linear",
    lodMaxClamp: options.mipmaps ? 32 : 0,
    maxAnisotropy: options.mipmaps && options.filter === "linear" ? 8 : 1,
  });
}

/** Two rows that take (u, v, 1) to the map's coordinates; the first ends with the UV set. */
function uvTransform(texture: Texture | null): number[] {
  if (!texture) return new Array(8).fill(0);
  const { scale, rotation, offset, uvSet } = texture.options;
  const cosine = Math.cos(rotation);
  const sine = Math.sin(rotation);
  const first = [cosine * scale[0], sine * scale[1], offset[0], uvSet];
  const second = [-sine * scale[0], cosine * scale[1], offset[1], 0];
  return [...first, ...second];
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
  private values: MaterialValues | undefined;
  private uniforms: GPUBuffer | undefined;
  private resources: Record<string, GpuResource> = {};
  private readonly bindGroups = new Map<GPUBindGroupLayout, GPUBindGroup>();

  constructor(private readonly gpu: Gpu) {}

  /** Follows changes to the material, and keeps its images on the GPU for another frame. */
  update(values: MaterialValues): void {
    const { gpu } = this;
    let isStale = values !== this.values;
    for (const { name, isSrgb } of MAPS) {
      const map = values[name];
      if (map && textureOf(gpu, map.image, isSrgb) !== this.resources[name]) isStale = true;
    }
    if (!isStale) return;

    const packed = packUniforms(values);
    this.uniforms = gpu.fitBuffer(this.uniforms, `Material "${values.name}"`, packed.byteLength);
    gpu.write(this.uniforms, packed);
    this.resources = { material: this.uniforms };
    const defines: Record<string, boolean> = {
      ALPHA_MASK: values.alphaMode === "mask",
      UNLIT: values.unlit,
    };
    for (const { name, define, isSrgb } of MAPS) {
      const map = values[name];
      if (!map) continue;
      defines[define] = true;
      this.resources[name] = textureOf(gpu, map.image, isSrgb);
      this.resources[`${name}Sampler`] = samplerOf(gpu, map);
    }
    this.values = values;
    this.defines = defines;
    this.variant = JSON.stringify(defines);
    this.bindGroups.clear();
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
    if (this.uniforms) this.gpu.destroy(this.uniforms);
  }
}
