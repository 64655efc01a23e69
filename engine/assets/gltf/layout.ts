// glTF's codes for how numbers are stored.

/** Names a GLB's own buffer among a file's resources, as glTF Transform does. */
export const GLB_BUFFER = "@glb.bin";

export type ComponentArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Uint32Array | Float32Array;

export const ARRAY_TYPES: Record<
  number,
  { new (length: number): ComponentArray; BYTES_PER_ELEMENT: number }
> = {
  5120: Int8Array,
  5121: Uint8Array,
  5122: Int16Array,
  5123: Uint16Array,
  5125: Uint32Array,
  5126: Float32Array,
};

/** The largest value of each integer type. */
export const NORMALIZED_ONE: Record<number, number> = {
  5120: 127,
  5121: 255,
  5122: 32767,
  5123: 65535,
};

export const TYPE_WIDTHS: Record<string, number> = {
  SCALAR: 1,
  VEC2: 2,
  VEC3: 3,
  VEC4: 4,
  MAT2: 4,
  MAT3: 9,
  MAT4: 16,
};
