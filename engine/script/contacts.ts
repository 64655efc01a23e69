// The messages behind the collision and trigger hooks. Physics sends them to both entities.
import type { Entity } from "../ecs/entity.ts";
import { defineEvent } from "../ecs/events.ts";
import type { Vec3 } from "../math/types.ts";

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
export const CollisionEntered = defineEvent<Collision>("CollisionEntered");
/** Sent when they part, or one is destroyed. */
export const CollisionExited = defineEvent<Touch>("CollisionExited");
/** Sent when something enters a trigger. */
export const TriggerEntered = defineEvent<Touch>("TriggerEntered");
/** Sent when it leaves, or either is destroyed. */
export const TriggerExited = defineEvent<Touch>("TriggerExited");

/** A joint that was overloaded, and has been removed from `entity`. */
export interface Breakage extends Touch {
  /** The component's name, such as "HingeJoint". */
  readonly joint: string;
  /** The newtons and newton metres that it bore as it gave way. */
  readonly force: number;
  readonly torque: number;
}

/** Sent to both ends of a joint that breaks. */
export const JointBroke = defineEvent<Breakage>("JointBroke");

/** These are emitted too, for systems, but a script hears only of its own. */
export const CONTACT_EVENTS = new Set<unknown>([
  CollisionEntered,
  CollisionExited,
  TriggerEntered,
  TriggerExited,
  JointBroke,
]);
