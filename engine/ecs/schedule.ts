import { errorIn } from "./messages.ts";
import { checkDeclaredOrder, isDeclaredBefore, orderAfter } from "./ordering.ts";
import { defineResource } from "./resource.ts";
import { checkSystem, PHASES, type Phase, phaseOf, type System } from "./system.ts";
import { SystemQuery } from "./system-query.ts";
import { internals, type World } from "./world.ts";

export interface SystemTiming {
  readonly name: string;
  readonly phase: Phase;
  /** Milliseconds in the latest frame, all of its steps together. */
  readonly milliseconds: number;
}

interface Entry {
  readonly system: System;
  readonly query: SystemQuery;
  milliseconds: number;
}

/** A world's systems, run phase by phase in their declared order. */
export class Schedule {
  private readonly entries: Entry[] = [];
  private ordered: Map<Phase, Entry[]> | undefined;

  constructor(private readonly world: World) {}

  add(system: System): void {
    checkSystem(system);
    if (this.indexOf(system.name) >= 0) {
      throw new Error(`A system named "${system.name}" has already been added.`);
    }
    this.entries.push(this.entryFor(system));
    this.ordered = undefined;
  }

  /** Takes the place of the system of the same name, and carries on from what that has seen. */
  replace(system: System): void {
    checkSystem(system);
    const index = this.indexOf(system.name);
    if (index < 0) return;
    const old = this.entries[index];
    const entry = this.entryFor(system);
    entry.query.lastRun = old.query.lastRun;
    for (const queue of this.world[internals].events.values()) {
      queue.handOver(old, entry);
      queue.handOver(old.system, system);
    }
    this.entries[index] = entry;
    this.ordered = undefined;
  }

  remove(name: string): void {
    if (this.indexOf(name) >= 0) this.entries.splice(this.indexOf(name), 1);
    this.ordered = undefined;
  }

  run(phase: Phase): void {
    for (const entry of this.entriesOf(phase)) {
      try {
        this.runEntry(entry);
      } catch (error) {
        throw errorIn(`System "${entry.system.name}"`, error);
      }
    }
  }

  resetTimings(): void {
    for (const entry of this.entries) entry.milliseconds = 0;
  }

  timings(): SystemTiming[] {
    return PHASES.flatMap((phase) =>
      this.entriesOf(phase).map(({ system, milliseconds }) => ({
        name: system.name,
        phase,
        milliseconds,
      })),
    );
  }

  private indexOf(name: string): number {
    return this.entries.findIndex((entry) => entry.system.name === name);
  }

  private entryFor(system: System): Entry {
    try {
      return { system, query: new SystemQuery(this.world, system.query), milliseconds: 0 };
    } catch (error) {
      throw errorIn(`The query of system "${system.name}"`, error);
    }
  }

  private runEntry(entry: Entry): void {
    const { world } = this;
    const { system, query } = entry;
    const state = world[internals];
    state.structure.slots.dropDeadReferences();

    const start = performance.now();
    let didRun = false;
    state.structure.defer();
    try {
      // The condition reads events apart from the system, so it can ask whether there are any.
      state.runningSystem = entry;
      if (system.runIf && !system.runIf(world)) return;
      state.runningSystem = system;
      didRun = true;
      system.run(world, query.begin());
    } finally {
      state.runningSystem = undefined;
      try {
        if (didRun) query.end();
      } finally {
        state.structure.flush();
      }
    }
    entry.milliseconds += performance.now() - start;
  }

  private entriesOf(phase: Phase): Entry[] {
    this.ordered ??= this.order();
    return this.ordered.get(phase) ?? [];
  }

  private order(): Map<Phase, Entry[]> {
    const systems = this.entries.map((entry) => entry.system);
    checkDeclaredOrder(systems, PHASES, phaseOf, ["system", "phase"]);
    const ordered = orderAfter(
      this.entries,
      (entry) => this.entries.filter((other) => isDeclaredBefore(other.system, entry.system)),
      (cycle) => {
        const names = cycle.map((entry) => `"${entry.system.name}"`).join(" → ");
        return new Error(`These systems wait for each other: ${names}. Drop a before or an after.`);
      },
    );
    return Map.groupBy(ordered, (entry) => phaseOf(entry.system));
  }
}

export const Systems = defineResource("Systems", (world) => new Schedule(world));
