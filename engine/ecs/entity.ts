/**
 * An entity's slot, which indexes every component's arrays. Slots are reused, so keep an entity
 * beyond its life only in an `entityRef()` field or through `world.ref`.
 */
export type Entity = number;

/** What an `entityRef()` field holds when it is unset or its target has been destroyed. */
export const NO_ENTITY: Entity = 0;

/** A reference that never mistakes a slot's next occupant for its entity. */
export interface EntityRef {
  readonly alive: boolean;
  /** `NO_ENTITY` once destroyed. */
  readonly entity: Entity;
}
