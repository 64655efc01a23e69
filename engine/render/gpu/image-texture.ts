import downsampleSource from "../../../shaders/gpu/downsample.wgsl" with { type: "text" };
import type { HdrImage } from "../../assets/radiance.ts";
import type { Image } from "../../assets/texture.ts";
import { shaderModules } from "../shader-modules.ts";
import { drawInto, sliceOf } from "./draw-into.ts";
import type { Gpu } from "./gpu.ts";
import { getProgram } from "./program.ts";
import { SMOOTH } from "./samplers.ts";
import { defineShader } from "./shader.ts";

const downsample = defineShader({
  name: "gpu/downsample.wgsl",
  source: downsampleSource,
  include: [shaderModules.fullscreen],
});

/** Fills every smaller level from level 0. An sRGB texture is averaged as linear light. */
export function generateMipmaps(gpu: Gpu, encoder: GPUCommandEncoder, texture: GPUTexture): void {
  const program = getProgram(gpu, downsample);
  const bilinear = gpu.sampler(SMOOTH);
  for (let layer = 0; layer < texture.depthOrArrayLayers; layer++) {
    for (let level = 1; level < texture.mipLevelCount; level++) {
      const larger = sliceOf(texture, level - 1, layer);
      drawInto(gpu, encoder, { texture, level, layer }, program, { larger, bilinear });
    }
  }
}

export function writeImage(
  gpu: Gpu,
  texture: GPUTexture,
  image: Image | HdrImage,
  layer = 0,
): void {
  const { width, height, data } = image;
  const { queue } = gpu.device;
  const target = { texture, origin: [0, 0, layer] };
  if ("length" in data) {
    const bytes = new Uint8Array(data.buffer as ArrayBuffer, data.byteOffset, data.byteLength);
    queue.writeTexture(target, bytes, { bytesPerRow: width * 4 }, [width, height]);
  } else {
    queue.copyExternalImageToTexture({ source: data }, target, [width, height]);
  }
}

export function createImageTexture(gpu: Gpu, image: Image, isSrgb: boolean): GPUTexture {
  const { width, height } = image;
  const { TEXTURE_BINDING, COPY_DST, RENDER_ATTACHMENT } = GPUTextureUsage;
  const texture = gpu.createTexture({
    label: "Image",
    size: [width, height],
    format: isSrgb ? "rgba8unorm-srgb" : "rgba8unorm",
    mipLevelCount: 32 - Math.clz32(Math.max(width, height)),
    usage: TEXTURE_BINDING | COPY_DST | RENDER_ATTACHMENT,
  });
  writeImage(gpu, texture, image);
  const encoder = gpu.device.createCommandEncoder();
  generateMipmaps(gpu, encoder, texture);
  gpu.device.queue.submit([encoder.finish()]);
  return texture;
}
