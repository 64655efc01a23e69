import { describe } from "../ecs/messages.ts";
import { type Schedule, Systems } from "../ecs/schedule.ts";
import { internals, type World } from "../ecs/world.ts";

/** A fraction of a step that counts as rounding error, so N steps' time gives exactly N steps. */
const TOLERANCE = 1e-6;
/** Of one type, so that a long pause cannot fill the memory. */
const MOST_WAITING_EVENTS = 10_000;

/**
 * Turns frames of any length into fixed steps. The simulation runs up to one step ahead of the
 * displayed time, and the picture is interpolated back to it.
 */
export class Clock {
  /** Steps by which the displayed time is ahead of the simulation: −1..0 between frames. */
  private debt = 0;
  private readonly schedule: Schedule;

  constructor(
    private readonly world: World,
    private readonly maxStepsPerFrame: number,
  ) {
    this.schedule = world.resource(Systems);
    if (!(maxStepsPerFrame >= 1)) {
      const given = describe(maxStepsPerFrame);
      throw new Error(`The "maxStepsPerFrame" option must be at least 1, not ${given}.`);
    }
  }

  runFrame(realSeconds: number): void {
    const { schedule } = this;
    const { time } = this.world;
    const wanted = realSeconds * time.scale;
    if (!(Number.isFinite(wanted) && wanted >= 0)) {
      const given = `${describe(realSeconds)} s at time.scale ${describe(time.scale)}`;
      throw new Error(`A frame must last 0 seconds or more, not ${given}.`);
    }
    const steps = Math.min(wanted / time.fixedStep, this.maxStepsPerFrame - this.debt);
    const delta = steps * time.fixedStep;
    this.debt += steps;

    schedule.resetTimings();
    time.frameCount++;
    time.stepsThisFrame = 0;
    time.delta = delta;
    schedule.run("input");

    while (this.debt > TOLERANCE) this.runStep();
    if (this.debt > -TOLERANCE) this.debt = 0;

    time.alpha = 1 + this.debt;
    time.delta = delta;
    time.elapsed = (time.stepCount + this.debt) * time.fixedStep;
    schedule.run("frame");
    schedule.run("pose");

    // A frame without a step must not expire events that the update phases have yet to see.
    const { events, structure } = this.world[internals];
    for (const queue of events.values()) {
      if (time.stepsThisFrame > 0 || queue.length > MOST_WAITING_EVENTS) queue.age();
    }
    if (time.stepsThisFrame > 0) structure.slots.age();
  }

  private runStep(): void {
    const { time } = this.world;
    this.debt--;
    time.stepsThisFrame++;
    time.delta = time.fixedStep;
    time.elapsed = ++time.stepCount * time.fixedStep;
    this.schedule.run("preUpdate");
    this.schedule.run("update");
    this.schedule.run("postUpdate");
  }
}
