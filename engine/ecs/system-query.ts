import { ChangeTracker } from "./change-tracker.ts";
import type { AnyComponent } from "./component.ts";
import type { Entity } from "./entity.ts";
import { describe } from "./messages.ts";
import type { QueryTerm, SystemQueryTerm } from "./query.ts";
import { defineResource } from "./resource.ts";
import { internals, type World } from "./world.ts";

/** The tick advances after each watching system, so whatever happens later is newer than it. */
const Changes = defineResource("Changes", () => ({
  tick: 1,
  trackers: new Map<AnyComponent, ChangeTracker>(),
}));

function trackerOf(world: World, component: AnyComponent): ChangeTracker {
  const changes = world.resource(Changes);
  let tracker = changes.trackers.get(component);
  if (!tracker) {
    const { registry } = world[internals];
    const members = registry.matches([component]);
    tracker = new ChangeTracker(registry.storage(component), members, () => changes.tick);
    changes.trackers.set(component, tracker);
  }
  return tracker;
}

/** A system's query, narrowed to what is new if it has `added` or `changed` terms. */
export class SystemQuery {
  private readonly matches: readonly Entity[];
  private readonly stamps: Float64Array[] = [];
  private readonly compared: ChangeTracker[] = [];
  private readonly selected: Entity[] = [];
  lastRun = 0;

  constructor(
    private readonly world: World,
    terms: readonly SystemQueryTerm[] = [],
  ) {
    if (!(Array.isArray(terms as unknown) && terms.every(Boolean))) {
      throw new Error(
        `it must be a list of components, such as [Transform], not ${describe(terms)}.`,
      );
    }
    const plainTerms = terms.map((term): QueryTerm => {
      if (!("filter" in term) || term.filter === "without") return term;
      const tracker = trackerOf(world, term.type);
      this.stamps.push(term.filter === "added" ? tracker.addedAt : tracker.changedAt);
      if (term.filter === "changed") this.compared.push(tracker);
      return term.type;
    });
    this.matches = terms.length > 0 ? world[internals].registry.matches(plainTerms) : [];
  }

  begin(): readonly Entity[] {
    if (this.stamps.length === 0) return this.matches;
    this.detect();
    let count = 0;
    for (const entity of this.matches) {
      if (this.isNew(entity)) this.selected[count++] = entity;
    }
    this.selected.length = count;
    return this.selected;
  }

  /** Stamps the system's own writes with its tick, which hides them from it alone. */
  end(): void {
    if (this.stamps.length === 0) return;
    this.detect();
    this.lastRun = this.world.resource(Changes).tick++;
  }

  private detect(): void {
    for (const tracker of this.compared) tracker.detect(this.world.resource(Changes).tick);
  }

  private isNew(entity: Entity): boolean {
    for (const stamps of this.stamps) {
      if (stamps[entity] <= this.lastRun) return false;
    }
    return true;
  }
}
