// The layout of a chunk's cells while it is meshed.

/** Cells along a chunk's side. */
export const CHUNK = 32;
/** A border corner's normal depends on its neighbours' places, and those on one more layer. */
export const PAD = 2;
export const SIDE = CHUNK + 2 * PAD;
/** Between neighbours along X, Y and Z. */
export const STRIDES = [SIDE, 1, SIDE * SIDE];

export enum Shape {
  None,
  Liquid,
  Smooth,
  Cube,
}

/** Of a cell, and of the corner at its least x, y and z. The chunk's own run from 0 to 31. */
export const indexOf = (x: number, y: number, z: number): number =>
  ((z + PAD) * SIDE + x + PAD) * SIDE + y + PAD;

export const placeOf = (index: number, axis: number): number =>
  (Math.floor(index / STRIDES[axis]) % SIDE) - PAD;
