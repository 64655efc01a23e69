import { messageOf } from "../ecs/messages.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";

/** Work that `app.ready()` waits for, such as files that are loading. */
export class PendingWork {
  private readonly tasks = new Set<Promise<void>>();
  private readonly failures: unknown[] = [];
  private waiterCount = 0;

  constructor(private readonly world: World) {}

  /** A failure rejects `settled`, and is logged if nobody is waiting to hear of it. */
  track(work: Promise<unknown>): void {
    const task: Promise<void> = work
      .catch((error) => {
        if (this.waiterCount > 0) this.failures.push(error);
        else this.world.log.error(messageOf(error));
      })
      .then(() => void this.tasks.delete(task));
    this.tasks.add(task);
  }

  async settled(): Promise<void> {
    this.waiterCount++;
    while (this.tasks.size > 0) await Promise.all(this.tasks);
    const failures = --this.waiterCount > 0 ? this.failures : this.failures.splice(0);
    const messages = new Set(failures.map(messageOf));
    if (messages.size > 1) throw new AggregateError(failures, [...messages].join("\n"));
    if (messages.size === 1) throw failures[0];
  }
}

export const Pending = defineResource("Pending", (world) => new PendingWork(world));
