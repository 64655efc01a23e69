// What a coroutine can wait for. Each is used with `yield*`.
import type { EventType } from "../ecs/events.ts";
import { describe } from "../ecs/messages.ts";

/** A bare `yield` waits for the next fixed step. */
export type Coroutine<Result = void> = Generator<Wait, Result, unknown>;

export type Wait =
  | undefined
  | { readonly seconds: number }
  | { readonly event: EventType<unknown> }
  | Iterable<unknown>;

export const isCoroutine = (value: unknown): value is Coroutine<unknown> =>
  (value as Coroutine | undefined)?.[Symbol.toStringTag] === "Generator";

export function checkSeconds(seconds: number): void {
  if (!(seconds >= 0) || typeof seconds !== "number") {
    throw new Error(`A time must be 0 seconds or more, not ${describe(seconds)}.`);
  }
}

/** Waits in game time, and for one step at least. */
export function* wait(seconds: number): Coroutine {
  checkSeconds(seconds);
  yield { seconds };
}

/** Asks once now, then once a step. */
export function* waitUntil(condition: () => unknown): Coroutine {
  while (!condition()) yield;
}

/** Waits for an event that is emitted, or sent to the entity, and that `accepts` agrees to. */
export function* waitFor<Payload>(
  event: EventType<Payload>,
  accepts: (payload: Payload) => unknown = () => true,
): Coroutine<Payload> {
  for (;;) {
    const payload = (yield { event }) as Payload;
    if (accepts(payload)) return payload;
  }
}
