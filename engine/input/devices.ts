import type { Control } from "./actions.ts";
import { DOWN, Happenings } from "./happenings.ts";

/** One change, as plain data, so that it can be recorded. */
export type InputChange =
  | [kind: "set", control: Control, value: number]
  | [kind: "move", right: number, down: number]
  | [kind: "point", x: number, y: number]
  | [kind: "shape", aspect: number]
  | [kind: "scroll", pixels: number]
  | [kind: "bind", action: string, controls: readonly Control[] | null]
  | [kind: "step", input: StepInput]
  /** A change to a named source. Null removes the source. */
  | [kind: "source", name: string, change: InputChange | null];

/** All that one fixed step saw of one source, as plain data. */
export interface StepInput {
  /** The changes that give the controls' values, the bindings and the pointer. */
  readonly state: readonly InputChange[];
  readonly wasDown: readonly Control[];
  readonly down: readonly Control[];
  readonly pressed: readonly Control[];
  readonly released: readonly Control[];
  readonly motion: readonly number[];
}

/** The state behind `Input`. */
export class Devices {
  readonly values = new Map<Control, number>();
  readonly bindings = new Map<string, readonly Control[]>();
  readonly frame = new Happenings();
  readonly step = new Happenings();
  current = this.frame;
  pointer: [number, number] = [0.5, 0.5];
  aspect = 16 / 9;
  /** Sees each live change first, and returns false to keep it from the game. */
  filter: ((change: InputChange) => boolean) | undefined;
  /** Takes the next press away from the game. */
  capture: ((control: Control) => void) | undefined;
  /** What the game reads: this, or the stand-in that plays a queued step. */
  shown: Devices = this;
  /** The named sources, which only the world's own devices have. */
  readonly sources = new Map<string, Devices>();
  readonly queued: StepInput[] = [];
  private readonly captured = new Set<Control>();

  source(name: string): Devices {
    let source = this.sources.get(name);
    if (!source) {
      source = new Devices();
      // Its changes go by way of here, so that a recording holds them.
      source.filter = (change) => this.filter?.(["source", name, change]) ?? true;
      if (this.current === this.step) source.current = source.step;
      this.sources.set(name, source);
    }
    return source;
  }

  get down(): Control[] {
    return [...this.values].flatMap(([control, value]) => (value >= DOWN ? [control] : []));
  }

  /** A change from a device or a test. */
  receive(change: InputChange): void {
    if (change[0] === "set" && this.isCaptured(change[1], change[2])) return;
    if (this.filter?.(change) ?? true) this.apply(change);
  }

  apply(change: InputChange): void {
    if (change[0] === "set") this.setValue(change[1], change[2]);
    else if (change[0] === "point") this.pointer = [change[1], change[2]];
    else if (change[0] === "shape") this.aspect = change[1];
    else if (change[0] === "scroll") this.addMotion(2, change[1]);
    else if (change[0] === "step") this.queued.push(change[1]);
    else if (change[0] === "source") {
      if (change[2]) this.source(change[1]).apply(change[2]);
      else this.sources.delete(change[1]);
    } else if (change[0] === "move") {
      this.addMotion(0, change[1]);
      this.addMotion(1, change[2]);
    } else if (change[2]) this.bindings.set(change[1], change[2]);
    else this.bindings.delete(change[1]);
  }

  /** Called as the phases go by. */
  enter(span: "frame" | "step" | "restOfFrame", isPaused: boolean): void {
    if (span === "frame") this.frame.advance();
    // What happens during a pause is not saved up for the simulation.
    if (isPaused) this.step.reset(this.down);
    const played = span === "step" ? this.queued.shift() : undefined;
    if (span === "step" && !isPaused && !played) this.step.advance();
    this.current = span === "step" ? this.step : this.frame;
    this.shown = played ? standInFor(played) : this;
    for (const source of this.sources.values()) source.enter(span, isPaused);
  }

  private isCaptured(control: Control, value: number): boolean {
    const { capture } = this;
    const isNew = value >= DOWN && (this.values.get(control) ?? 0) < DOWN;
    if (capture && isNew && control !== "PointerLock") {
      this.capture = undefined;
      this.captured.add(control);
      capture(control);
    }
    if (value === 0) this.captured.delete(control);
    return this.captured.has(control);
  }

  private setValue(control: Control, value: number): void {
    const wasDown = (this.values.get(control) ?? 0) >= DOWN;
    if (value > 0) this.values.set(control, value);
    else this.values.delete(control);
    if (wasDown === value >= DOWN) return;
    this.frame.addEdge(control);
    this.step.addEdge(control);
  }

  private addMotion(axis: number, amount: number): void {
    this.frame.addMotion(axis, amount);
    this.step.addMotion(axis, amount);
  }
}

function standInFor({ state, motion, ...controls }: StepInput): Devices {
  const devices = new Devices();
  for (const change of state) devices.apply(change);
  const { current } = devices;
  for (const kind of ["wasDown", "down", "pressed", "released"] as const) {
    for (const control of controls[kind]) current[kind].add(control);
  }
  Object.assign(current.motion, motion);
  return devices;
}
