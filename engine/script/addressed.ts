import { defineEvent, type EventType } from "../ecs/events.ts";

/** An event that is emitted for systems, but that a script hears only when it is sent to its entity. */
export function defineAddressedEvent<Payload>(name: string): EventType<Payload> {
  return Object.assign(defineEvent<Payload>(name), { isAddressed: true });
}

export const isAddressed = (event: EventType<unknown>): boolean => "isAddressed" in event;
