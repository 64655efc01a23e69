// The lights workload's scene, with its valleys flooded.
export const LEVEL = -0.3;
export const SIDE = 80;
export const RESOLUTION = 0.5;
export const COLOR = [0.005, 0.02, 0.03];
