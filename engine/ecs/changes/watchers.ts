// The query terms `added` and `changed`.
//
// A component is compared before a watching system, to find what others wrote, and after it, to
// hide its own writes from it. Watchers that run one after another share those two comparisons,
// until one is seen to write straight to the arrays.
import type { Query } from "bitecs";
import type { AnyComponent } from "../component.ts";
import type { Entity } from "../entity.ts";
import type { QueryTerm, Selection, WatchFilter, Watching } from "../query.ts";
import { internals, type World } from "../world.ts";
import { type ChangeTracker, trackerOf } from "./tracker.ts";

/** Once more than this part of a query is new, reading every stamp is quicker than the log. */
const LOGGED_SHARE = 1 / 16;

/** Up to so many entities, checking those that a watcher was given costs next to nothing. */
const FEW = 1000;

interface Term {
  readonly tracker: ChangeTracker;
  readonly stamps: Float64Array;
  readonly isCompared: boolean;
  /** The tracker's version as the system last left it. */
  seen: number;
  /** The versions between which the system last selected. */
  selectedFrom: number;
  selectedTo: number;
}

/** The comparisons that the watchers which have just run still share. */
class SharedComparisons implements Watching {
  /** The watchers since each tracker's last full comparison. It is absent if anything else ran. */
  readonly sharers = new Map<ChangeTracker, Watcher[]>();
  /** The last one to select. The next watcher takes its list if it asks the same. */
  latest: Watcher | undefined;

  makeWayFor(next?: Selection): void {
    if (!(next instanceof Watcher)) this.latest = undefined;
    if (this.sharers.size === 0) return;
    for (const tracker of this.sharers.keys()) {
      if (next instanceof Watcher && next.compares(tracker)) continue;
      this.settle(tracker);
      this.sharers.delete(tracker);
      tracker.storage.written = undefined;
    }
  }

  /** Finds the writes that the sharers made to entities that they were not given. */
  settle(tracker: ChangeTracker): void {
    const sharers = this.sharers.get(tracker)?.splice(0) ?? [];
    // What a `runIf` has written since is no sharer's own.
    tracker.compare(tracker.storage.written ?? []);
    const { version } = tracker;
    if (sharers.length === 0 || !tracker.compare()) return;
    const borrowers = sharers.filter(({ hasBorrowed }) => hasBorrowed);
    const suspects = borrowers.length > 0 ? borrowers : sharers;
    // Among several the writer is unknown, so this once they all see the writes.
    if (suspects.length === 1 && !tracker.storage.isLent) suspects[0].excuse(tracker, version);
    for (const sharer of sharers) sharer.trust = "lost";
  }
}

/** The query of one system. */
class Watcher implements Selection {
  /** Whether it has been seen to write only through `world.set`, if at all. */
  trust: "untried" | "earned" | "lost" = "untried";
  /** It called `world.store` for a watched component in its latest run. */
  hasBorrowed = false;
  private readonly terms: Term[];
  private readonly compared: ChangeTracker[];
  private readonly query: Query;
  private readonly shared: SharedComparisons;
  private readonly selected: Entity[] = [];
  private given: readonly Entity[] = [];

  constructor(world: World, plain: readonly QueryTerm[], filters: readonly WatchFilter[]) {
    const state = world[internals];
    state.watching ??= new SharedComparisons();
    this.shared = state.watching as SharedComparisons;
    this.terms = filters.map(({ filter, type }) => {
      const tracker = trackerOf(world, type);
      const isCompared = filter === "changed";
      const stamps = isCompared ? tracker.changedAt : tracker.addedAt;
      return { tracker, stamps, isCompared, seen: 0, selectedFrom: 0, selectedTo: 0 };
    });
    this.compared = this.terms.flatMap(({ tracker, isCompared }) => (isCompared ? [tracker] : []));
    this.query = state.registry.query(plain);
  }

  compares(tracker: ChangeTracker): boolean {
    return this.compared.includes(tracker);
  }

  /** Hides from it what was stamped after `version`, unless it has older changes still to see. */
  excuse(tracker: ChangeTracker, version: number): void {
    for (const term of this.terms) {
      if (term.tracker === tracker && term.seen === version) term.seen = tracker.version;
    }
  }

