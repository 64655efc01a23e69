// The kernels and shaders keep affine matrices as three rows of four, translation last in each.
import { mat4 } from "wgpu-matrix";
import type { MutableNumbers, Numbers } from "./types.ts";

export const AFFINE_FLOATS = 12;

/** Expands the rows at `offset` into a column-major 4×4. */
export function mat4FromAffine(
  rows: Numbers,
  offset: number,
  out: Float32Array = mat4.create(),
): Float32Array {
  for (let column = 0; column < 4; column++) {
    for (let row = 0; row < 3; row++) out[column * 4 + row] = rows[offset + row * 4 + column];
    out[column * 4 + 3] = column === 3 ? 1 : 0;
  }
  return out;
}

export function affineFromMat4(matrix: Numbers, out: MutableNumbers, offset: number): void {
  for (let column = 0; column < 4; column++) {
    for (let row = 0; row < 3; row++) out[offset + row * 4 + column] = matrix[column * 4 + row];
  }
}

/** True when the matrix turns right-handed space left-handed, which reverses winding. */
export function isMirroring(m: Float32Array, at: number): boolean {
  const x = m[at + 5] * m[at + 10] - m[at + 6] * m[at + 9];
  const y = m[at + 6] * m[at + 8] - m[at + 4] * m[at + 10];
  const z = m[at + 4] * m[at + 9] - m[at + 5] * m[at + 8];
  return m[at] * x + m[at + 1] * y + m[at + 2] * z < 0;
}
