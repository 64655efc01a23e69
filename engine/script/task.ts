import type { EventType } from "../ecs/events.ts";
import { describe } from "../ecs/messages.ts";
import type { Coroutine, Wait } from "./waits.ts";

/** A timer, a tween or a coroutine. `yield* task` waits for it. */
export interface Task {
  /** It has finished, or was cancelled. */
  readonly isDone: boolean;
  cancel(): void;
  [Symbol.iterator](): Coroutine;
}

/** A share of a step that counts as rounding error. */
const TOLERANCE = 1e-6;

export class RunningTask implements Task {
  isDone = false;
  awaited: EventType<unknown> | undefined;
  isExecuting = false;
  /** In steps. Its fraction carries over to the next wait, so that a chain of waits does not drift. */
  private due: number;
  private dueStep = 0;
  /** The innermost last: `yield other()` without its star works too. */
  private readonly stack: Iterator<unknown, unknown, unknown>[];

  constructor(
    coroutine: Iterator<unknown, unknown, unknown>,
    /** The hook that began it, or that began the task which did. */
    readonly origin: string,
    private readonly time: { readonly stepCount: number; readonly fixedStep: number },
  ) {
    this.stack = [coroutine];
    this.due = time.stepCount;
  }

  get isDue(): boolean {
    return !this.isDone && !this.awaited && this.dueStep <= this.time.stepCount;
  }

  /** `finally` blocks do not run: the entity may be gone. */
  cancel(): void {
    this.isDone = true;
    this.awaited = undefined;
  }

  *[Symbol.iterator](): Coroutine {
    while (!this.isDone) yield;
  }

  /** Runs to the next wait. */
  resume(input?: unknown): void {
    this.awaited = undefined;
    this.isExecuting = true;
    try {
      for (let sent = input; !this.isDone; ) {
        const { done, value } = this.stack[this.stack.length - 1].next(sent);
        sent = done ? value : undefined;
        if (!done && this.begin(value as Wait)) return;
        if (done) this.stack.pop();
        if (this.stack.length === 0) this.cancel();
      }
    } catch (error) {
      this.cancel();
      throw error;
    } finally {
      this.isExecuting = false;
    }
  }

  /** False if there is nothing to wait for yet. */
  private begin(wait: Wait): boolean {
    const { stepCount, fixedStep } = this.time;
    if (wait !== undefined && (typeof wait !== "object" || wait === null || "then" in wait)) {
      const advice = "Use yield* with wait, waitFor or waitUntil.";
      throw new Error(`A coroutine cannot wait for ${describe(wait)}. ${advice}`);
    }
    if (wait && Symbol.iterator in wait) {
      this.stack.push(wait[Symbol.iterator]());
      return false;
    }
    if (wait && "event" in wait && !this.isDone) this.awaited = wait.event;
    const isOnTime = stepCount - this.due < 1;
    this.due = isOnTime ? this.due : stepCount;
    this.due += wait && "seconds" in wait ? wait.seconds / fixedStep : 0;
    this.dueStep = Math.max(stepCount + 1, Math.ceil(this.due - TOLERANCE));
    return true;
  }
}