  follow(earlier: Selection): void {
    for (const term of this.terms) {
      const terms = earlier instanceof Watcher ? earlier.terms : [];
      term.seen = terms.find(({ tracker }) => tracker === term.tracker)?.seen ?? 0;
    }
  }

  begin(): readonly Entity[] {
    const { shared } = this;
    for (const tracker of this.compared) {
      const { storage } = tracker;
      // Since the last watcher, only a `runIf` can have run.
      if (!shared.sharers.has(tracker) || storage.isLent) {
        tracker.compare();
        shared.sharers.set(tracker, []);
      } else if (this.trust === "earned") tracker.compare(storage.written ?? []);
      else shared.settle(tracker);
      storage.isLent = false;
      storage.written = [];
    }
    this.given = this.selectOnce();
    return this.given;
  }

  end(): void {
    let hasWritten = false;
    this.hasBorrowed = false;
    for (const tracker of this.compared) {
      const { storage } = tracker;
      tracker.compare(storage.written ?? []);
      storage.written = [];
      this.hasBorrowed ||= storage.isLent;
      const isSuspect = storage.isLent || this.given.length <= FEW;
      if (isSuspect && tracker.compare(this.given)) hasWritten = true;
      if (this.trust === "earned") this.shared.sharers.get(tracker)?.push(this);
      else if (tracker.compare()) hasWritten = true;
      storage.isLent = false;
    }
    if (hasWritten) this.trust = "lost";
    if (this.trust === "untried" && this.given.length > 0) this.trust = "earned";
    for (const term of this.terms) term.seen = term.tracker.version;
  }

  private selectOnce(): readonly Entity[] {
    const { shared } = this;
    if (shared.latest && this.wouldRepeat(shared.latest)) return shared.latest.selected;
    for (const term of this.terms) {
      term.selectedFrom = term.seen;
      term.selectedTo = term.tracker.version;
    }
    shared.latest = this;
    return this.select();
  }

  /** Whether selecting now would give just what `other` last selected. */
  private wouldRepeat(other: Watcher): boolean {
    if (other.query !== this.query || other.terms.length !== this.terms.length) return false;
    for (let index = 0; index < this.terms.length; index++) {
      const { stamps, seen, tracker } = this.terms[index];
      const theirs = other.terms[index];
      const isSameSpan = theirs.selectedFrom === seen && theirs.selectedTo === tracker.version;
      if (theirs.stamps !== stamps || !isSameSpan) return false;
    }
    return true;
  }

  /** What is new, in the query's own order. */
  private select(): readonly Entity[] {
    const { query, selected } = this;
    const [{ tracker, seen }] = this.terms;
    const logged = tracker.stampedSince(seen, query.dense.length * LOGGED_SHARE);
    const candidates = logged ? inQueryOrder(query, logged) : query.dense;
    let count = 0;
    for (let index = 0; index < candidates.length; index++) {
      if (this.isNew(candidates[index])) selected[count++] = candidates[index];
    }
    selected.length = count;
    return selected;
  }

  private isNew(entity: Entity): boolean {
    for (const { stamps, seen } of this.terms) {
      if (stamps[entity] <= seen) return false;
    }
    return true;
  }
}

/** Those of `entities` that match, once each. */
function inQueryOrder({ has, sparse, dense }: Query, entities: readonly Entity[]): Entity[] {
  const places = new Uint32Array(entities.length);
  let count = 0;
  for (const entity of entities) {
    if (has(entity)) places[count++] = sparse[entity];
  }
  places.subarray(0, count).sort();
  const ordered: Entity[] = [];
  for (let index = 0; index < count; index++) {
    if (index === 0 || places[index] !== places[index - 1]) ordered.push(dense[places[index]]);
  }
  return ordered;
}

const watch: WatchFilter["watch"] = (world, plain, filters) => new Watcher(world, plain, filters);

/** Entities that gained the component since the system last ran. */
export function added(type: AnyComponent): WatchFilter<"added"> {
  return { filter: "added", type, watch };
}

/**
 * Entities that gained the component, or whose values in it differ, since the system last ran.
 * Direct writes to its arrays count; the system's own writes do not.
 */
export function changed(type: AnyComponent): WatchFilter<"changed"> {
  return { filter: "changed", type, watch };
}
