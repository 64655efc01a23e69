import { isSameData } from "../../ecs/changes/same-data.ts";
import type { AnyComponent, ParsedValues } from "../../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import { type Field, storedValueOf } from "../../ecs/field.ts";
import {
  birthOf,
  columnsOf,
  reserveSlots,
  runningSystemIn,
  setBirth,
  slotCountOf,
} from "../../ecs/inspection.ts";
import { errorIn } from "../../ecs/messages.ts";
import { warnOfUnknown } from "../../ecs/unknown-options.ts";
import type { World } from "../../ecs/world.ts";
import { Scripts } from "../../script/runner.ts";
import { getDescendants, getParent, Parent } from "../../transform/hierarchy.ts";
import { Transform } from "../../transform/transform.ts";
import { TransformState } from "../../transform/transform-state.ts";
import { isModelLoading } from "../model.ts";
import { findPart, isPart } from "../parts.ts";
import { refill } from "../saves/saved-resources.ts";
import { SnapshotKeepers } from "./keepers.ts";
import { type Contents, type EntityRecord, readSnapshot, type Table } from "./read.ts";
import { type Snapshot, stateComponents, WorldMark } from "./take.ts";

/** What `restoreSnapshot` takes. All of it is optional. */
export interface RestoreOptions {
  /** Any of these entities that the snapshot lacks is destroyed, such as a bullet fired since. */
  replacing?: Iterable<Entity>;
  /** By the numbers that they have in the snapshot, the entities of this world that stand for them. */
  onto?: ReadonlyMap<Entity, Entity>;
  /** Leaves the step count and `world.random` as they are. */
  keepsTime?: boolean;
}

class Restorer {
  /** By the slot that each had. */
  readonly entities = new Map<Entity, Entity>();
  private readonly isOwn: boolean;
  /** For those that came back in another slot before. */
  private byBirth: Map<number, Entity> | undefined;

  constructor(
    private readonly world: World,
    private readonly contents: Contents,
    private readonly onto: ReadonlyMap<Entity, Entity> = new Map(),
  ) {
    this.isOwn = contents.worldMark === world.resource(WorldMark);
  }

  restore(replacing: readonly Entity[]): void {
    const { world, contents } = this;
    const gone = this.destroyOthers(replacing);
    const { wholes = [], parts = [] } = Object.groupBy(contents.entities, ({ part }) =>
      part ? "parts" : "wholes",
    );
    this.revive(wholes);
    for (const record of wholes) this.write(record, false);
    // A Model that has come back has spawned its nodes anew by now.
    this.revive(parts);
    for (const record of parts) this.write(record, false);
    this.unlinkMovedChildren();
    for (const record of contents.entities) this.write(record, true);
    for (const record of contents.entities) this.finish(record);

    const affected = new Set([...gone, ...this.entities.values()]);
    for (const keeper of world.extensions(SnapshotKeepers)) {
      if (!contents.kept.has(keeper.name)) continue;
      const state = contents.kept.get(keeper.name);
      keeper.restore(world, state, { affected, entityFor: (old) => this.target(old) });
    }
  }

  /** Destroys those that the snapshot lacks, and gives them. A part goes only with its owner. */
  private destroyOthers(replacing: readonly Entity[]): Entity[] {
    const { world } = this;
    const kept = new Set(
      this.contents.entities.map(({ slot, birth }) => this.survivor(slot, birth)),
    );
    const others = replacing.filter((entity) => !kept.has(entity) && !isPart(world, entity));
    const gone = others.flatMap((entity) => [entity, ...getDescendants(world, entity)]);
    for (const entity of others) world.destroy(entity);
    return gone;
  }

  /** The living entity that was at `slot` with that birth. */
  private survivor(slot: Entity, birth: number | undefined): Entity {
    const { world } = this;
    const given = this.onto.get(slot) ?? NO_ENTITY;
    if (world.isAlive(given)) return given;
    if (!this.isOwn || birth === undefined) return NO_ENTITY;
    if (world.isAlive(slot) && birthOf(world, slot) === birth) return slot;
    if (!this.byBirth) {
      const living = [...Array(slotCountOf(world)).keys()].filter((each) => world.isAlive(each));
      this.byBirth = new Map(living.map((entity) => [birthOf(world, entity), entity]));
    }
    const found = this.byBirth.get(birth) ?? NO_ENTITY;
    return world.isAlive(found) && birthOf(world, found) === birth ? found : NO_ENTITY;
  }

