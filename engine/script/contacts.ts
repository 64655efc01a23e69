// The messages behind the collision and trigger hooks. Physics sends them to both entities.
import type { Entity } from "../ecs/entity.ts";
import { defineEvent } from "../ecs/events.ts";
import type { Vec3 } from "../math/types.ts";

export interface Touch {
  readonly entity: Entity;
  /** It may no longer be alive. */
  readonly other: Entity;
}

export interface Collision extends Touch {
  readonly point: Vec3;
  /** From `other` towards `entity`. */
  readonly normal: Vec3;
  /** Metres a second at which the two closed along the normal. */
  readonly speed: number;
}

export const CollisionEntered = defineEvent<Collision>("CollisionEntered");
export const CollisionExited = defineEvent<Touch>("CollisionExited");
export const TriggerEntered = defineEvent<Touch>("TriggerEntered");
export const TriggerExited = defineEvent<Touch>("TriggerExited");

/** These are emitted too, for systems, but a script hears only of its own. */
export const CONTACT_EVENTS = new Set<unknown>([
  CollisionEntered,
  CollisionExited,
  TriggerEntered,
  TriggerExited,
]);
