export const GROUND_LEVEL = -4;
