// The town's measures. The river runs along Z, with north at −Z, and the streets lie at y = 0.
export const RIVER = { halfWidth: 6, water: -1, bed: -1.55 };
/** To the inside of the walls. */
export const TOWN = { halfWidth: 41.2, halfLength: 58 };
export const BRIDGES = [-36, 0, 36];
/** Each flight down to the river: its side, and its top along Z. It descends to the south. */
export const QUAY_STEPS = [
  [-1, -50],
  [1, -28],
  [-1, -14],
  [1, 8],
  [-1, 20],
  [1, 45],
];
export const TERRACE = { left: 13, right: 27, north: -58, south: -42, height: 1.8 };
export const JETTY = { z: 50, height: -0.5 };
