import type { Control } from "./actions.ts";

/** A control at this value or above is down. */
export const DOWN = 0.5;
/** Presses of one control beyond this, all waiting for their turn, are mere chatter. */
const MOST_WAITING = 8;

/** Input as one kind of span sees it: frames, or fixed steps. */
export class Happenings {
  /** Of the current span. */
  readonly pressed = new Set<Control>();
  readonly released = new Set<Control>();
  /** Down as the span began, and as it ended. */
  readonly wasDown = new Set<Control>();
  readonly down = new Set<Control>();
  /** Pointer right, pointer down and wheel: in the current span, and since it began. */
  readonly motion = [0, 0, 0];
  private readonly waitingMotion = [0, 0, 0];
  /** Each control's presses and releases, which alternate, that no span has seen yet. */
  private readonly waitingEdges = new Map<Control, number>();

  addEdge(control: Control): void {
    const count = (this.waitingEdges.get(control) ?? 0) + 1;
    this.waitingEdges.set(control, count > MOST_WAITING * 2 ? count - 2 : count);
  }

  addMotion(axis: number, amount: number): void {
    this.waitingMotion[axis] += amount;
  }

  /** Begins a span. It takes one press and one release of a control at most; the rest wait. */
  advance(): void {
    if (this.pressed.size + this.released.size > 0) {
      this.pressed.clear();
      this.released.clear();
      this.wasDown.clear();
      for (const control of this.down) this.wasDown.add(control);
    }
    for (const [control, count] of this.waitingEdges) {
      for (let edge = 0; edge < Math.min(count, 2); edge++) {
        if (this.down.delete(control)) this.released.add(control);
        else {
          this.down.add(control);
          this.pressed.add(control);
        }
      }
      if (count > 2) this.waitingEdges.set(control, count - 2);
      else this.waitingEdges.delete(control);
    }
    for (let axis = 0; axis < 3; axis++) this.motion[axis] = this.waitingMotion[axis];
    this.waitingMotion.fill(0);
  }

  /** Forgets what has happened, and takes `down` as long held. */
  reset(down: Iterable<Control>): void {
    for (const set of [this.pressed, this.released, this.wasDown, this.down]) set.clear();
    for (const control of down) {
      this.down.add(control);
      this.wasDown.add(control);
    }
    this.waitingEdges.clear();
    this.motion.fill(0);
    this.waitingMotion.fill(0);
  }
}
