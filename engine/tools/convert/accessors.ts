import type { Accessor } from "@gltf-transform/core";
import { NORMALIZED_ONE } from "../../assets/gltf/layout.ts";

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
