import type { Numbers } from "./types.ts";

/** Where the ray enters the box (min xyz, max xyz) at `boxes[at]`; infinity if it misses. */
export function rayMeetsBox(origin: Numbers, direction: Numbers, boxes: Numbers, at = 0): number {
  let enter = 0;
  let leave = Infinity;
  for (let axis = 0; axis < 3; axis++) {
    const first = (boxes[at + axis] - origin[axis]) / direction[axis];
    const second = (boxes[at + 3 + axis] - origin[axis]) / direction[axis];
    // A ray that lies in a face gives NaN, which these comparisons pass over.
    if (Math.min(first, second) > enter) enter = Math.min(first, second);
    if (Math.max(first, second) < leave) leave = Math.max(first, second);
  }
  return enter <= leave * (1 + 1e-6) ? enter : Infinity;
}

/** So that a ray along a shared edge cannot slip between two triangles. */
const OVERLAP = 1e-7;

/**
 * Lengths of `direction` to either side of the triangle whose indices start at `corner`; infinity
 * if it misses. The method is Möller and Trumbore's.
 */
export function rayMeetsTriangle(
  origin: Numbers,
  direction: Numbers,
  positions: Float32Array,
  indices: Uint32Array,
  corner: number,
): number {
  const a = indices[corner] * 3;
  const b = indices[corner + 1] * 3;
  const c = indices[corner + 2] * 3;
  const abX = positions[b] - positions[a];
  const abY = positions[b + 1] - positions[a + 1];
  const abZ = positions[b + 2] - positions[a + 2];
  const acX = positions[c] - positions[a];
  const acY = positions[c + 1] - positions[a + 1];
  const acZ = positions[c + 2] - positions[a + 2];
  const pX = direction[1] * acZ - direction[2] * acY;
  const pY = direction[2] * acX - direction[0] * acZ;
  const pZ = direction[0] * acY - direction[1] * acX;
  const determinant = abX * pX + abY * pY + abZ * pZ;

  const fromX = origin[0] - positions[a];
  const fromY = origin[1] - positions[a + 1];
  const fromZ = origin[2] - positions[a + 2];
  const u = (fromX * pX + fromY * pY + fromZ * pZ) / determinant;
  if (!(u >= -OVERLAP && u <= 1 + OVERLAP)) return Infinity;
  const qX = fromY * abZ - fromZ * abY;
  const qY = fromZ * abX - fromX * abZ;
  const qZ = fromX * abY - fromY * abX;
  const v = (direction[0] * qX + direction[1] * qY + direction[2] * qZ) / determinant;
  if (!(v >= -OVERLAP && u + v <= 1 + OVERLAP)) return Infinity;
  const distance = (acX * qX + acY * qY + acZ * qZ) / determinant;
  return distance >= 0 ? distance : Infinity;
}
