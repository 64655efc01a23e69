import type { MutableNumbers, Numbers, Vec3 } from "./types.ts";

/** An axis-aligned box. It is empty while `min` exceeds `max`. */
export interface Bounds {
  min: Vec3;
  max: Vec3;
}

/** Floats in a packed box: the centre, one unused, the half size, one unused. */
export const BOX_FLOATS = 8;

export function emptyBounds(): Bounds {
  return { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
}

export function isEmptyBounds(bounds: Bounds): boolean {
  return bounds.min[0] > bounds.max[0];
}

export function includePoint(bounds: Bounds, points: Numbers, offset = 0): void {
  for (let axis = 0; axis < 3; axis++) {
    bounds.min[axis] = Math.min(bounds.min[axis], points[offset + axis]);
    bounds.max[axis] = Math.max(bounds.max[axis], points[offset + axis]);
  }
}

/** An empty box packs with a negative half size. */
export function packBox(bounds: Bounds, out: MutableNumbers, offset: number): void {
  const empty = isEmptyBounds(bounds);
  for (let axis = 0; axis < 3; axis++) {
    out[offset + axis] = empty ? 0 : (bounds.max[axis] + bounds.min[axis]) / 2;
    out[offset + 4 + axis] = empty ? -1 : (bounds.max[axis] - bounds.min[axis]) / 2;
  }
}

/** Writes the packed box that encloses a packed box moved by an affine matrix. */
export function transformBox(
  box: Float32Array,
  boxAt: number,
  rows: Float32Array,
  rowsAt: number,
  out: Float32Array,
  outAt: number,
): void {
  for (let axis = 0; axis < 3; axis++) {
    const row = rowsAt + axis * 4;
    const x = rows[row];
    const y = rows[row + 1];
    const z = rows[row + 2];
    out[outAt + axis] = x * box[boxAt] + y * box[boxAt + 1] + z * box[boxAt + 2] + rows[row + 3];
    out[outAt + 4 + axis] =
      Math.abs(x) * box[boxAt + 4] + Math.abs(y) * box[boxAt + 5] + Math.abs(z) * box[boxAt + 6];
  }
}
