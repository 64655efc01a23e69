import { errorIn } from "./messages.ts";
import { GAME } from "./names.ts";
import { orderAfter } from "./ordering.ts";
import { type Added, checkUnique, isSameSide, type PlacementRules, placeAll } from "./placement.ts";
import type { Selection } from "./query.ts";
import { checkSystem, PHASES, type Phase, phaseOf, type System } from "./system.ts";
import { selectionFor } from "./system-query.ts";
import { internals, type World } from "./world.ts";

/** One system's place and cost. */
export interface SystemTiming {
  readonly name: string;
  readonly phase: Phase;
  /** Milliseconds in the latest frame, all of its steps together. */
  readonly milliseconds: number;
}

interface Entry extends Added<System> {
  readonly selection: Selection;
  milliseconds: number;
}

/** A world's systems, run phase by phase in their declared order. */
export class Schedule {
  private readonly entries: Entry[] = [];
  private readonly filters: ((system: System, owner: string) => boolean)[] = [];
  private ordered: Map<Phase, Entry[]> | undefined;
  /** Counts the systems that named plugins have added. */
  private arrivals = 0;

  constructor(
    private readonly world: World,
    private readonly builtIn: PlacementRules["builtIn"],
  ) {}

  add(system: System, owner = GAME): void {
    checkSystem(system);
    checkUnique("system", { item: system, owner }, this.entries);
    const entry = this.entryFor(system, owner);
    this.entries.push(entry);
    this.ordered = undefined;
    if (owner === GAME) return;
    this.arrivals++;
    // It hears only what it would still have to hear if its plugin had been there all along.
    for (const queue of this.world[internals].events.values()) {
      for (const reader of [entry, system]) queue.catchUp(reader, phaseOf(system));
    }
  }

  /** Takes the place of the game's system of that name, and carries on from what that has seen. */
  replace(system: System): void {
    checkSystem(system);
    const index = this.indexOf(system.name);
    if (index < 0) return;
    const old = this.entries[index];
    const entry = this.entryFor(system, old.owner);
    entry.selection.follow?.(old.selection);
    for (const queue of this.world[internals].events.values()) {
      queue.handOver(old, entry);
      queue.handOver(old.item, system);
    }
    this.entries[index] = entry;
    this.ordered = undefined;
  }

  remove(name: string): void {
    if (this.indexOf(name) >= 0) this.entries.splice(this.indexOf(name), 1);
    this.ordered = undefined;
  }

  /** Keeps from running the systems, present and future, for which `mayRun` is false. */
  filter(mayRun: (system: System, owner: string) => boolean): void {
    this.filters.push(mayRun);
    this.ordered = undefined;
  }

  /** Has the order worked out again, after a set has been redefined. */
  reorder(): void {
    this.ordered = undefined;
  }

  run(phase: Phase): void {
    const state = this.world[internals];
    for (const queue of state.events.values()) queue.marks[phase] = queue.end;
    let entries = this.entriesOf(phase);
    try {
      for (let index = 0; index < entries.length; index++) {
        const { arrivals } = this;
        this.runEntry(entries[index]);
        if (this.arrivals > arrivals) entries = this.withArrivals(phase, entries, index);
      }
    } finally {
      state.watching?.makeWayFor();
    }
  }

  resetTimings(): void {
    for (const entry of this.entries) entry.milliseconds = 0;
  }

  timings(): SystemTiming[] {
    return PHASES.flatMap((phase) =>
      this.entriesOf(phase).map(({ item, milliseconds }) => ({
        name: item.name,
        phase,
        milliseconds,
      })),
    );
  }

  private indexOf(name: string): number {
    return this.entries.findIndex(
      ({ item, owner }) => item.name === name && isSameSide(owner, GAME),
    );
  }

  private entryFor(item: System, owner: string): Entry {
    try {
      return { item, owner, selection: selectionFor(this.world, item.query), milliseconds: 0 };
    } catch (error) {
      throw errorIn(`The query of system "${item.name}"`, error);
    }
  }

  /** The running phase's list, with the systems that have just arrived and come after `index`. */
  private withArrivals(phase: Phase, entries: Entry[], index: number): Entry[] {
    const all = this.entriesOf(phase);
    const here = all.indexOf(entries[index]);
    const isDue = (entry: Entry, at: number): boolean =>
      entries.includes(entry) ? entries.indexOf(entry) > index : at > here && entry.owner !== GAME;
    return [...entries.slice(0, index + 1), ...all.filter(isDue)];
  }

  private runEntry(entry: Entry): void {
    try {
      this.runSystem(entry);
    } catch (error) {
      throw errorIn(`System "${entry.item.name}"`, error);
    }
  }

  private runSystem(entry: Entry): void {
    const { world } = this;
    const { item: system, selection } = entry;
    const state = world[internals];
    const { structure } = state;
    const start = performance.now();
    state.watching?.makeWayFor(selection);
    structure.slots.dropDeadReferences();

    let didRun = false;
    structure.defer();
    try {
      // The condition reads events apart from the system, so it can ask whether there are any.
      state.runningSystem = entry;
      state.runningEntry = entry;
      if (system.runIf && !system.runIf(world)) return;
      state.runningSystem = system;
      didRun = true;
      system.run(world, selection.begin());
    } finally {
      state.runningSystem = undefined;
      try {
        if (didRun) selection.end?.();
        if (structure.hasQueuedChanges) state.watching?.makeWayFor();
      } finally {
        structure.flush();
      }
    }
    entry.milliseconds += performance.now() - start;
  }

  private entriesOf(phase: Phase): Entry[] {
    this.ordered ??= this.order();
    return this.ordered.get(phase) ?? [];
  }

  private order(): Map<Phase, Entry[]> {
    const places = placeAll(this.entries, {
      noun: "system",
      groupNoun: "phase",
      groupOf: (item) => phaseOf(item as System),
      builtIn: this.builtIn,
    });
    const ordered = orderAfter(
      places,
      (place) => [...place.predecessors].sort((a, b) => places.indexOf(a) - places.indexOf(b)),
      (cycle) => {
        const names = cycle
          .map(({ name, isSet }) => `${isSet ? "the set " : ""}"${name}"`)
          .filter((name, at, all) => name !== all[at - 1] || all.length === 2)
          .join(" → ");
        return new Error(`These systems wait for each other: ${names}. Drop a before or an after.`);
      },
    );
    const running = ordered
      .flatMap(({ entry }) => entry ?? [])
      .filter(({ item, owner }) => this.filters.every((mayRun) => mayRun(item, owner)));
    return Map.groupBy(running, ({ item }) => phaseOf(item));
  }
}
