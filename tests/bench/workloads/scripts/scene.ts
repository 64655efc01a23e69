export const COUNT = 10_000;
export const EDGE = 20;

export const startOf = (index) => [Math.sin(index * 12.9) * EDGE, Math.sin(index * 7.3) * EDGE, 0];
export const speedOf = (index) => 1 + (index % 7) / 2;

/** Turning back by the clock keeps 32-bit and 64-bit positions from choosing different frames. */
export const periodOf = (index) => 40 + (index % 50);

export const SAMPLED = Array.from({ length: 2000 }, (_, index) => index * 5);
