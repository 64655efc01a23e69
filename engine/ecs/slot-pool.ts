import * as bitecs from "bitecs";
import type { Entity } from "./entity.ts";
import type { Registry } from "./registry.ts";

/**
 * Which slots hold an entity. A dead one's slot is held back for as long as an event could still
 * name it, and until no entity field points at it.
 */
export class SlotPool {
  readonly generations: Uint32Array;
  /** Of each slot's entity: how many were spawned before it. */
  readonly births: Float64Array;
  /** One past the highest slot ever used. */
  inUse = 1;
  livingCount = 0;
  private readonly alive: Uint8Array;
  private readonly retired: Entity[] = [];
  /** How many at the start of `retired` were already there when it was last aged. */
  private expiringCount = 0;
  /** Slots below `inUse` that may be taken, the next one last. */
  private free: Entity[] = [];
  private spawnCount = 0;
  private hasDeadReferences = false;

  constructor(
    private readonly registry: Registry,
    private readonly capacity: number,
  ) {
    this.alive = new Uint8Array(capacity + 1);
    this.births = new Float64Array(capacity + 1);
    this.generations = new Uint32Array(capacity + 1);
  }

  readonly isAlive = (entity: Entity): boolean => this.alive[entity] === 1;

  take(): Entity {
    const { capacity } = this;
    const isFull = (): boolean => this.free.length === 0 && this.inUse > capacity;
    if (isFull()) this.release(this.retired.length);
    if (isFull()) {
      throw new Error(`The world is full at ${capacity} entities. Raise the "capacity" option.`);
    }
    const entity = this.free.pop() ?? this.extend();
    this.alive[entity] = 1;
    this.births[entity] = this.spawnCount++;
    this.livingCount++;
    return entity;
  }

  /** Holds back those of the slots that no living entity has, and returns them for `offer`. */
  reserve(slots: Iterable<Entity>): Set<Entity> {
    this.release(this.retired.length);
    const reserved = new Set<Entity>();
    for (const slot of slots) {
      if (slot > this.capacity || this.isAlive(slot)) continue;
      while (this.inUse <= slot) this.free.push(this.extend());
      reserved.add(slot);
    }
    this.free = this.free.filter((slot) => !reserved.has(slot)).sort((a, b) => b - a);
    return reserved;
  }

  /** Makes a reserved slot the next to be taken. */
  offer(slot: Entity): void {
    this.free.push(slot);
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

  /** bitecs counts up from 1 as long as nothing is removed from it, and slots never are. */
  private extend(): Entity {
    this.registry.makeRoomFor(this.inUse++);
    return bitecs.addEntity(this.registry.bitecsWorld);
  }

  private release(count: number): void {
    if (count === 0) return;
    this.dropDeadReferences();
    for (const entity of this.retired.splice(0, count)) this.free.push(entity);
    this.expiringCount = 0;
  }
}
