import { internals, type World } from "./world.ts";

/** Of one type, so that a long pause cannot fill the memory. */
const MOST_WAITING_EVENTS = 10_000;

/** At the end of a frame: expires old events, and frees the slots that they could have named. */
export function ageEvents(world: World): void {
  const { events, structure } = world[internals];
  // A frame without a step must not expire events that the update phases have yet to see.
  const hasStepped = world.time.stepsThisFrame > 0;
  for (const queue of events.values()) {
    if (hasStepped || queue.length > MOST_WAITING_EVENTS) queue.age();
  }
  if (hasStepped) structure.slots.age();
}
