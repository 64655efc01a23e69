import type { Gpu } from "./gpu.ts";

/** Up to this size, comparing with what a buffer already holds is cheaper than writing to it. */
const COMPARED_WORDS = 256;

interface Slot {
  buffer?: GPUBuffer;
  /** The first `known` words of the buffer. */
  readonly held: Uint32Array;
  known: number;
}

/** Buffers for data that lasts one frame. The same call gets the same buffer in the next. */
export class FrameUploads {
  private readonly slots: Slot[] = [];
  private count = 0;

  constructor(private readonly gpu: Gpu) {}

  upload(data: ArrayBufferView): GPUBuffer {
    this.slots[this.count] ??= { held: new Uint32Array(COMPARED_WORDS), known: 0 };
    const slot = this.slots[this.count++];
    const buffer = this.gpu.fitBuffer(slot.buffer, "Per-frame data", data.byteLength);
    if (buffer !== slot.buffer) slot.known = 0;
    slot.buffer = buffer;
    if (noteChange(slot, data)) this.gpu.write(buffer, data);
    return buffer;
  }

  endFrame(): void {
    this.count = 0;
  }
}

/** False if the slot's buffer already begins with `data`. */
function noteChange(slot: Slot, { buffer, byteOffset, byteLength }: ArrayBufferView): boolean {
  const length = byteLength / 4;
  if (length > COMPARED_WORDS || (byteOffset | byteLength) % 4 !== 0) {
    slot.known = 0;
    return true;
  }
  const words = new Uint32Array(buffer, byteOffset, length);
  let same = 0;
  while (same < slot.known && words[same] === slot.held[same]) same++;
  if (same === length) return false;
  slot.held.set(words);
  slot.known = length;
  return true;
}
