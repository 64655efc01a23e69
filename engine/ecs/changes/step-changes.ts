import { cloneData } from "../clone-data.ts";
import type { AnyComponent, Schema } from "../component.ts";
import type { Entity } from "../entity.ts";
import { storedFieldOf } from "../field.ts";
import { quoteAll } from "../messages.ts";
import type { World } from "../world.ts";
import { type ColumnCopy, copyOfList } from "./column-copy.ts";
import { isSameData } from "./same-data.ts";
import { type ChangeTracker, trackerOf } from "./tracker.ts";

/** What the latest fixed step did to one component. The lists are in order of entity. */
export interface StepChanges<S extends Schema = Schema> {
  /** They have it now and did not before. In the first step that is watched, all that have it. */
  readonly added: readonly Entity[];
  /** They had it before, and lost it or died. One that has it again is in `added` too. */
  readonly removed: readonly Entity[];
  /** They had it throughout, and some of its values differ. */
  readonly changed: readonly Entity[];
  /** By entity, a bit for each field that differs. It is 0 for those not in `changed`. */
  readonly masks: Uint32Array;
  /** The bits of those fields. Fields past the 32nd share its bit. */
  maskOf(...fields: (keyof S & string)[]): number;
}

const bitOf = (field: number): number => 1 << Math.min(field, 31);
const NONE: readonly Entity[] = Object.freeze([]);

function sorted(entities: readonly Entity[] | ReadonlySet<Entity>): readonly Entity[] {
  const count = "size" in entities ? entities.size : entities.length;
  return count === 0 ? NONE : Array.from(new Uint32Array(entities).sort());
}

/** Gathers what a tracker finds, whenever it compares, and publishes it once a step. */
export class StepLedger implements StepChanges {
  added: readonly Entity[] = [];
  removed: readonly Entity[] = [];
  changed: readonly Entity[] = [];
  readonly masks: Uint32Array;
  private readonly tracker: ChangeTracker;
  private readonly adding: Set<Entity>;
  private readonly removing = new Set<Entity>();
  private readonly changing: Entity[] = [];
  private readonly nextMasks: Uint32Array;
  /** By column: a `json` value may be changed within, which the tracker does not see. */
  private readonly deepCopies = new WeakMap<object, ColumnCopy>();

  constructor(
    private readonly world: World,
    private readonly component: AnyComponent,
  ) {
    this.masks = new Uint32Array(world.capacity + 1);
    this.nextMasks = new Uint32Array(world.capacity + 1);
    this.tracker = trackerOf(world, component);
    this.tracker.listener = (field, entities) => this.note(field, entities);
    this.adding = new Set(this.tracker.members);
    world.onAdd(component, (_, entity) => this.adding.add(entity));
    world.onRemove(component, (_, entity) => {
      if (!this.adding.delete(entity)) this.removing.add(entity);
    });
  }

  maskOf(...fields: string[]): number {
    const names = Object.keys(this.component.schema);
    let mask = 0;
    for (const field of fields) {
      if (!names.includes(field)) {
        const fault = `${this.component.name} has no field "${field}"`;
        throw new Error(`${fault}. It has: ${quoteAll(names)}.`);
      }
      mask |= bitOf(names.indexOf(field));
    }
    return mask >>> 0;
  }

  publish(): void {
    const { masks, nextMasks, adding, removing, changing } = this;
    this.tracker.compare();
    this.compareData();
    for (const entity of this.changed) masks[entity] = 0;
    const stayed = (entity: Entity): boolean =>
      !adding.has(entity) && this.world.has(entity, this.component);
    this.changed = sorted(changing.filter(stayed));
    for (const entity of this.changed) masks[entity] = nextMasks[entity];
    for (const entity of changing) nextMasks[entity] = 0;
    this.added = sorted(adding);
    this.removed = sorted(removing);
    adding.clear();
    removing.clear();
    changing.length = 0;
  }

  private note(field: number, entities: readonly Entity[]): void {
    const { nextMasks } = this;
    for (const entity of entities) {
      if (nextMasks[entity] === 0) this.changing.push(entity);
      nextMasks[entity] |= bitOf(field);
    }
  }

  private compareData(): void {
    const { storage, members } = this.tracker;
    const { schema } = this.component;
    let index = -1;
    for (const name in schema) {
      index++;
      if (storedFieldOf(schema[name]).kind !== "json") continue;
      const live = storage.columns[name] as unknown[];
      const copy = this.deepCopies.get(live) ?? copyOfList(live, isSameData, cloneData);
      this.deepCopies.set(live, copy);
      const differing: Entity[] = [];
      copy.update(members, differing);
      this.note(index, differing);
    }
  }
}
