// The rules of a whole game: the clock, the count of the rescued, and how it ends.
import { defineResource, defineSystem, Sky, type World } from "minamo";

export const VILLAGER_COUNT = 5;
export const SECONDS_TO_DAWN = 15 * 60;
const DAWN_HOUR = 5.8;
/** The sky is baked anew whenever its hour changes, so that moves in steps. */
const SKY_STEP_SECONDS = 2;

type Outcome = "waiting" | "playing" | "won" | "bitten" | "dawn";

export const Night = defineResource(
  "Night",
  () => ({ outcome: "waiting" as Outcome, seconds: 0, rescued: 0, lanternsLit: 0, potsThrown: 0 }),
  { saved: true },
);

/** The game as the level has it. Starting again is loading this. */
export const Beginning = defineResource("Beginning", () => ({ save: "" }));

export const isPlaying = (world: World): boolean => world.resource(Night).outcome === "playing";
export const hourOf = (seconds: number): number => (DAWN_HOUR * seconds) / SECONDS_TO_DAWN;

/** From 0 to 1. It rises with the night, and with each rescue. */
export function dangerOf(world: World): number {
  const { seconds, rescued } = world.resource(Night);
  return (0.4 * seconds) / SECONDS_TO_DAWN + (0.6 * rescued) / VILLAGER_COUNT;
}

export const passTheNight = defineSystem({
  name: "passTheNight",
  query: [Sky],
  runIf: isPlaying,
  run(world, [sky]) {
    const night = world.resource(Night);
    night.seconds += world.time.delta;
    world.set(sky, Sky, { hour: hourOf(night.seconds - (night.seconds % SKY_STEP_SECONDS)) });
    if (night.rescued === VILLAGER_COUNT) night.outcome = "won";
    else if (night.seconds >= SECONDS_TO_DAWN) night.outcome = "dawn";
  },
});
