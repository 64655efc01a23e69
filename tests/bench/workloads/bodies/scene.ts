// Crates and balls that are poured into a walled yard, and thrown up again in turn so that none sleeps.
import { SCALE } from "../../scale.ts";

export const COUNT = 2000 * SCALE;
export const SIDE = 0.8;
const YARD = 24;
/** How many are thrown in each step. */
const THROWN = 4;

const FLOOR = { centre: [0, -0.5, 0], size: [100, 1, 100] };
const WALLS = [-1, 1].flatMap((side) => [
  { centre: [(side * (YARD + 1)) / 2, 15, 0], size: [1, 30, YARD + 2] },
  { centre: [0, 15, (side * (YARD + 1)) / 2], size: [YARD + 2, 30, 1] },
]);

/** With `isAsleep`, each lies by itself on an open floor, and none is thrown. */
export const blocksOf = ({ isAsleep }) => (isAsleep ? [FLOOR] : [FLOOR, ...WALLS]);

export const isBall = (index) => index % 3 === 0;

export function startOf(index, { isAsleep }) {
  if (isAsleep) return [(index % 45) * 1.5 - 33, 1, Math.floor(index / 45) * 1.5 - 33];
  const [column, row, layer] = [index % 20, Math.floor(index / 20) % 20, Math.floor(index / 400)];
  const jitter = Math.sin(index * 12.9) * 0.15;
  return [(column - 9.5) * 1.15 + jitter, 2 + layer * 1.2, (row - 9.5) * 1.15 - jitter];
}

/** Gives a call that throws the next few. */
export function thrower({ isAsleep }, setVelocity) {
  let count = 0;
  return () => {
    for (let left = isAsleep ? 0 : THROWN; left > 0; left--, count++)
      setVelocity((count * 769) % COUNT, [Math.sin(count) * 3, 7, Math.cos(count) * 3]);
  };
}

/** A pile is chaotic, so what is compared is how high its deciles lie. */
export function summaryOf(heights) {
  const sorted = heights.toSorted((a, b) => a - b);
  return [1, 2, 3, 4, 5, 6, 7].map((tenth) => [tenth, sorted[(COUNT * tenth) / 10], 0]);
}
