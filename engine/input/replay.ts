import { FrameDrivers, GameClock } from "../app/clock.ts";
import { runningSystemIn } from "../ecs/inspection.ts";
import { describe } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import type { Devices, InputChange } from "./devices.ts";
import { Input } from "./input.ts";
import { internals } from "./internals.ts";
import { stateOf } from "./sources.ts";

const VERSION = 1;

/** A frame's real seconds; or those, its `time.scale` and the changes that came before it. */
type RecordedFrame = number | [seconds: number, scale: number, ...changes: InputChange[]];

/** Plain data, for `JSON.stringify`. */
export interface Recording {
  readonly format: "minamo-replay";
  readonly version: number;
  /** Where it began. */
  readonly step: number;
  readonly fixedStep: number;
  readonly random: number;
  readonly debt: number;
  readonly held: readonly InputChange[];
  readonly frames: readonly RecordedFrame[];
}

export interface Recorder {
  stop(): Recording;
}

export interface Replay {
  /** Real seconds from end to end. */
  readonly duration: number;
  readonly isDone: boolean;
  /** Gives control back to the player. */
  stop(): void;
}

/** With that of the named sources, and the steps that are queued. */
function wholeStateOf(devices: Devices): InputChange[] {
  const named = [...devices.sources].flatMap(([name, source]) =>
    wholeStateOf(source).map((change): InputChange => ["source", name, change]),
  );
  const queued = devices.queued.map((step): InputChange => ["step", step]);
  return [...stateOf(devices), ...queued, ...named];
}

function restoreState(devices: Devices, state: readonly InputChange[]): void {
  for (const each of [devices, ...devices.sources.values()]) {
    each.values.clear();
    each.bindings.clear();
    each.queued.length = 0;
  }
  for (const change of state) devices.apply(change);
  for (const each of [devices, ...devices.sources.values()]) {
    each.frame.reset(each.down);
    each.step.reset(each.down);
  }
}

/** Takes charge of the input and the clock, and returns the call that gives them back. */
function takeOver(
  world: World,
  filter: Devices["filter"],
  driver: (seconds: number) => void,
): () => void {
  const devices = world.resource(Input)[internals];
  if (runningSystemIn(world)) {
    throw new Error("Begin a recording or a replay between frames, not in a system or a script.");
  }
  if (devices.filter) throw new Error("A recording or a replay is already running. Stop it first.");
  devices.filter = filter;
  const withdraw = world.extend(FrameDrivers, driver);
  return () => {
    if (devices.filter === filter) devices.filter = undefined;
    withdraw();
  };
}

/** Records input and the length of each frame, from now on. */
export function recordInput(world: World): Recorder {
  const devices = world.resource(Input)[internals];
  const clock = world.resource(GameClock);
  const { time } = world;
  const frames: RecordedFrame[] = [];
  const changes: InputChange[] = [];
  let isInFrame = false;

  const note = (change: InputChange): boolean => {
    const isRepeat = change[0] === "set" && (devices.values.get(change[1]) ?? 0) === change[2];
    // What the game does to its own input, it will do again in the replay.
    if (!isRepeat && !isInFrame) changes.push(change);
    return true;
  };
  const giveBack = takeOver(world, note, (seconds) => {
    const isPlain = changes.length === 0 && time.scale === 1;
    frames.push(isPlain ? seconds : [seconds, time.scale, ...changes.splice(0)]);
    isInFrame = true;
    try {
      clock.runFrame(seconds);
    } finally {
      isInFrame = false;
    }
  });

  const held = wholeStateOf(devices);
  restoreState(devices, held);
  const { stepCount: step, fixedStep } = time;
  const start = { step, fixedStep, random: world.random.state, debt: clock.debt, held };
  return {
    stop() {
      giveBack();
      return { format: "minamo-replay", version: VERSION, ...start, frames };
    },
  };
}

const secondsOf = (frame: RecordedFrame): number =>
  typeof frame === "number" ? frame : frame?.[0];

function checkRecording(world: World, recording: Recording): void {
  const { format, version, frames, held, step, fixedStep, random } = recording ?? {};
  if (format !== "minamo-replay" || !Array.isArray(frames) || !Array.isArray(held)) {
    throw new Error(`Expected a recording from recordInput, not ${describe(recording)}.`);
  }
  if (version !== VERSION)
    throw new Error(`The recording has the unknown version ${describe(version)}.`);
  const broken = frames.findIndex((frame) => !(secondsOf(frame) >= 0));
  if (broken >= 0) throw new Error(`The recording is damaged at frames[${broken}].`);
  const { time } = world;
  if (step !== time.stepCount || fixedStep !== time.fixedStep || random !== world.random.state) {
    const fault = `The recording began at step ${step}, in another world than this one at step ${time.stepCount}.`;
    throw new Error(`${fault} Start with the same seed and fixedStep, or load the same save.`);
  }
}

/** Runs the recorded frames in place of the player's input, at any frame rate. */
export function replayInput(world: World, recording: Recording): Replay {
  checkRecording(world, recording);
  const devices = world.resource(Input)[internals];
  const clock = world.resource(GameClock);
  const { frames } = recording;
  const own = stateOf(devices).filter(([kind]) => kind !== "set");
  let next = 0;
  let lead = 0;
  let isInFrame = false;
  let isDone = false;

  const runFrame = (frame: RecordedFrame): void => {
    const [seconds, scale, ...changes] = typeof frame === "number" ? [frame, 1] : frame;
    for (const change of changes) devices.apply(change as InputChange);
    world.time.scale = scale;
    lead -= seconds;
    isInFrame = true;
    try {
      clock.runFrame(seconds);
    } finally {
      isInFrame = false;
    }
  };
  const giveBack = takeOver(
    world,
    () => isInFrame,
    (seconds) => {
      lead += seconds;
      while (!isDone && next < frames.length && secondsOf(frames[next]) <= lead + 1e-6) {
        runFrame(frames[next++]);
      }
      if (next === frames.length) stop();
    },
  );
  const stop = (): void => {
    if (!isDone) restoreState(devices, own);
    isDone = true;
    giveBack();
  };

  restoreState(devices, recording.held);
  clock.debt = recording.debt;
  return {
    duration: frames.reduce<number>((sum, frame) => sum + secondsOf(frame), 0),
    get isDone() {
      return isDone;
    },
    stop,
  };
}
