// Per-entity flags, shared by the TypeScript side and the AssemblyScript kernel.

/** The entity has a Transform. */
export const PRESENT = 1;
/** Its matrix must be rebuilt even if its local values are the same. */
export const STALE = 2;
/** It was spawned or teleported since the step began, so it has no path to interpolate along. */
export const TELEPORTED = 4;
/** The latest fixed step moved it. */
export const MOVING = 8;
/** An extra matrix, such as a joint's, lies between it and its parent. */
export const HAS_OFFSET = 16;
/** A value of it was not finite and has been put back, which is yet to be reported. */
export const REPAIRED = 32;

/** For each slot: room for a kernel that reads the matrices. Untouched, it takes no real memory. */
export const SPARE_BYTES = 160;

/** What the kernel lays out: for each slot, and besides. */
export const SLOT_BYTES = 285 + SPARE_BYTES;
export const FIXED_BYTES = 2048;
