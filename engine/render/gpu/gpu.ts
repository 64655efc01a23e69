import { nextPowerOfTwo } from "../../math/scalar.ts";
import { AgingCache } from "./aging-cache.ts";
import { FrameUploads } from "./frame-uploads.ts";

/** Makes something that belongs to a device. It is made again after the device is lost. */
export type GpuState<Value> = (gpu: Gpu) => Value;

/**
 * One renderer's share of a device. Everything on the GPU is reached through here, so recovering
 * from a lost device is only a matter of starting a new `Gpu`.
 */
export class Gpu {
  /** Problems found while the current frame was recorded. Each resolves to a message, or to none. */
  checks: Promise<string | undefined>[] = [];
  private readonly live = new Set<GPUBuffer | GPUTexture>();
  private readonly states = new Map<GpuState<unknown>, unknown>();
  private readonly caches: { endFrame(): void }[] = [];
  private readonly views = new WeakMap<GPUTexture, GPUTextureView[]>();
  private readonly samplers = new Map<string, GPUSampler>();
  private readonly uploads = new FrameUploads(this);

  constructor(readonly device: GPUDevice) {}

  /** Buffers and textures that have been created and not yet destroyed. */
  get liveResourceCount(): number {
    return this.live.size;
  }

  state<Value>(create: GpuState<Value>): Value {
    const known = this.states.get(create);
    if (known !== undefined) return known as Value;
    const value = create(this);
    this.states.set(create, value);
    return value;
  }

  createCache<Key, Value>(free?: (value: Value) => void): AgingCache<Key, Value> {
    const cache = new AgingCache<Key, Value>(free);
    this.caches.push(cache);
    return cache;
  }

  createBuffer(label: string, size: number, usage: GPUBufferUsageFlags): GPUBuffer {
    const { maxBufferSize, maxStorageBufferBindingSize } = this.device.limits;
    const limit = usage & GPUBufferUsage.STORAGE ? maxStorageBufferBindingSize : maxBufferSize;
    if (size > limit) throw new Error(`${label} needs ${size} bytes; the GPU allows ${limit}.`);
    const buffer = this.device.createBuffer({ label, size, usage });
    this.live.add(buffer);
    return buffer;
  }

  createFilledBuffer(label: string, data: ArrayBufferView, usage: GPUBufferUsageFlags): GPUBuffer {
    const buffer = this.createBuffer(label, data.byteLength, usage | GPUBufferUsage.COPY_DST);
    this.write(buffer, data);
    return buffer;
  }

  /** `buffer` if it holds `size` bytes, else an empty, larger one in its place. */
  fitBuffer(buffer: GPUBuffer | undefined, label: string, size: number): GPUBuffer {
    if (buffer && buffer.size >= size) return buffer;
    if (buffer) this.destroy(buffer);
    const { STORAGE, UNIFORM, COPY_DST } = GPUBufferUsage;
    return this.createBuffer(
      label,
      nextPowerOfTwo(Math.max(size, 256)),
      STORAGE | UNIFORM | COPY_DST,
    );
  }

  /** A buffer that holds `data` for this frame only. */
  upload(data: ArrayBufferView): GPUBuffer {
    return this.uploads.upload(data);
  }

  write(buffer: GPUBuffer, data: ArrayBufferView, offset = 0): void {
    if (data.byteLength === 0) return;
    this.device.queue.writeBuffer(buffer, offset, data.buffer, data.byteOffset, data.byteLength);
  }

  createTexture(descriptor: GPUTextureDescriptor): GPUTexture {
    const texture = this.device.createTexture(descriptor);
    this.live.add(texture);
    return texture;
  }

  /** Of the whole texture, or of one layer. */
  viewOf(texture: GPUTexture, layer = -1): GPUTextureView {
    let views = this.views.get(texture);
    if (!views) {
      views = [];
      this.views.set(texture, views);
    }
    views[layer + 1] ??= texture.createView(
      layer < 0 ? {} : { dimension: "2d", baseArrayLayer: layer, arrayLayerCount: 1 },
    );
    return views[layer + 1];
  }

  sampler(descriptor: GPUSamplerDescriptor): GPUSampler {
    const key = JSON.stringify(descriptor);
    let sampler = this.samplers.get(key);
    if (!sampler) {
      sampler = this.device.createSampler(descriptor);
      this.samplers.set(key, sampler);
    }
    return sampler;
  }

  destroy(resource: GPUBuffer | GPUTexture): void {
    if (this.live.delete(resource)) resource.destroy();
  }

  /** Runs `work`, and reports any GPU error that it causes as happening in `place`. */
  checked(place: string, work: () => void): void {
    // Innermost first: running out of memory is the cause of the validation errors that follow it.
    const filters = ["out-of-memory", "internal", "validation"] as const;
    for (const filter of filters.toReversed()) this.device.pushErrorScope(filter);
    try {
      work();
    } finally {
      const describe = (error: GPUError | null): string | undefined =>
        error ? `${place}: ${error.message.trim()}` : undefined;
      this.checks.push(
        ...filters.map(() => this.device.popErrorScope().then(describe, () => undefined)),
      );
    }
  }

  endFrame(): void {
    this.uploads.endFrame();
    for (const cache of this.caches) cache.endFrame();
  }

  dispose(): void {
    for (const resource of this.live) this.destroy(resource);
  }
}
