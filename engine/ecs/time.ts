/** A world's clock, in seconds of game time. */
export class Time {
  /** The fixed step in the update phases; the frame's length in the others. */
  delta = 0;
  /** Simulated time in the update phases; displayed time in the others. */
  elapsed = 0;
  /** Where the displayed moment lies between the last two steps: 1 is the latest step. */
  alpha = 1;
  /** Game seconds per real second. 0 pauses the simulation while frames go on. */
  scale = 1;
  /** The frame's length in real seconds, whatever the scale. */
  realDelta = 0;
  stepCount = 0;
  frameCount = 0;
  /** How many fixed steps this frame has run. */
  stepsThisFrame = 0;

  constructor(readonly fixedStep: number) {}
}
