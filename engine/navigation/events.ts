import type { Entity } from "../ecs/entity.ts";
import { defineAddressedEvent } from "../script/addressed.ts";

/** Sent when an agent reaches its destination or its target. */
export const AgentArrived = defineAddressedEvent<{ readonly entity: Entity }>("AgentArrived");

/** Sent when an agent finds that no path leads to its destination or its target. */
export const GoalUnreachable = defineAddressedEvent<{ readonly entity: Entity }>("GoalUnreachable");

/** Sent when an agent sets off along a `NavLink`. */
export const LinkEntered = defineAddressedEvent<{ readonly entity: Entity; readonly link: Entity }>(
  "LinkEntered",
);
