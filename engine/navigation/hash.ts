// Tells whether a tile's ingredients are the same as before, or as when it was baked.

/** Lengths count in these parts of a metre, so that rounding error makes no difference. */
const STEPS = 512;

export function mixWord(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1) + 0x7f4a7c15;
  return (mixed ^ (mixed >>> 15)) >>> 0;
}

export const mixLength = (hash: number, metres: number): number =>
  mixWord(hash, Math.round(metres * STEPS));

export const hashOfLengths = (lengths: readonly number[]): number => lengths.reduce(mixLength, 1);

/** The same in whatever order they come. */
export const hashOfAll = (things: readonly { hash: number }[]): number =>
  things.reduce((sum, { hash }) => (sum + hash) >>> 0, 0);
