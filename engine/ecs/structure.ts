import * as bitecs from "bitecs";
import type { ComponentValue } from "./component.ts";
import type { Entity } from "./entity.ts";
import { defineExtension } from "./extension.ts";
import type { Registry } from "./registry.ts";
import { SlotPool } from "./slot-pool.ts";
import { Membership, type Storage } from "./storage.ts";
import type { World } from "./world.ts";

/** Each gives the entities that die with one, as its children do. */
export const Dependents =
  defineExtension<(world: World, entity: Entity) => readonly Entity[]>("Dependents");

/** What entities have. Changes that a running loop could see are queued, and applied by `flush`. */
export class Structure {
  readonly slots: SlotPool;
  /** Above zero while a system or a flush is running. */
  private depth = 0;
  private readonly commands: (() => void)[] = [];

  constructor(
    private readonly world: World,
    private readonly registry: Registry,
  ) {
    this.slots = new SlotPool(registry, world.capacity);
  }

  get hasQueuedChanges(): boolean {
    return this.commands.length > 0;
  }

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
    storage.component.options.onErase?.(this.world, entity);
  }

  destroy(root: Entity): void {
    const dying = [root];
    this.slots.markDead(root);
    for (const entity of dying) {
      for (const dependentsOf of this.world.extensions(Dependents)) {
        for (const dependent of dependentsOf(this.world, entity)) {
          if (!this.slots.isAlive(dependent)) continue;
          // At once, as another may name it too.
          this.slots.markDead(dependent);
          dying.push(dependent);
        }
      }
    }
    // Every hook runs before anything goes, so each sees its entity whole and in its place.
    for (const entity of dying) this.commands.push(() => this.announceDeath(entity));
    for (const entity of dying.reverse()) this.commands.push(() => this.bury(entity));
  }

  private settle(entity: Entity, storage: Storage): void {
    const membership = storage.membership[entity];
    if (membership === Membership.Absent || membership === Membership.Present) return;
    if (membership === Membership.Adding) {
      if (!this.slots.isAlive(entity)) return;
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

  private withdraw(entity: Entity, storage: Storage): void {
    if (storage.membership[entity] !== Membership.Removing) return;
    storage.membership[entity] = Membership.Withdrawn;
    for (const hook of storage.removeHooks) hook(this.world, entity);
  }

  private announceDeath(entity: Entity): void {
    for (const storage of this.registry.byName.values()) {
      this.withdraw(entity, storage);
      if (storage.membership[entity] !== Membership.Present) continue;
      for (const hook of storage.removeHooks) hook(this.world, entity);
    }
  }

  private bury(entity: Entity): void {
    for (const storage of this.registry.byName.values()) {
      if (storage.membership[entity] === Membership.Absent) continue;
      storage.component.options.onErase?.(this.world, entity);
      this.detach(entity, storage);
    }
    this.slots.retire(entity);
  }

  private detach(entity: Entity, storage: Storage): void {
    storage.clear(entity);
    bitecs.removeComponent(this.registry.bitecsWorld, entity, storage.token);
  }
}
