import type { Gpu } from "../gpu/gpu.ts";
import { readBuffer } from "../gpu/readback.ts";

const MAX_SPANS = 512;

function timestampStorage(gpu: Gpu): { querySet: GPUQuerySet; resolved: GPUBuffer } {
  const usage = GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC;
  return {
    querySet: gpu.device.createQuerySet({ type: "timestamp", count: MAX_SPANS * 2 }),
    resolved: gpu.createBuffer("Timestamps", MAX_SPANS * 16, usage),
  };
}

/** GPU times for one frame. Needs the device's `timestamp-query` feature. */
export class PassTimer {
  private readonly owners: string[] = [];

  constructor(private readonly gpu: Gpu) {}

  /** For a render or compute pass whose time counts towards the graph's pass `owner`. */
  timestampWrites(owner: string): GPURenderPassTimestampWrites | undefined {
    if (this.owners.length === MAX_SPANS) return undefined;
    const span = this.owners.push(owner) - 1;
    const { querySet } = this.gpu.state(timestampStorage);
    return { querySet, beginningOfPassWriteIndex: span * 2, endOfPassWriteIndex: span * 2 + 1 };
  }

  /** Milliseconds by pass. Call it once the frame has been submitted. */
  async read(): Promise<Map<string, number>> {
    const { gpu, owners } = this;
    const { querySet, resolved } = gpu.state(timestampStorage);
    const encoder = gpu.device.createCommandEncoder();
    encoder.resolveQuerySet(querySet, 0, owners.length * 2, resolved, 0);
    const fetch = readBuffer(gpu, encoder, resolved);
    gpu.device.queue.submit([encoder.finish()]);

    const nanoseconds = new BigUint64Array(await fetch());
    const times = new Map<string, number>();
    for (const [span, owner] of owners.entries()) {
      const elapsed = Math.max(0, Number(nanoseconds[span * 2 + 1] - nanoseconds[span * 2]));
      times.set(owner, (times.get(owner) ?? 0) + elapsed / 1e6);
    }
    return times;
  }
}
