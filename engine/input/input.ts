import { defineResource } from "../ecs/resource.ts";
import { internals } from "../ecs/world.ts";

/** A `KeyboardEvent.code` such as `"KeyW"`, or `"MouseLeft"`, `"MouseMiddle"` or `"MouseRight"`. */
export type Button = string;

/** What happened during one frame, or one fixed step. */
class Happenings {
  readonly pressed = new Set<Button>();
  readonly released = new Set<Button>();
  pointerX = 0;
  pointerY = 0;
  wheel = 0;

  /** Moves everything here from `other`. */
  takeFrom(other: Happenings): void {
    this.pressed.clear();
    this.released.clear();
    for (const button of other.pressed) this.pressed.add(button);
    for (const button of other.released) this.released.add(button);
    other.pressed.clear();
    other.released.clear();
    this.pointerX = other.pointerX;
    this.pointerY = other.pointerY;
    this.wheel = other.wheel;
    other.pointerX = 0;
    other.pointerY = 0;
    other.wheel = 0;
  }
}

/**
 * Keyboard and pointer. Each press is seen by exactly one fixed step and exactly one frame,
 * however the two fall. The platform feeds it through `press`, `release` and the like; so can tests.
 */
export class InputState {
  private readonly down = new Set<Button>();
  private readonly sinceFrame = new Happenings();
  private readonly sinceStep = new Happenings();
  private readonly waiting = [this.sinceFrame, this.sinceStep];
  private readonly frame = new Happenings();
  private readonly step = new Happenings();
  private current = this.frame;

  /** A tap too short to span a step still counts as down for one. */
  isDown(button: Button): boolean {
    return this.down.has(button) || this.current.pressed.has(button);
  }

  wasPressed(button: Button): boolean {
    return this.current.pressed.has(button);
  }

  wasReleased(button: Button): boolean {
    return this.current.released.has(button);
  }

  /** −1, 0 or 1, from the buttons that push each way. */
  axis(negative: Button | readonly Button[], positive: Button | readonly Button[]): number {
    return Number(this.isAnyDown(positive)) - Number(this.isAnyDown(negative));
  }

  /** CSS pixels that the pointer moved, right and down. */
  get pointerDelta(): [x: number, y: number] {
    return [this.current.pointerX, this.current.pointerY];
  }

  /** Pixels scrolled, positive towards the user. */
  get wheelDelta(): number {
    return this.current.wheel;
  }

  press(button: Button): void {
    if (this.down.has(button)) return;
    this.down.add(button);
    for (const happenings of this.waiting) happenings.pressed.add(button);
  }

  release(button: Button): void {
    if (!this.down.delete(button)) return;
    for (const happenings of this.waiting) happenings.released.add(button);
  }

  releaseAll(): void {
    for (const button of this.down) this.release(button);
  }

  movePointer(x: number, y: number): void {
    for (const happenings of this.waiting) {
      happenings.pointerX += x;
      happenings.pointerY += y;
    }
  }

  scroll(pixels: number): void {
    for (const happenings of this.waiting) happenings.wheel += pixels;
  }

  /** Called by the engine as the phases go by. */
  [internals](span: "frame" | "step" | "restOfFrame", isPaused: boolean): void {
    if (span === "frame") this.frame.takeFrom(this.sinceFrame);
    // What happens during a pause is not saved up for the simulation.
    if (span === "step" || isPaused) this.step.takeFrom(this.sinceStep);
    this.current = span === "step" ? this.step : this.frame;
  }

  private isAnyDown(buttons: Button | readonly Button[]): boolean {
    if (typeof buttons === "string") return this.isDown(buttons);
    return buttons.some((button) => this.isDown(button));
  }
}

export const Input = defineResource("Input", () => new InputState());
