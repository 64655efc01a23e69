/** The key to the parts of `Input` that only this folder uses. */
export const internals = Symbol("internals");
