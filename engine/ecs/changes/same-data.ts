/** Deeper than this, data may contain itself, and is taken to have changed. */
const DEEPEST = 64;

const entriesOf = (value: object): object =>
  value instanceof Map || value instanceof Set ? [...value] : value;

/** Whether two values of a `json` field hold the same. */
export function isSameData(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b || depth > DEEPEST) return false;
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  if (a instanceof Date) return Object.is(a.getTime(), Number(b));
  const [first, second] = [entriesOf(a), entriesOf(b)] as Record<string, unknown>[];
  const keys = Object.keys(first);
  if (keys.length !== Object.keys(second).length) return false;
  return keys.every((key) => key in second && isSameData(first[key], second[key], depth + 1));
}
