import { SCALE } from "../../scale.ts";

export const COUNT = 10_000 * SCALE;
export const EDGE = 20;

export const startOf = (index) => [Math.sin(index * 12.9) * EDGE, Math.sin(index * 7.3) * EDGE, 0];
export const speedOf = (index) => 1 + (index % 7) / 2;

/** Seconds between turns. They are whole fixed steps, so that interpolation cuts no corner. */
export const periodOf = (index) => (40 + (index % 50)) / 60;

/** The point a metre along a matrix's X axis, which shows its turn as well as its place. */
export const noseOf = (matrix) => [0, 1, 2].map((axis) => matrix[axis] + matrix[12 + axis]);

export const SAMPLED = Array.from({ length: COUNT / 5 }, (_, index) => index * 5);
