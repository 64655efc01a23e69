import { defineResource, defineSystem, type World } from "minamo";

export const GOAL = 30;
const SECONDS = 45;

export const newRound = () => ({ embers: 0, secondsLeft: SECONDS });
export const Round = defineResource("Round", newRound, { saved: true });

export const isWon = (world: World): boolean => world.resource(Round).embers >= GOAL;
export const isLost = (world: World): boolean => world.resource(Round).secondsLeft <= 0;
export const isOver = (world: World): boolean => isWon(world) || isLost(world);

export const countDown = defineSystem({
  name: "countDown",
  runIf: (world) => !isOver(world),
  run(world) {
    world.resource(Round).secondsLeft -= world.time.delta;
  },
});
