import type { Entity } from "../ecs/entity.ts";
import { defineEvent } from "../ecs/events.ts";

/** Sent when an agent reaches its destination or its target. */
export const AgentArrived = defineEvent<{ readonly entity: Entity }>("AgentArrived");

/** Sent when an agent finds that no path leads to its destination or its target. */
export const GoalUnreachable = defineEvent<{ readonly entity: Entity }>("GoalUnreachable");

/** Sent when an agent sets off along a `NavLink`. */
export const LinkEntered = defineEvent<{ readonly entity: Entity; readonly link: Entity }>(
  "LinkEntered",
);
