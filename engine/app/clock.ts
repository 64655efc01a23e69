import { ageEvents } from "../ecs/ageing.ts";
import { defineExtension } from "../ecs/extension.ts";
import { runningSystemIn } from "../ecs/inspection.ts";
import { describe } from "../ecs/messages.ts";
import { defineResource } from "../ecs/resource.ts";
import type { Schedule } from "../ecs/schedule.ts";
import type { World } from "../ecs/world.ts";
import { Systems } from "./systems.ts";

/** A fraction of a step that counts as rounding error, so N steps' time gives exactly N steps. */
const TOLERANCE = 1e-6;

/** The last one is given each frame's real seconds, and decides what frames to run instead. */
export const FrameDrivers =
  defineExtension<(seconds: number, runFrame: (seconds: number) => void) => void>("FrameDrivers");

/**
 * Turns frames of any length into fixed steps. The simulation runs up to one step ahead of the
 * displayed time, and the picture is interpolated back to it.
 */
export class Clock {
  /** Steps by which the displayed time is ahead of the simulation: −1..0 between frames. */
  debt = 0;
  /** The most fixed steps in one frame. */
  maxStepsPerFrame = 5;
  /** Each is called once, when the running frame has ended. */
  readonly afterFrame: (() => void)[] = [];
  private readonly schedule: Schedule;

  constructor(private readonly world: World) {
    this.schedule = world.resource(Systems);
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
    time.realDelta = realSeconds;
    time.stepsThisFrame = 0;
    time.delta = delta;
    schedule.run("input");

    while (this.debt > TOLERANCE) {
      this.debt--;
      this.runStep();
    }
    if (this.debt > -TOLERANCE) this.debt = 0;

    time.alpha = 1 + this.debt;
    time.delta = delta;
    time.elapsed = (time.stepCount + this.debt) * time.fixedStep;
    schedule.run("frame");
    schedule.run("pose");

    ageEvents(this.world);
    while (this.afterFrame.length > 0) this.afterFrame.shift()?.();
  }

  /** Steps that are owed to no frame, so `debt` stays as it is. */
  runSteps(count: number): void {
    if (runningSystemIn(this.world)) throw new Error("Call app.step between frames, not in one.");
    if (!(Number.isInteger(count) && count >= 0)) {
      throw new Error(`app.step takes a whole number of steps, not ${describe(count)}.`);
    }
    for (let step = 0; step < count; step++) this.runStep();
  }

  private runStep(): void {
    const { time } = this.world;
    time.stepsThisFrame++;
    time.delta = time.fixedStep;
    time.elapsed = ++time.stepCount * time.fixedStep;
    this.schedule.run("preUpdate");
    this.schedule.run("update");
    this.schedule.run("postUpdate");
    this.schedule.run("stepEnd");
  }
}

export const GameClock = defineResource("GameClock", (world) => new Clock(world));
