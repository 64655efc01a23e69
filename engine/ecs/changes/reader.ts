import type { AnyComponent } from "../component.ts";
import type { Entity } from "../entity.ts";
import type { World } from "../world.ts";
import { type ChangeTracker, trackerOf } from "./tracker.ts";

/** The `changed` term for code that decides itself when to look, as physics does for a query. */
export class ChangeReader {
  private readonly tracker: ChangeTracker;
  private seen = 0;

  constructor(world: World, component: AnyComponent) {
    this.tracker = trackerOf(world, component);
  }

  /** The entities that have gained the component, or changed in it, since the last look. */
  read(): Entity[] {
    const { tracker, seen } = this;
    this.skip();
    if (tracker.version === seen) return [];
    return tracker.members.filter((entity) => tracker.changedAt[entity] > seen);
  }

  /** Takes what has been written so far as seen. Give `entities` if no others can have changed. */
  skip(entities?: readonly Entity[]): void {
    this.tracker.compare(entities);
    this.seen = this.tracker.version;
  }
}
