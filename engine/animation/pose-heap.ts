import { roundUp } from "../math/scalar.ts";
import kernelBytes from "./kernel/poses.wasm" with { type: "bytes" };

/** A byte address in a `PoseHeap`. */
export type Address = number;

interface Kernel {
  memory: WebAssembly.Memory;
  sample(clip: Address, time: number, restPose: Address, pose: Address, bytes: number): void;
  blend(pose: Address, other: Address, amount: number, joints: number, bytes: number): void;
  localToModel(pose: Address, parents: Address, joints: number, matrices: Address): void;
  skin(
    matrices: Address,
    rows: Address,
    inverseBinds: Address,
    jointBoxes: Address,
    count: number,
    palette: Address,
    box: Address,
  ): void;
}

const PAGE_BYTES = 65_536;
const ALIGNMENT = 16;

let kernelModule: WebAssembly.Module | undefined;

/** The animation kernel and its memory. Any allocation may replace `floats`, so do not keep it. */
export class PoseHeap {
  readonly kernel: Kernel;
  floats: Float32Array<ArrayBuffer> = new Float32Array();
  private end = ALIGNMENT;
  private readonly sizes = new Map<Address, number>();
  /** Freed blocks by size. Instances of a model are all one size, so exact reuse is enough. */
  private readonly spare = new Map<number, Address[]>();

  constructor() {
    kernelModule ??= new WebAssembly.Module(kernelBytes);
    this.kernel = new WebAssembly.Instance(kernelModule).exports as unknown as Kernel;
  }

  allocate(bytes: number): Address {
    const size = roundUp(Math.max(bytes, 1), ALIGNMENT);
    const address = this.spare.get(size)?.pop() ?? this.extend(size);
    this.sizes.set(address, size);
    return address;
  }

  store(data: Float32Array | Int32Array): Address {
    const address = this.allocate(data.byteLength);
    const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    new Uint8Array(this.floats.buffer).set(bytes, address);
    return address;
  }

  free(address: Address): void {
    const size = this.sizes.get(address);
    if (size === undefined) return;
    this.sizes.delete(address);
    const spare = this.spare.get(size) ?? [];
    spare.push(address);
    this.spare.set(size, spare);
  }

  private extend(size: number): Address {
    const address = this.end;
    this.end += size;
    const { memory } = this.kernel;
    if (this.end > memory.buffer.byteLength) {
      memory.grow(Math.ceil((this.end * 1.5 - memory.buffer.byteLength) / PAGE_BYTES));
      this.floats = new Float32Array(memory.buffer);
    }
    return address;
  }
}

/** Few enough that a heap's last world keeps little of the others' memory from being freed. */
const WORLDS_PER_HEAP = 32;

let latest: WeakRef<PoseHeap> | undefined;
let sharerCount = 0;

/** Worlds share heaps, for the reason that kernel-memory.ts gives. */
export function sharedPoseHeap(): PoseHeap {
  const heap = (sharerCount++ % WORLDS_PER_HEAP > 0 && latest?.deref()) || new PoseHeap();
  latest = new WeakRef(heap);
  return heap;
}
