import downsampleSource from "../../../shaders/gpu/downsample.wgsl" with { type: "text" };
import type { HdrImage } from "../../assets/radiance.ts";
import { exactPixels, type Image } from "../../assets/texture.ts";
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

/**
 * Fills every smaller level from level 0. An sRGB texture is averaged as linear light. `leastAlpha`
 * is for a premultiplied one, whose texels with less are left out.
 */
export function generateMipmaps(
  gpu: Gpu,
  encoder: GPUCommandEncoder,
  texture: GPUTexture,
  leastAlpha?: number,
): void {
  const bilinear = gpu.sampler(SMOOTH);
  for (let layer = 0; layer < texture.depthOrArrayLayers; layer++) {
    for (let level = 1; level < texture.mipLevelCount; level++) {
      const program = getProgram(gpu, downsample, {
        IS_PREMULTIPLIED: leastAlpha !== undefined,
        LEAST_ALPHA: (level === 1 && leastAlpha) || false,
      });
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
  const { width, height } = image;
  const data = exactPixels.get(image.data) ?? image.data;
  const { queue } = gpu.device;
  const target = { texture, origin: [0, 0, layer] };
  if ("length" in data) {
    const bytes = new Uint8Array(data.buffer as ArrayBuffer, data.byteOffset, data.byteLength);
    queue.writeTexture(target, bytes, { bytesPerRow: width * 4 }, [width, height]);
  } else {
    queue.copyExternalImageToTexture({ source: data }, target, [width, height]);
  }
}

/**
 * With `leastAlpha`, alpha means how much of a texel shows. Colour is then stored multiplied by it,
 * so that filtering takes none from what is transparent.
 */
export function createImageTexture(
  gpu: Gpu,
  image: Image,
  isSrgb: boolean,
  leastAlpha?: number,
): GPUTexture {
  const { width, height } = image;
  const { TEXTURE_BINDING, COPY_DST, RENDER_ATTACHMENT } = GPUTextureUsage;
  const create = (mipLevelCount: number): GPUTexture =>
    gpu.createTexture({
      label: "Image",
      size: [width, height],
      format: isSrgb ? "rgba8unorm-srgb" : "rgba8unorm",
      mipLevelCount,
      usage: TEXTURE_BINDING | COPY_DST | RENDER_ATTACHMENT,
    });
  const texture = create(32 - Math.clz32(Math.max(width, height)));
  const straight = leastAlpha === undefined ? undefined : create(1);
  writeImage(gpu, straight ?? texture, image);
  const encoder = gpu.device.createCommandEncoder();
  if (straight) {
    const program = getProgram(gpu, downsample, { PREMULTIPLIES: true });
    const bind = { larger: straight, bilinear: gpu.sampler(SMOOTH) };
    drawInto(gpu, encoder, { texture }, program, bind);
  }
  generateMipmaps(gpu, encoder, texture, leastAlpha);
  gpu.device.queue.submit([encoder.finish()]);
  if (straight) gpu.destroy(straight);
  return texture;
}
