import { defineResource } from "../../ecs/resource.ts";
import type { AgingCache } from "../gpu/aging-cache.ts";
import type { Gpu } from "../gpu/gpu.ts";
import type { PassContext } from "../graph/pass-context.ts";

const INITIAL_WORDS_PER_TILE = 128;
const HEADROOM = 1.25;

const demandBuffers = (gpu: Gpu): AgingCache<string, GPUBuffer> =>
  gpu.createCache((buffer) => gpu.destroy(buffer));

/**
 * How much room the light lists get. A tile that finds none left shades with every light, which is
 * right but slow; the demand is read back, so that a frame or two later there is enough.
 */
export class ListBudget {
  wordsPerTile = INITIAL_WORDS_PER_TILE;

  watch(pass: PassContext, name: string, lists: GPUBuffer, tileCount: number): void {
    const cache = pass.gpu.state(demandBuffers);
    const key = `${pass.view.name} ${name}`;
    const usage = GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST;
    const buffer = cache.find(key) ?? cache.add(key, pass.gpu.createBuffer(key, 4, usage));
    if (buffer.mapState !== "unmapped") return;

    pass.encoder.copyBufferToBuffer(lists, 0, buffer, 0, 4);
    pass.afterSubmit(async () => {
      try {
        await buffer.mapAsync(GPUMapMode.READ);
        const [demand] = new Uint32Array(buffer.getMappedRange());
        buffer.unmap();
        const perTile = Math.ceil((demand / tileCount) * HEADROOM);
        this.wordsPerTile = Math.max(this.wordsPerTile, perTile);
      } catch {
        // The buffer or its device is gone, and with it the need to know.
      }
    });
  }
}

export const LightListBudget = defineResource("LightListBudget", () => new ListBudget());
