import { type GpuResource, getBindGroup } from "./bind-group.ts";
import type { Gpu } from "./gpu.ts";
import type { Program } from "./program.ts";

/** One level of one layer of a texture. */
export function sliceOf(texture: GPUTexture, level: number, layer: number): GPUTextureView {
  return texture.createView({
    dimension: "2d",
    baseMipLevel: level,
    mipLevelCount: 1,
    baseArrayLayer: layer,
    arrayLayerCount: 1,
  });
}

export interface Slice {
  readonly texture: GPUTexture;
  readonly level?: number;
  readonly layer?: number;
}

/** Fills a slice of a texture that outlives the frame, and so is not the render graph's. */
export function drawInto(
  gpu: Gpu,
  encoder: GPUCommandEncoder,
  { texture, level = 0, layer = 0 }: Slice,
  program: Program,
  bind: Readonly<Record<string, GpuResource | undefined>>,
): void {
  const bindGroup = getBindGroup(gpu, program, 0, (name) => bind[name]);
  const pass = encoder.beginRenderPass({
    label: program.shader.name,
    colorAttachments: [{ view: sliceOf(texture, level, layer), loadOp: "clear", storeOp: "store" }],
  });
  pass.setPipeline(program.renderPipeline({ targets: [{ format: texture.format }] }));
  pass.setBindGroup(0, bindGroup);
  pass.draw(3);
  pass.end();
}
