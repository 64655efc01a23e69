import { SCALE } from "../../scale.ts";

export const NODE_COUNT = 100_000 * SCALE;

export const parentOf = (node) => (node - 1) >> 2;

export const offsets = Float32Array.from({ length: NODE_COUNT }, (_, node) =>
  Math.sin(node * 12.9),
);

export function rotationOf(node) {
  const half = node * 0.37;
  return [0.6 * Math.sin(half), 0, 0.8 * Math.sin(half), Math.cos(half)];
}

/** Every node's height over its parent. It grows evenly, so that interpolation is exact. */
export const liftAt = (seconds) => 1 + 0.6 * seconds;

export const SAMPLED = Array.from({ length: NODE_COUNT / 25 }, (_, index) => index * 25);
