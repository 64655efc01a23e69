import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import type { Rapier } from "./rapier.ts";
import type { VastSurface } from "./shapes/shape.ts";

/** A collider of Rapier's, as the game knows it. */
export interface Owner {
  /** Its body's entity; its own if it is a trigger or has no body. */
  readonly entity: Entity;
  /** The entity that has the Collider. */
  readonly part: Entity;
  /** The entity that it moves with: `part`, or the one under it whose mesh this is. */
  readonly anchor: Entity;
  readonly isTrigger: boolean;
  readonly isCharacter: boolean;
  /** It belongs to a dynamic RigidBody. */
  readonly isLoose: boolean;
  readonly handle: Rapier.Collider;
  /** No part of it is farther from its position. */
  readonly reach: number;
  readonly vast?: VastSurface;
}

const strangers = new WeakMap<Rapier.Collider, Owner>();

/** For a collider that the game has made in Rapier itself. It is no entity's. */
export function strangerFor(handle: Rapier.Collider): Owner {
  const stranger = strangers.get(handle) ?? {
    entity: NO_ENTITY,
    part: NO_ENTITY,
    anchor: NO_ENTITY,
    isTrigger: handle.isSensor(),
    isCharacter: false,
    isLoose: handle.parent()?.isDynamic() ?? false,
    handle,
    reach: Infinity,
  };
  strangers.set(handle, stranger);
  return stranger;
}
