import type { Image, Texture } from "../../assets/texture.ts";
import type { AgingCache } from "../gpu/aging-cache.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { createImageTexture } from "../gpu/image-texture.ts";

const ADDRESS_MODES = {
  repeat: "repeat",
  clamp: "clamp-to-edge",
  mirror: "mirror-repeat",
} as const;

type ImageCache = AgingCache<Image, GPUTexture>;
const srgbImages = (gpu: Gpu): ImageCache => gpu.createCache((texture) => gpu.destroy(texture));
const linearImages = (gpu: Gpu): ImageCache => gpu.createCache((texture) => gpu.destroy(texture));

export function textureOf(gpu: Gpu, image: Image, isSrgb: boolean): GPUTexture {
  const cache = gpu.state(isSrgb ? srgbImages : linearImages);
  return cache.find(image) ?? cache.add(image, createImageTexture(gpu, image, isSrgb));
}

export function samplerOf(gpu: Gpu, { options }: Texture): GPUSampler {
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
export function uvTransform(texture: Texture | null): number[] {
  if (!texture) return [1, 0, 0, 0, 0, 1, 0, 0];
  const { scale, rotation, offset, uvSet } = texture.options;
  const cosine = Math.cos(rotation);
  const sine = Math.sin(rotation);
  const first = [cosine * scale[0], sine * scale[1], offset[0], uvSet];
  const second = [-sine * scale[0], cosine * scale[1], offset[1], 0];
  return [...first, ...second];
}
