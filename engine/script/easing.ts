/** Maps the share of the time that has passed to the share of the way that is covered. */
export type Easing = (time: number) => number;

const OVERSHOOT = 1.7;

export const EASINGS = {
  linear: (time) => time,
  in: (time) => time ** 3,
  out: (time) => 1 - (1 - time) ** 3,
  inOut: (time) => time * time * (3 - 2 * time),
  /** Goes a little too far, and comes back. */
  back: (time) => 1 + (OVERSHOOT + 1) * (time - 1) ** 3 + OVERSHOOT * (time - 1) ** 2,
} satisfies Record<string, Easing>;
