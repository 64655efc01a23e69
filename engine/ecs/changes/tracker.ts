import type { AnyComponent, Schema } from "../component.ts";
import type { Entity } from "../entity.ts";
import { defineResource } from "../resource.ts";
import type { Storage } from "../storage.ts";
import { internals, type World } from "../world.ts";
import { type ColumnCopy, copyOfColumn } from "./column-copy.ts";

/** The log may grow to this length, or to the count of members, before it starts afresh. */
const LEAST_LOG_ROOM = 1024;

/**
 * Finds changes by comparing a component's arrays with a copy, so that a direct write to an array
 * cannot be missed. A world has one for each component that is watched, whoever watches.
 */
export class ChangeTracker {
  readonly storage: Storage;
  readonly members: readonly Entity[];
  /** Counts the additions and changes so far. It is the clock of the stamps below. */
  version = 0;
  /** By entity, the version that its last addition made, and its last addition or change. */
  readonly addedAt: Float64Array;
  readonly changedAt: Float64Array;
  /** Hears of the entities in which a field, given by its place in the schema, has changed. */
  listener: ((field: number, entities: readonly Entity[]) => void) | undefined;
  /** The entity of each of the latest versions. */
  private readonly log: Entity[] = [];
  private readonly differing: Entity[] = [];
  private copies: ColumnCopy[] = [];
  private schema: Schema | undefined;

  constructor(world: World, component: AnyComponent) {
    const { registry } = world[internals];
    this.storage = registry.storage(component);
    this.members = registry.matches([component]);
    this.addedAt = new Float64Array(world.capacity + 1);
    this.changedAt = new Float64Array(world.capacity + 1);
    const noteAddition = (entity: Entity): void => {
      this.stamp(entity);
      this.addedAt[entity] = this.version;
      for (const copy of this.currentCopies()) copy.update([entity], []);
    };
    for (const entity of this.members) noteAddition(entity);
    this.storage.addHooks.push((_, entity) => noteAddition(entity));
  }

  /** Stamps those of `entities` whose values differ from the copy. True if there were any. */
  compare(entities: readonly Entity[] = this.members): boolean {
    const { differing, version } = this;
    if (entities.length === 0) return false;
    const copies = this.currentCopies();
    for (let field = 0; field < copies.length; field++) {
      copies[field].update(entities, differing);
      if (differing.length === 0) continue;
      for (const entity of differing) {
        if (this.changedAt[entity] <= version) this.stamp(entity);
      }
      this.listener?.(field, differing);
      differing.length = 0;
    }
    return this.version > version;
  }

  /** The entities stamped after `version`, with repeats; or nothing if they are more than `most`. */
  stampedSince(version: number, most: number): Entity[] | undefined {
    const { log } = this;
    const count = this.version - version;
    return count <= Math.min(most, log.length) ? log.slice(log.length - count) : undefined;
  }

  private stamp(entity: Entity): void {
    const { log } = this;
    if (log.length > LEAST_LOG_ROOM && log.length > this.members.length) log.length = 0;
    log.push(entity);
    this.changedAt[entity] = ++this.version;
  }

  /** A hot swap may change the schema. */
  private currentCopies(): ColumnCopy[] {
    const { component, columns } = this.storage;
    if (this.schema === component.schema) return this.copies;
    this.schema = component.schema;
    this.copies = Object.entries(this.schema).map(
      ([name, field]) =>
        this.copies.find(({ live }) => live === columns[name]) ??
        copyOfColumn(columns[name], field),
    );
    return this.copies;
  }
}

const Trackers = defineResource("Trackers", () => new Map<AnyComponent, ChangeTracker>());

export function trackerOf(world: World, component: AnyComponent): ChangeTracker {
  const trackers = world.resource(Trackers);
  const tracker = trackers.get(component) ?? new ChangeTracker(world, component);
  trackers.set(component, tracker);
  return tracker;
}
