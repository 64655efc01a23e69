import { BOX_FLOATS } from "../../math/bounds.ts";
import type { TransformMemory } from "../../transform/transform-state.ts";
import { INSTANCE_WORDS } from "./kernel/layout.ts";
import kernelBytes from "./kernel/visibility.wasm" with { type: "bytes" };

interface Kernel {
  readonly blendedCount: { value: number };
  allocate(start: number, slots: number, matrices: number): void;
  place(count: number): number;
  cull(count: number, wanted: number): number;
  gather(opaqueCount: number, count: number): void;
}

type ArrayType<View> = new (buffer: ArrayBuffer, at: number, length: number) => View;

let kernelModule: WebAssembly.Module | undefined;

export type Visibility = ReturnType<typeof createVisibility>;

/** The kernel, and views of the arrays that kernel/visibility.as.ts describes. */
export function createVisibility(transforms: TransformMemory) {
  const { memory } = transforms;
  const { spare, matrices } = transforms.kernel;
  const slots = transforms.flags.length;
  kernelModule ??= new WebAssembly.Module(kernelBytes);
  const { exports } = new WebAssembly.Instance(kernelModule, { env: { memory } });
  const kernel = exports as unknown as Kernel;
  kernel.allocate(spare.value, slots, matrices.value);
  const view = <View>(Type: ArrayType<View>, name: string, length: number): View =>
    new Type(memory.buffer, (exports[name] as WebAssembly.Global).value, length);
  return {
    kernel,
    items: view(Uint32Array, "items", slots * INSTANCE_WORDS),
    boxes: view(Float32Array, "boxes", slots * BOX_FLOATS),
    batchBoxes: view(Float32Array, "batchBoxes", slots * BOX_FLOATS),
    cursors: view(Int32Array, "cursors", slots),
    tints: view(Float32Array, "tints", slots * 3),
    glows: view(Float32Array, "glows", slots),
    mirrored: view(Uint8Array, "mirrored", slots),
    filterFlags: view(Uint8Array, "filterFlags", slots),
    planes: view(Float32Array, "planes", 32),
    visible: view(Uint32Array, "visible", slots),
    blended: view(Uint32Array, "blended", slots),
    instances: view(Uint32Array, "instances", slots * INSTANCE_WORDS),
  };
}
