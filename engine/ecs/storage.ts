import { cloneData } from "./clone-data.ts";
import type { AnyComponent, ParsedValues } from "./component.ts";
import { type Entity, NO_ENTITY } from "./entity.ts";
import { type Column, type Field, storedFieldOf } from "./field.ts";
import type { World } from "./world.ts";

/** Where an entity stands with a component. Only `Absent` and `Present` outlast a flush. */
export enum Membership {
  Absent,
  Present,
  Adding,
  Removing,
  /** Removed, with no hooks left to run. The values can still be read. */
  Withdrawn,
}

export type Hook = (world: World, entity: Entity) => void;

/** One component's data in one world. */
export class Storage {
  readonly columns: Record<string, Column>;
  readonly membership: Uint8Array;
  readonly addHooks: Hook[] = [];
  readonly removeHooks: Hook[] = [];
  /** The columns that hold entities. */
  readonly references: Column[] = [];
  /** The columns with what reads them, and the names of those that hold entities or plain data. */
  private readonly fields: { name: string; field: Field; column: Column }[] = [];
  readonly referenceNames: string[] = [];
  readonly dataNames: string[] = [];
  /** Stands for the component in bitecs, which misreads some property names. */
  readonly token = {};
  /** Its plugin has been asked for. */
  isServed = false;
  /** For change detection: `world.store` has handed the arrays out, and what `write` has written. */
  isLent = false;
  written: Entity[] | undefined;

  /** Untouched numbers take no memory, but lists do, so those begin at `listLength` and grow. */
  constructor(
    world: World,
    readonly component: AnyComponent,
    private listLength: number,
  ) {
    const slots = world.capacity + 1;
    this.membership = new Uint8Array(slots);
    this.columns = (component.options.createStore?.(world) ?? {}) as Record<string, Column>;
    this.layOut();
  }

  /** Gives each field of the schema a column, keeping those that it has. */
  layOut(): void {
    const { columns, fields, references, referenceNames, dataNames } = this;
    for (const list of [fields, references, referenceNames, dataNames]) list.length = 0;
    for (const [name, field] of Object.entries(this.component.schema)) {
      const isList = Array.isArray(field.createColumn(0));
      columns[name] ??= field.createColumn(isList ? this.listLength : this.membership.length);
      fields.push({ name, field, column: columns[name] });
      if (field.kind === "json") dataNames.push(name);
      if (field.kind !== "entity") continue;
      references.push(columns[name]);
      referenceNames.push(name);
    }
  }

  growLists(length: number): void {
    this.listLength = length;
    for (const { name, column } of this.fields) {
      if (!Array.isArray(column)) continue;
      while (column.length < length) column.push(this.component.defaults[name]);
    }
  }

  write(entity: Entity, values: ParsedValues): void {
    this.written?.push(entity);
    for (const name in values) {
      const { stride, kind } = storedFieldOf(this.component.schema[name]);
      const column = this.columns[name] as unknown[];
      const value = values[name];
      if (stride === 1) {
        column[entity] = kind === "json" ? cloneData(value) : value;
        continue;
      }
      for (let part = 0; part < stride; part++) {
        column[entity * stride + part] = (value as number[])[part];
      }
    }
  }

  read(entity: Entity): Record<string, unknown> {
    // A copy has its shape at once, where an empty object would grow a field at a time.
    const values: Record<string, unknown> = { ...this.component.defaults };
    for (const { name, field, column } of this.fields) values[name] = field.read(column, entity);
    return values;
  }

  /** Marks the component absent and lets go of the objects that the entity held. */
  clear(entity: Entity): void {
    this.membership[entity] = Membership.Absent;
    for (const name in this.columns) {
      const column = this.columns[name];
      if (Array.isArray(column)) column[entity] = this.component.defaults[name];
    }
  }

  /** Unsets the entity fields of `holders` that point at something no longer alive. */
  dropDeadReferences(holders: readonly Entity[], isAlive: (entity: Entity) => boolean): void {
    for (const column of this.references) {
      for (const holder of holders) {
        if (!isAlive(column[holder] as Entity)) column[holder] = NO_ENTITY;
      }
    }
  }
}
