/** The key to the parts of `Voxels` that only this folder uses. */
export const internals = Symbol("internals");
