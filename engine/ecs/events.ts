import { declare } from "./definitions.ts";

/** A kind of event, for `world.emit` and `world.read`. */
export interface EventType<Payload> {
  readonly name: string;
  /** Never set: it only carries the payload's type. */
  readonly payload?: Payload;
}

/** Declares an event, sent with `world.emit` and received with `world.read`. */
export function defineEvent<Payload = void>(name: string): EventType<Payload> {
  return declare("event", name, { name });
}

const NO_EVENTS: readonly never[] = Object.freeze([]);

/** Events of one type. Each reader sees each event once. */
export class EventQueue {
  private readonly events: unknown[] = [];
  private readonly cursors = new WeakMap<object, number>();
  /** The serial number of `events[0]`. */
  private first = 0;
  private expiringCount = 0;
  /** By phase, `end` as that phase last began. */
  readonly marks: Record<string, number> = {};

  get length(): number {
    return this.events.length;
  }

  /** The serial number that the next event will get. */
  get end(): number {
    return this.first + this.events.length;
  }

  push(payload: unknown): void {
    this.events.push(payload);
  }

  read(reader: object): readonly unknown[] {
    const start = Math.max(0, (this.cursors.get(reader) ?? 0) - this.first);
    if (start === this.events.length) return NO_EVENTS;
    this.cursors.set(reader, this.first + this.events.length);
    return this.events.slice(start);
  }

  clear(): void {
    this.expiringCount = this.events.length;
    this.age();
  }

  /** Lets `reader` carry on from where `predecessor` has read to. */
  handOver(predecessor: object, reader: object): void {
    this.cursors.set(reader, this.cursors.get(predecessor) ?? 0);
  }

  /** Lets `reader` begin where it would be if it had read as `phase` last began. */
  catchUp(reader: object, phase: string): void {
    this.cursors.set(reader, this.marks[phase] ?? 0);
  }

  /** Drops the events that were already here at the previous call. */
  age(): void {
    if (this.expiringCount > 0) this.events.splice(0, this.expiringCount);
    this.first += this.expiringCount;
    this.expiringCount = this.events.length;
  }
}
