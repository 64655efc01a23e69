import * as bitecs from "bitecs";
import type { ComponentValue } from "./component.ts";
import type { Entity } from "./entity.ts";
import type { Registry } from "./registry.ts";
import { type Hook, Membership, type Storage } from "./storage.ts";
import type { World } from "./world.ts";

export enum Life {
  Free,
  Alive,
  /** Destroyed, but its components stay readable until the next flush. */
  Dying,
}

/**
 * Which entities exist and what they have. Changes that a running loop could see are queued, and
 * applied in order by `flush`.
 */
export class Structure {
  readonly life: Uint8Array;
  readonly generations: Uint32Array;
  readonly destroyHooks: Hook[] = [];
  /** One past the highest slot ever used. */
  slotsInUse = 1;
  livingCount = 0;
  /** Above zero while a system or a flush is running. */
  private depth = 0;
  private readonly commands: (() => void)[] = [];
  /** Dead slots, held back from reuse until no entity field points at them. */
  private readonly graveyard: Entity[] = [];
  private reservedCount = 0;

  constructor(
    private readonly world: World,
    private readonly registry: Registry,
  ) {
    this.life = new Uint8Array(world.capacity + 1);
    this.generations = new Uint32Array(world.capacity + 1);
  }

  readonly isAlive = (entity: Entity): boolean => this.life[entity] === Life.Alive;

  /** Holds changes back until the matching `flush`. */
  defer(): void {
    this.depth++;
  }

  flush(): void {
    if (this.depth > 1 || this.commands.length === 0) {
      this.depth--;
      return;
    }
    // A hook that throws must not leave later changes half made, so the first error waits.
    const errors: unknown[] = [];
    for (const command of this.commands) {
      try {
        command();
      } catch (error) {
        errors.push(error);
      }
    }
    this.commands.length = 0;
    this.registry.commitRemovals();
    this.depth--;
    if (errors.length > 0) throw errors[0];
  }

  create(): Entity {
    const { capacity } = this.world;
    if (this.reservedCount === capacity) this.recycleSlots();
    if (this.reservedCount === capacity) {
      throw new Error(`The world is full at ${capacity} entities. Raise the "capacity" option.`);
    }
    const entity = bitecs.addEntity(this.registry.bitecsWorld);
    this.life[entity] = Life.Alive;
    this.reservedCount++;
    this.livingCount++;
    this.slotsInUse = Math.max(this.slotsInUse, entity + 1);
    return entity;
  }

  add(entity: Entity, { type, values }: ComponentValue): void {
    const storage = this.registry.storage(type);
    if (!this.world.has(entity, type)) {
      // The old values are about to be overwritten, so their hooks cannot wait for the flush.
      this.withdraw(entity, storage);
      for (const required of type.options.requires ?? []) {
        if (!this.world.has(entity, required)) this.add(entity, required());
      }
      storage.write(entity, type.defaults);
      storage.membership[entity] = Membership.Adding;
      this.commands.push(() => this.settle(entity, storage));
    }
    storage.write(entity, values);
    type.options.onWrite?.(this.world, entity);
  }

  remove(entity: Entity, storage: Storage): void {
    if (!this.world.has(entity, storage.component)) return;
    const isNew = storage.membership[entity] === Membership.Adding;
    storage.membership[entity] = isNew ? Membership.Withdrawn : Membership.Removing;
    this.commands.push(() => this.settle(entity, storage));
  }

  destroy(entity: Entity): void {
    this.life[entity] = Life.Dying;
    this.generations[entity]++;
    this.livingCount--;
    this.commands.push(() => this.bury(entity));
  }

  /** Unsets entity fields that point at the dead, after which their slots can be used again. */
  recycleSlots(): void {
    if (this.graveyard.length === 0) return;
    for (const storage of this.registry.byName.values()) {
      if (storage.references.length === 0) continue;
      storage.dropDeadReferences(this.registry.matches([storage.component]), this.isAlive);
    }
    for (const entity of this.graveyard) bitecs.removeEntity(this.registry.bitecsWorld, entity);
    this.registry.commitRemovals();
    this.reservedCount -= this.graveyard.length;
    this.graveyard.length = 0;
  }

  private settle(entity: Entity, storage: Storage): void {
    const membership = storage.membership[entity];
    if (membership === Membership.Absent || membership === Membership.Present) return;
    if (membership === Membership.Adding) {
      storage.membership[entity] = Membership.Present;
      bitecs.addComponent(this.registry.bitecsWorld, entity, storage.token);
      for (const hook of storage.addHooks) hook(this.world, entity);
      return;
    }
    try {
      this.withdraw(entity, storage);
    } finally {
      // A hook may have added the component again.
      if (!this.world.has(entity, storage.component)) this.detach(entity, storage);
    }
  }

  private bury(entity: Entity): void {
    const held: Storage[] = [];
    for (const storage of this.registry.byName.values()) {
      if (storage.membership[entity] !== Membership.Absent) held.push(storage);
    }
    try {
      // Every hook runs before any component goes, so each sees the entity whole.
      for (const hook of this.destroyHooks) hook(this.world, entity);
      for (const storage of held) this.runRemoveHooks(entity, storage);
    } finally {
      for (const storage of held) this.detach(entity, storage);
      this.life[entity] = Life.Free;
      this.graveyard.push(entity);
    }
  }

  private runRemoveHooks(entity: Entity, storage: Storage): void {
    const membership = storage.membership[entity];
    if (membership !== Membership.Present && membership !== Membership.Removing) return;
    for (const hook of storage.removeHooks) hook(this.world, entity);
  }

  private withdraw(entity: Entity, storage: Storage): void {
    if (storage.membership[entity] !== Membership.Removing) return;
    storage.membership[entity] = Membership.Withdrawn;
    for (const hook of storage.removeHooks) hook(this.world, entity);
  }

  private detach(entity: Entity, storage: Storage): void {
    storage.clear(entity);
    bitecs.removeComponent(this.registry.bitecsWorld, entity, storage.token);
  }
}
