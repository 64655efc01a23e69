import type { World } from "../../ecs/world.ts";
import { nextPowerOfTwo } from "../../math/scalar.ts";
import { GRACE_FRAMES } from "../gpu/aging-cache.ts";
import type { Gpu } from "../gpu/gpu.ts";
import type { View } from "../view.ts";
import type { BufferHandle, ResourceHandle, TextureHandle } from "./resources.ts";

export type Physical = GPUTexture | GPUBuffer;

interface Entry {
  readonly key: string;
  readonly resource: Physical;
  isTaken: boolean;
  idleFrames: number;
}

/** Transient textures and buffers. One that a pass has finished with serves the next that fits. */
export class ResourcePool {
  private entries: Entry[] = [];

  constructor(private readonly gpu: Gpu) {}

  acquire(handle: ResourceHandle, view: View, world: World, display: GPUTextureFormat): Physical {
    if (handle.kind === "buffer") return this.acquireBuffer(handle, view, world);
    return this.acquireTexture(handle, view, world, display);
  }

  release(resource: Physical): void {
    const entry = this.entries.find((candidate) => candidate.resource === resource);
    if (entry) entry.isTaken = false;
  }

  /** After a resize the old sizes will not come back, so `freeIdleNow` skips the grace period. */
  endFrame(freeIdleNow: boolean): void {
    const limit = freeIdleNow ? 0 : GRACE_FRAMES;
    this.entries = this.entries.filter((entry) => {
      entry.isTaken = false;
      if (entry.idleFrames++ <= limit) return true;
      this.gpu.destroy(entry.resource);
      return false;
    });
  }

  private take(key: string, create: () => Physical): Physical {
    let entry = this.entries.find((candidate) => candidate.key === key && !candidate.isTaken);
    if (!entry) {
      entry = { key, resource: create(), isTaken: false, idleFrames: 0 };
      this.entries.push(entry);
    }
    entry.isTaken = true;
    entry.idleFrames = 0;
    return entry.resource;
  }

  private acquireBuffer(handle: BufferHandle, view: View, world: World): Physical {
    const size = nextPowerOfTwo(Math.max(handle.size(view, world), 256));
    const { STORAGE, COPY_SRC, COPY_DST, INDIRECT } = GPUBufferUsage;
    const usage = STORAGE | COPY_SRC | COPY_DST | INDIRECT;
    return this.take(`buffer ${size}`, () => this.gpu.createBuffer(handle.name, size, usage));
  }

  private acquireTexture(
    handle: TextureHandle,
    view: View,
    world: World,
    display: GPUTextureFormat,
  ): Physical {
    const format = handle.format === "display" ? display : handle.format;
    const wanted = handle.size?.(view, world) ?? [view.textureWidth, view.textureHeight];
    const size = wanted.map((side = 1) => Math.max(1, Math.ceil(side)));
    const { RENDER_ATTACHMENT, TEXTURE_BINDING, COPY_SRC, COPY_DST } = GPUTextureUsage;
    const storage = handle.storage ? GPUTextureUsage.STORAGE_BINDING : 0;
    const usage = RENDER_ATTACHMENT | TEXTURE_BINDING | COPY_SRC | COPY_DST | storage;
    return this.take(`${format} ${size} ${usage}`, () =>
      this.gpu.createTexture({ label: handle.name, format, size, usage }),
    );
  }
}