  private revive(records: readonly EntityRecord[]): void {
    const { world, entities } = this;
    const dead: EntityRecord[] = [];
    for (const record of records) {
      const { slot, birth, part } = record;
      const owner = (part && entities.get(part.owner)) ?? NO_ENTITY;
      const remade = part && findPart(world, owner, part.key);
      const entity = this.survivor(slot, birth) || remade;
      if (entity) this.adopt(record, entity);
      else if (!isModelLoading(world, owner)) dead.push(record);
    }
    if (dead.length === 0) return;
    const slots = dead.map(({ slot }) => slot);
    const reserved = reserveSlots(world, slots);
    try {
      for (const record of dead) {
        reserved.offer(record.slot);
        this.adopt(record, world.spawn());
      }
    } finally {
      reserved.release();
    }
  }

  private adopt({ slot, birth }: EntityRecord, entity: Entity): void {
    this.entities.set(slot, entity);
    if (this.isOwn && !this.onto.has(slot)) setBirth(this.world, entity, birth);
  }

  private target(slot: Entity): Entity {
    return this.entities.get(slot) ?? this.survivor(slot, this.contents.referred.get(slot));
  }

  /** Otherwise a child that has since become its parent's parent would be refused as a cycle. */
  private unlinkMovedChildren(): void {
    const { world } = this;
    for (const [slot, row] of this.contents.tables.find(({ type }) => type === Parent)?.rows ??
      []) {
      const child = this.entities.get(slot);
      if (!child || !world.has(child, Parent)) continue;
      if (getParent(world, child) !== this.target(row.entity as Entity))
        world.remove(child, Parent);
    }
  }

  /** Components with references are written last, when whatever they name is there. */
  private write({ slot }: EntityRecord, withReferences: boolean): void {
    const entity = this.entities.get(slot);
    if (!entity) return;
    for (const { type, rows } of this.contents.tables) {
      const values = rows.get(slot);
      if (!values) continue;
      const links = Object.keys(values).filter((name) => type.schema[name].kind === "entity");
      if (links.length > 0 !== withReferences) continue;
      const targets = links.map((name) => [name, this.target(values[name] as Entity)]);
      this.writeIfOther(entity, type, { ...values, ...Object.fromEntries(targets) });
    }
    if (!withReferences) this.removeExtras(slot, entity, [Parent]);
  }

  private writeIfOther(entity: Entity, type: AnyComponent, values: ParsedValues): void {
    const { world } = this;
    const columns = columnsOf(world, type);
    const isSame = ([name, field]: [string, Field]): boolean => {
      const held = storedValueOf(field, columns[name], entity);
      return field.kind === "asset" ? held === values[name] : isSameData(held, values[name]);
    };
    if (world.has(entity, type) && Object.entries(type.schema).every(isSame)) return;
    world.add(entity, { type, values });
    if (type === Transform) world.resource(TransformState).skipInterpolation(entity);
  }

  private removeExtras(slot: Entity, entity: Entity, types: readonly AnyComponent[]): void {
    const { tables, isWhole } = this.contents;
    for (const type of types) {
      if (!this.world.has(entity, type)) continue;
      const table: Table | undefined = tables.find((each) => each.type === type);
      if (table ? !table.rows.has(slot) : isWhole) this.world.remove(entity, type);
    }
  }

  private finish({ slot, started }: EntityRecord): void {
    const { world, contents } = this;
    const entity = this.entities.get(slot);
    if (!entity) return;
    const types = contents.isWhole
      ? stateComponents(world)
      : contents.tables.map(({ type }) => type);
    this.removeExtras(slot, entity, types);
    for (const instance of world.resource(Scripts).instancesOn(entity)) {
      const { script } = instance.group;
      if (types.includes(script)) instance.rewind(started.includes(script.name));
    }
  }
}

/**
 * Puts a snapshot's entities back as they were, between frames. The dead return, with their old
 * numbers where those are free. In another world they are all spawned. Returns each entity's
 * present number by its old one.
 */
export function restoreSnapshot(
  world: World,
  snapshot: Snapshot,
  options: RestoreOptions = {},
): ReadonlyMap<Entity, Entity> {
  warnOfUnknown("restoreSnapshot", options, ["replacing", "onto", "keepsTime"]);
  if (runningSystemIn(world)) throw new Error("Restore a snapshot between frames, not in one.");
  const scripts = world.resource(Scripts);
  try {
    const contents = readSnapshot(world, snapshot);
    const restorer = new Restorer(world, contents, options.onto);
    scripts.isClearing = true;
    restorer.restore([...(options.replacing ?? [])]);
    for (const [resource, content] of contents.resources) refill(world.resource(resource), content);
    if (!options.keepsTime) {
      world.time.stepCount = contents.step;
      world.time.elapsed = contents.step * world.time.fixedStep;
      world.random.state = contents.random;
    }
    return restorer.entities;
  } catch (error) {
    throw errorIn("Cannot restore the snapshot", error);
  } finally {
    scripts.isClearing = false;
  }
}
