import { roundUp } from "../../math/scalar.ts";
import type { Gpu } from "./gpu.ts";

/** Records a copy, and returns a function that fetches it once the encoder has been submitted. */
export type Readback = () => Promise<ArrayBuffer>;

function bytesPerPixel(format: GPUTextureFormat): number {
  const [, channels, bits] = /^([rgba]+|depth)(8|16|32)(?:[a-z]|$)/.exec(format) ?? [];
  if (!channels) return 4;
  return ((channels === "depth" ? 1 : channels.length) * Number(bits)) / 8;
}

function createStaging(gpu: Gpu, size: number): GPUBuffer {
  return gpu.createBuffer("Readback", size, GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST);
}

async function fetchStaging(gpu: Gpu, staging: GPUBuffer): Promise<ArrayBuffer> {
  try {
    await staging.mapAsync(GPUMapMode.READ);
    return staging.getMappedRange().slice(0);
  } catch (cause) {
    throw new Error("The GPU device was lost or released during a readback.", { cause });
  } finally {
    gpu.destroy(staging);
  }
}

export function readBuffer(
  gpu: Gpu,
  encoder: GPUCommandEncoder,
  buffer: GPUBuffer,
  size: number = buffer.size,
): Readback {
  const staging = createStaging(gpu, size);
  encoder.copyBufferToBuffer(buffer, 0, staging, 0, size);
  return () => fetchStaging(gpu, staging);
}

/** The first layer's pixels, top row first, with no padding between rows. */
export function readTexture(gpu: Gpu, encoder: GPUCommandEncoder, texture: GPUTexture): Readback {
  const { width, height } = texture;
  const rowBytes = width * bytesPerPixel(texture.format);
  const bytesPerRow = roundUp(rowBytes, 256);
  const buffer = createStaging(gpu, bytesPerRow * height);
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
  return async () => {
    const padded = await fetchStaging(gpu, buffer);
    const pixels = new Uint8Array(rowBytes * height);
    for (let row = 0; row < height; row++) {
      pixels.set(new Uint8Array(padded, row * bytesPerRow, rowBytes), row * rowBytes);
    }
    return pixels.buffer;
  };
}
