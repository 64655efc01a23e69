import type { Accessor } from "@gltf-transform/core";

/** The largest value of each integer component type, by glTF's code for it. */
const NORMALIZED_ONE: Record<number, number> = { 5120: 127, 5121: 255, 5122: 32767, 5123: 65535 };

/** An accessor's values as floats, with quantization undone. */
export function readFloats(accessor: Accessor): Float32Array;
export function readFloats(accessor: Accessor | null): Float32Array | undefined;
export function readFloats(accessor: Accessor | null): Float32Array | undefined {
  const array = accessor?.getArray();
  if (!accessor || !array) return undefined;
  if (array instanceof Float32Array) return array;
  const floats = new Float32Array(array);
  const one = accessor.getNormalized() && NORMALIZED_ONE[accessor.getComponentType()];
  return one ? floats.map((value) => Math.max(value / one, -1)) : floats;
}
