import { defineResource, defineSystem } from "minamo";
import { Audio } from "minamo/audio";
import { Ant } from "./ants.ts";
import { isPlaying } from "./night.ts";

/** The drums go on for this long after the last ant has lost the trail. */
const LINGER_SECONDS = 4;
const Tension = defineResource("Tension", () => ({ secondsLeft: 0 }));

export const chooseMusic = defineSystem({
  name: "chooseMusic",
  phase: "frame",
  query: [Ant],
  run(world, ants) {
    const tension = world.resource(Tension);
    const { state } = world.store(Ant);
    const isHunted = ants.some((ant) => state[ant] === "chase");
    tension.secondsLeft = isHunted ? LINGER_SECONDS : tension.secondsLeft - world.time.delta;
    const piece = tension.secondsLeft > 0 && isPlaying(world) ? "chase" : "night";
    world.resource(Audio).playMusic(`sounds/${piece}.wav`, { fade: 1.5, volume: 0.6 });
  },
});
