// A pad with no standard mapping does not say which axes are sticks. Triggers and pedals rest at an
// end, a hat beyond one, and any of them may read 0 until it is first touched. So each is watched.

const CENTRE = 0.1;
/** The farthest from 0 that a worn stick rests. */
const DRIFT = 0.3;
const END = 0.95;
/** Times, in frames. */
const MOMENT = 10;
const SECOND = 60;

class Axis {
  /** A `"parked"` one is silent until it comes to rest at the centre. */
  kind: "stick" | "parked" | "trigger" | "hat" = "stick";
  value: number;
  private rest: number;
  private stillFor = 0;
  private lowest = 0;
  private highest = 0;
  /** It has moved and come back to the centre, as only a stick does. */
  private springsBack = false;

  constructor(
    first: number,
    /** Axes 0 and 1 are a stick on all but wheels, and are held at an end for long. */
    private readonly isMain: boolean,
  ) {
    this.value = first;
    this.rest = first;
    if (Math.abs(first) > DRIFT) this.restAt(first);
  }

  get tilt(): number {
    if (this.kind !== "stick") return 0;
    const offset = this.value - this.rest;
    return offset / (1 - this.rest * Math.sign(offset));
  }

  get pull(): number {
    return Math.max(0, (Math.abs(this.value - this.rest) - CENTRE) / (2 - CENTRE));
  }

  /** Its first reading after the 0 that it began with is far from the centre. */
  leapsTo(value: number): boolean {
    return this.value === 0 && this.lowest === this.highest && Math.abs(value) > 0.8;
  }

  /** `isFirstReport` says that several axes leap at once, as when a driver first tells of them. */
  follow(value: number, isFirstReport: boolean): void {
    if (this.leapsTo(value) && (isFirstReport || (value < 0 && !this.isMain))) this.restAt(value);
    this.stillFor = Math.abs(value - this.value) < 0.02 ? this.stillFor + 1 : 0;
    this.value = value;
    this.lowest = Math.min(this.lowest, value);
    this.highest = Math.max(this.highest, value);

    const size = Math.abs(value);
    if (size > 1.1) this.kind = "hat";
    if (this.kind === "hat") return;
    const isCentred = size < (this.kind === "parked" ? DRIFT : CENTRE);
    if (isCentred && this.stillFor >= (this.kind === "trigger" ? SECOND : MOMENT)) {
      this.springsBack = this.kind !== "trigger" && this.highest - this.lowest > DRIFT;
      this.kind = "stick";
      this.rest = size < CENTRE ? 0 : value;
    } else if (this.kind === "stick" && size > END && this.stillFor >= this.patience) {
      this.kind = "parked";
    }
  }

  /** How long it may stay at an end before that is taken for its rest. */
  private get patience(): number {
    if (this.springsBack) return this.isMain ? Infinity : 10 * SECOND;
    const hasCrossed = this.lowest < -DRIFT && this.highest > DRIFT;
    if (this.isMain) return hasCrossed ? SECOND : Infinity;
    return hasCrossed ? 1 : SECOND;
  }

  private restAt(value: number): void {
    this.kind = Math.abs(value) > 0.8 && !this.isMain ? "trigger" : "parked";
    this.rest = Math.sign(value);
  }
}

export interface PadState {
  /** In the standard order. */
  readonly buttons: number[];
  readonly axes: readonly number[];
}

const LEFT_TRIGGER = 6;
/** The standard buttons for up, right, down and left. */
const CLOCKWISE = [12, 15, 13, 14];

/** Returns a call, for each frame, that reads one such pad as nearly as it can like a standard one. */
export function watchUnmappedPad(): (pad: Gamepad) => PadState {
  const axes: Axis[] = [];
  const wasReleased: boolean[] = [];
  return (pad) => {
    const leaps = pad.axes.filter((value, index) => index > 0 && axes[index]?.leapsTo(value));
    for (const [index, value] of pad.axes.entries()) {
      axes[index] ??= new Axis(value, index < 2);
      axes[index].follow(value, index > 0 && leaps.length > 1);
    }
    const buttons = pad.buttons.map(({ value }, index) => {
      wasReleased[index] ||= value === 0;
      return wasReleased[index] ? value : 0;
    });

    const others = axes.slice(2, 6);
    let trigger = LEFT_TRIGGER;
    for (const { kind, pull } of others) {
      if (kind === "trigger" && trigger < LEFT_TRIGGER + 2) buttons[trigger++] ||= pull;
    }
    for (const { kind, value } of axes) {
      if (kind !== "hat" || Math.abs(value) > 1.1) continue;
      // Eight ways, from up at −1 to up and left at 1.
      const quarters = Math.round((value + 1) * 3.5) / 2;
      for (const round of [Math.floor, Math.ceil]) buttons[CLOCKWISE[round(quarters) % 4]] = 1;
    }
    const centred = others.filter(({ kind }) => kind === "stick");
    const sticks = [...axes.slice(0, 2), ...(centred.length > 1 ? centred : others)];
    return { buttons, axes: sticks.map(({ tilt }) => tilt) };
  };
}
