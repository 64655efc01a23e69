import * as bitecs from "bitecs";
import type { Entity } from "./entity.ts";
import type { Registry } from "./registry.ts";

/**
 * Which slots hold an entity. A dead one's slot is held back for as long as an event could still
 * name it, and until no entity field points at it.
 */
export class SlotPool {
  readonly generations: Uint32Array;
  /** One past the highest slot ever used. */
  inUse = 1;
  livingCount = 0;
  private readonly alive: Uint8Array;
  private readonly retired: Entity[] = [];
  /** How many at the start of `retired` were already there when it was last aged. */
  private expiringCount = 0;
  private reservedCount = 0;
  private hasDeadReferences = false;

  constructor(
    private readonly registry: Registry,
    private readonly capacity: number,
  ) {
    this.alive = new Uint8Array(capacity + 1);
    this.generations = new Uint32Array(capacity + 1);
  }

  readonly isAlive = (entity: Entity): boolean => this.alive[entity] === 1;

  take(): Entity {
    const { capacity } = this;
    if (this.reservedCount === capacity) this.release(this.retired.length);
    if (this.reservedCount === capacity) {
      throw new Error(`The world is full at ${capacity} entities. Raise the "capacity" option.`);
    }
    const entity = bitecs.addEntity(this.registry.bitecsWorld);
    this.alive[entity] = 1;
    this.reservedCount++;
    this.livingCount++;
    this.inUse = Math.max(this.inUse, entity + 1);
    return entity;
  }

  markDead(entity: Entity): void {
    this.alive[entity] = 0;
    this.generations[entity]++;
    this.livingCount--;
  }

  /** The entity's components have gone. */
  retire(entity: Entity): void {
    this.retired.push(entity);
    this.hasDeadReferences = true;
  }

  /** Unsets the entity fields that point at the dead. */
  dropDeadReferences(): void {
    if (!this.hasDeadReferences) return;
    this.hasDeadReferences = false;
    for (const storage of this.registry.byName.values()) {
      if (storage.references.length === 0 || storage.component.options.diesWithReferences) continue;
      storage.dropDeadReferences(this.registry.matches([storage.component]), this.isAlive);
    }
  }

  /** Frees the slots that were already retired at the previous call. It goes in step with events. */
  age(): void {
    this.release(this.expiringCount);
    this.expiringCount = this.retired.length;
  }

  private release(count: number): void {
    if (count === 0) return;
    this.dropDeadReferences();
    for (const entity of this.retired.splice(0, count)) {
      bitecs.removeEntity(this.registry.bitecsWorld, entity);
    }
    this.reservedCount -= count;
    this.expiringCount = 0;
  }
}
