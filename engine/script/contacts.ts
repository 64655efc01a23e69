// The messages behind the collision and trigger hooks. Physics sends them to both entities.
import type { Entity } from "../ecs/entity.ts";
import type { Vec3 } from "../math/types.ts";
import { defineAddressedEvent } from "./addressed.ts";

/** Two entities that have met or parted. */
export interface Touch {
  readonly entity: Entity;
  /** It may no longer be alive. */
  readonly other: Entity;
}

/** The start of a contact, in world space. */
export interface Collision extends Touch {
  readonly point: Vec3;
  /** From `other` towards `entity`. */
  readonly normal: Vec3;
  /** Metres a second at which the two closed along the normal. */
  readonly speed: number;
}

/** Sent when two solid things begin to touch. */
export const CollisionEntered = defineAddressedEvent<Collision>("CollisionEntered");
/** Sent when they part, or one is destroyed. */
export const CollisionExited = defineAddressedEvent<Touch>("CollisionExited");
/** Sent when something enters a trigger. */
export const TriggerEntered = defineAddressedEvent<Touch>("TriggerEntered");
/** Sent when it leaves, or either is destroyed. */
export const TriggerExited = defineAddressedEvent<Touch>("TriggerExited");
