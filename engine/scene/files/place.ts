import { describe, messageOf, quoteAll } from "../../ecs/messages.ts";

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Sets a key that comes from a file, and so may be `__proto__`. */
export function put(object: JsonObject, key: string, value: unknown): void {
  if (key !== "__proto__") object[key] = value;
  else
    Object.defineProperty(object, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
}

/** An error that already says where it is. */
class PlacedError extends Error {}

/** Somewhere in a file, for messages. */
export class Place {
  constructor(
    private readonly step: string | number,
    private readonly above?: Place,
  ) {}

  at(step: string | number): Place {
    return new Place(step, this);
  }

  toString(): string {
    const { step, above } = this;
    if (!above) return String(step);
    if (!above.above) return `${above}: ${step}`;
    return /^[a-z_]\w*$/i.test(String(step))
      ? `${above}.${step}`
      : `${above}[${JSON.stringify(step)}]`;
  }

  fail(problem: string, cause?: unknown): never {
    throw new PlacedError(`${this}: ${problem}`, { cause });
  }

  rethrow(error: unknown): never {
    if (error instanceof PlacedError) throw error;
    this.fail(messageOf(error), error);
  }

  /** Runs `action`, and lays its error at this place. */
  guard<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      this.rethrow(error);
    }
  }

  expect(expected: string, value: unknown): never {
    this.fail(
      value === undefined
        ? `is missing. It must be ${expected}.`
        : `must be ${expected}, not ${describe(value)}.`,
    );
  }

  object(value: unknown, keys?: readonly string[]): JsonObject {
    if (!isObject(value)) this.expect("an object", value);
    const stray = keys && Object.keys(value).find((key) => !keys.includes(key));
    if (keys && stray !== undefined) this.at(stray).fail(`is not one of ${quoteAll(keys)}.`);
    return value;
  }

  list(value: unknown): unknown[] {
    return Array.isArray(value) ? value : this.expect("a list", value);
  }

  text(value: unknown): string {
    return typeof value === "string" && value !== ""
      ? value
      : this.expect("a name in quotes", value);
  }

  count(value: unknown): number {
    const isCount = Number.isSafeInteger(value) && (value as number) >= 0;
    return isCount ? (value as number) : this.expect("a whole number, 0 or more", value);
  }
}
