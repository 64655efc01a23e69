// Squads of 100 in walled lanes, through which baffles make them wind.
import { SCALE } from "../../scale.ts";

const SQUAD = 100;
const LANES = Math.max(1, Math.round(10 * SCALE));
const [WIDTH, LENGTH] = [10, 100];
const upTo = (length) => Array.from({ length }, (_, index) => index);

export const COUNT = LANES * SQUAD;
export const AGENT = { radius: 0.3, height: 1.8, speed: 3.5, acceleration: 16 };

/** Each as its middle and its sides. */
export const BLOCKS = [
  [
    [LENGTH / 2, -0.5, (LANES * WIDTH) / 2],
    [LENGTH, 1, LANES * WIDTH],
  ],
  ...upTo(LANES + 1).map((lane) => [
    [LENGTH / 2, 0.8, lane * WIDTH],
    [LENGTH, 1.6, 0.4],
  ]),
  ...upTo(LANES * 5).map((index) => {
    const [lane, baffle] = [Math.floor(index / 5), index % 5];
    return [
      [25 + baffle * 15, 0.8, lane * WIDTH + (baffle % 2 ? 7.25 : 2.75)],
      [0.4, 1.6, 5.5],
    ];
  }),
];

/** The squads take turns, as both sides need many steps to plan for all. */
export function startOf(index) {
  const [lane, member] = [index % LANES, Math.floor(index / LANES)];
  return [2 + Math.floor(member / 8), 0, lane * WIDTH + 1.5 + (member % 8)];
}

export const goalOf = (index) => startOf(index).with(0, startOf(index)[0] + 84);

/**
 * No two crowds take the same steps, so squads are compared: by where their middles are, and by the
 * gap that their members keep, which counts tenfold.
 */
export function summaryOf(places) {
  const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
  return upTo(LANES).map((lane) => {
    const squad = places.filter((_, index) => index % LANES === lane);
    const gapsFrom = (a) =>
      squad.map((b) => (a === b ? 0.6 : Math.hypot(a[0] - b[0], a[2] - b[2])));
    const gap = meanOf(squad.map((place) => Math.min(...gapsFrom(place))));
    return [meanOf(squad.map(([x]) => x)), meanOf(squad.map(([, , z]) => z)), gap * 10];
  });
}
