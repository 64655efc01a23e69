import type { Entity } from "../ecs/entity.ts";
import type { EventType } from "../ecs/events.ts";
import type { ScriptGroup } from "./group.ts";
import type { ScriptApi, ScriptHost } from "./self.ts";
import { RunningTask, type Task } from "./task.ts";
import { type Coroutine, isCoroutine } from "./waits.ts";

/** One script on one entity. */
export class ScriptInstance implements ScriptHost {
  readonly self: ScriptApi;
  tasks: RunningTask[] = [];
  hasStarted = false;
  /** Its `run` hook is yet to be called. */
  needsRun = true;
  isPaused = false;
  isGone = false;
  /** It is in the runner's `busy` list. */
  isBusy = false;
  /** The hook that is running, or that began the task which is. */
  private origin = "update";

  constructor(
    readonly group: ScriptGroup,
    readonly entity: Entity,
  ) {
    this.self = new group.Self(group.world, entity, this);
  }

  /** It may run: nothing has paused, removed or destroyed it, even earlier in this system. */
  get isActive(): boolean {
    if (this.isPaused || this.isGone) return false;
    return this.group.holds(this.entity);
  }

  /** Calls `start` and `run`, if they are due. */
  wake(): void {
    if (!this.needsRun || !this.isActive) return;
    const { start, run } = this.group.behaviour;
    this.needsRun = false;
    if (!this.hasStarted) {
      this.hasStarted = true;
      if (start) this.call("start", start);
    }
    if (run && this.isActive) this.call("run", run);
  }

  /** For a snapshot that is restored: one that had not started by then starts again. */
  rewind(hasStarted: boolean): void {
    if (this.hasStarted && !hasStarted) {
      this.cancelTasks();
      this.needsRun = true;
      this.group.runner.waking.push(this);
    }
    this.hasStarted = hasStarted;
  }

  /** Calls a hook, and runs the coroutine that it may return. */
  call(
    hook: string,
    action: (self: ScriptApi, payload: unknown) => unknown,
    payload?: unknown,
  ): void {
    const outer = this.origin;
    this.origin = hook;
    try {
      const result = action(this.self, payload);
      if (isCoroutine(result)) this.begin(result);
      else if (result instanceof Promise) result.catch((error) => this.fail(hook, error));
    } catch (error) {
      this.fail(hook, error);
    }
    this.origin = outer;
  }

  fail(hook: string, error: unknown): void {
    if (this.isPaused) return;
    this.isPaused = true;
    this.group.faults.report(this.entity, hook, error);
  }

  begin(coroutine: Coroutine<unknown>): Task {
    if (!isCoroutine(coroutine)) throw new Error("self.run takes a generator: function* () { … }.");
    const task = new RunningTask(coroutine, this.origin, this.group.runner.clock);
    if (this.isGone) task.cancel();
    else {
      // Ahead of the task that began it, which may wait for it and must not end up a step late.
      const parent = this.tasks.findIndex(({ isExecuting }) => isExecuting);
      this.tasks.splice(parent < 0 ? this.tasks.length : parent, 0, task);
      if (!this.isBusy) this.group.runner.busy.push(this);
      this.isBusy = true;
      task.resume();
      this.group.runner.listen(this, task);
    }
    return task;
  }

  send(target: Entity, event: EventType<unknown>, payload: unknown): void {
    this.group.runner.send(target, event, payload);
  }

  resume(task: RunningTask, payload?: unknown): void {
    if (!this.isActive || task.isExecuting) return;
    const outer = this.origin;
    this.origin = task.origin;
    try {
      task.resume(payload);
      this.group.runner.listen(this, task);
    } catch (error) {
      this.fail(`a timer or coroutine of ${task.origin}`, error);
    }
    this.origin = outer;
  }

  /** Gives a message to the handlers. */
  handle(event: EventType<unknown>, payload: unknown, evenIfDying = false): void {
    for (const handler of this.group.behaviour.handlers.get(event) ?? []) {
      const mayRun = evenIfDying
        ? this.hasStarted && !this.isPaused && !this.isGone
        : this.isActive;
      if (mayRun) this.call(`its handler of ${event.name}`, handler, payload);
    }
  }

  cancelTasks(origin?: string): void {
    for (const task of this.tasks) {
      if (origin === undefined || task.origin === origin) task.cancel();
    }
  }
}
