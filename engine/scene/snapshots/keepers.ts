import type { AnyComponent } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { defineExtension } from "../../ecs/extension.ts";
import type { World } from "../../ecs/world.ts";

/** What a restore has just done. */
export interface Restoration {
  /** The entities that were put back, and those that were destroyed to make way. */
  readonly affected: ReadonlySet<Entity>;
  /** The entity that now stands for one of the snapshot's time, or `NO_ENTITY`. */
  entityFor(old: Entity): Entity;
}

/** Lets snapshots hold what a feature knows of entities beyond their components. */
export interface SnapshotKeeper<State = unknown> {
  readonly name: string;
  /** A snapshot of chosen components holds its state only if one of these is among them. */
  readonly components: readonly AnyComponent[];
  /** Gives plain data. Each entity in it must have been passed through `refer`. */
  take(world: World, entities: ReadonlySet<Entity>, refer: (entity: Entity) => Entity): State;
  /** Called once the components are back. */
  restore(world: World, state: State, restoration: Restoration): void;
}

/** What a world's snapshots hold besides components. */
export const SnapshotKeepers = defineExtension<SnapshotKeeper>("SnapshotKeepers");
