import type { Image, Texture } from "../../assets/texture.ts";
import type { AgingCache } from "../gpu/aging-cache.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { createImageTexture } from "../gpu/image-texture.ts";

const ADDRESS_MODES = {
  repeat: "repeat",
  clamp: "clamp-to-edge",
  mirror: "mirror-repeat",
} as const;

/** A cache for each way in which an image is stored: by `leastAlpha`, or else by `isSrgb`. */
const imageCaches = (): Map<number | boolean, AgingCache<Image, GPUTexture>> => new Map();

/** With `leastAlpha`, it is a premultiplied sRGB copy, whose mipmaps leave out texels with less. */
export function textureOf(
  gpu: Gpu,
  image: Image,
  isSrgb: boolean,
  leastAlpha?: number,
): GPUTexture {
  const caches = gpu.state(imageCaches);
  const way = leastAlpha ?? isSrgb;
  let cache = caches.get(way);
  if (!cache) {
    cache = gpu.createCache((texture) => gpu.destroy(texture));
    caches.set(way, cache);
  }
  return cache.find(image) ?? cache.add(image, createImageTexture(gpu, image, isSrgb, leastAlpha));
}

export function samplerOf(gpu: Gpu, { options }: Texture, anisotropy = 8): GPUSampler {
  return gpu.sampler({
    addressModeU: ADDRESS_MODES[options.wrapU],
    addressModeV: ADDRESS_MODES[options.wrapV],
    magFilter: options.filter,
    minFilter: options.mipmaps ? "linear" : options.filter,
    mipmapFilter: "linear",
    lodMaxClamp: options.mipmaps ? 32 : 0,
    maxAnisotropy: options.mipmaps && options.filter === "linear" ? anisotropy : 1,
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
