import type { Schema } from "./component.ts";
import type { Entity } from "./entity.ts";
import type { Column } from "./field.ts";
import type { Storage } from "./storage.ts";

interface WatchedColumn {
  live: Column;
  seen: Column;
  stride: number;
}

/**
 * Finds changes by comparing a component's arrays with a copy, so that a direct write to an array
 * cannot be missed. Only components named in a `changed` or `added` term pay for it.
 */
export class ChangeTracker {
  /** By entity, the tick of the last addition, and of the last addition or change. */
  readonly addedAt: Float64Array;
  readonly changedAt: Float64Array;
  private columns: WatchedColumn[] = [];
  private schema: Schema | undefined;

  constructor(
    private readonly storage: Storage,
    private readonly members: readonly Entity[],
    currentTick: () => number,
  ) {
    const slots = storage.membership.length;
    this.addedAt = new Float64Array(slots).fill(currentTick());
    this.changedAt = this.addedAt.slice();
    storage.addHooks.push((_, entity) => {
      this.addedAt[entity] = currentTick();
      this.changedAt[entity] = currentTick();
    });
  }

  /** Stamps with `tick` every entity whose values differ from those seen last time. */
  detect(tick: number): void {
    if (this.schema !== this.storage.component.schema) this.watchColumns();
    for (const { live, seen, stride } of this.columns) {
      for (const entity of this.members) {
        for (let at = entity * stride; at < (entity + 1) * stride; at++) {
          if (Object.is(live[at], seen[at])) continue;
          seen[at] = live[at];
          this.changedAt[entity] = tick;
        }
      }
    }
  }

  /** A hot swap may change the schema. */
  private watchColumns(): void {
    const { component, columns, membership } = this.storage;
    this.schema = component.schema;
    this.columns = Object.entries(this.schema).map(([name, field]) => {
      const live = columns[name];
      const known = this.columns.find((column) => column.live === live);
      return known ?? { live, seen: field.createColumn(membership.length), stride: field.stride };
    });
  }
}
