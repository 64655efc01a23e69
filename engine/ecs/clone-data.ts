/** Deeper than this, data may contain itself, which `structuredClone` can cope with. */
const DEEPEST = 12;

/** A deep copy. Lists and plain objects are copied by hand, which is many times faster. */
export function cloneData<Value>(value: Value, depth = 0): Value {
  if (typeof value !== "object" || value === null) return value;
  if (depth > DEEPEST) return structuredClone(value);
  if (Array.isArray(value)) return value.map((each) => cloneData(each, depth + 1)) as Value;
  if (Object.getPrototypeOf(value) !== Object.prototype) return structuredClone(value);
  const copy = { ...value };
  for (const key in copy) copy[key] = cloneData(copy[key], depth + 1);
  return copy;
}
