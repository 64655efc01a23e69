import downsampleSource from "../../../shaders/gpu/downsample.wgsl" with { type: "text" };
import type { Image } from "../../assets/texture.ts";
import { shaderModules } from "../shader-modules.ts";
import { getBindGroup } from "./bind-group.ts";
import type { Gpu } from "./gpu.ts";
import { getProgram } from "./program.ts";
import { defineShader } from "./shader.ts";

const downsample = defineShader({
  name: "gpu/downsample.wgsl",
  source: downsampleSource,
  include: [shaderModules.fullscreen],
});

/** Fills every smaller level from level 0. An sRGB texture is averaged as linear light. */
export function generateMipmaps(gpu: Gpu, texture: GPUTexture): void {
  const program = getProgram(gpu, downsample);
  const pipeline = program.renderPipeline({ targets: [{ format: texture.format }] });
  const sampler = gpu.sampler({ minFilter: "linear", magFilter: "linear" });
  const encoder = gpu.device.createCommandEncoder();
  const level = (baseMipLevel: number): GPUTextureView =>
    texture.createView({ baseMipLevel, mipLevelCount: 1 });

  for (let mip = 1; mip < texture.mipLevelCount; mip++) {
    const pass = encoder.beginRenderPass({
      colorAttachments: [{ view: level(mip), loadOp: "clear", storeOp: "store" }],
    });
    pass.setPipeline(pipeline);
    pass.setBindGroup(
      0,
      getBindGroup(gpu, program, 0, (name) => (name === "larger" ? level(mip - 1) : sampler)),
    );
    pass.draw(3);
    pass.end();
  }
  gpu.device.queue.submit([encoder.finish()]);
}

export function createImageTexture(gpu: Gpu, image: Image, isSrgb: boolean): GPUTexture {
  const { width, height, data } = image;
  const { TEXTURE_BINDING, COPY_DST, RENDER_ATTACHMENT } = GPUTextureUsage;
  const texture = gpu.createTexture({
    label: "Image",
    size: [width, height],
    format: isSrgb ? "rgba8unorm-srgb" : "rgba8unorm",
    mipLevelCount: 32 - Math.clz32(Math.max(width, height)),
    usage: TEXTURE_BINDING | COPY_DST | RENDER_ATTACHMENT,
  });
  const { queue } = gpu.device;
  if ("length" in data) {
    const bytes = new Uint8Array(data.buffer as ArrayBuffer, data.byteOffset, data.length);
    queue.writeTexture({ texture }, bytes, { bytesPerRow: width * 4 }, [width, height]);
  } else {
    queue.copyExternalImageToTexture({ source: data }, { texture }, [width, height]);
  }
  generateMipmaps(gpu, texture);
  return texture;
}
