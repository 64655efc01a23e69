// What the game's scripts tell each other, and how an ant knows what to hunt.
import { defineComponent, defineEvent, type Vec3 } from "minamo";

export const Prey = defineComponent("Prey");
/** Sent to prey, with where the ant is. */
export const Bitten = defineEvent<Vec3>("Bitten");
export const Burnt = defineEvent("Burnt");
/** Emitted to all. Ants within `reach` metres come to look. */
export const Noise = defineEvent<{ position: Vec3; reach: number }>("Noise");
