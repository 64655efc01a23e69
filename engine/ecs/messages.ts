const LONGEST_VALUE = 60;

/** A value as an error message shows it. */
export function describe(value: unknown): string {
  let text = String(value);
  if (typeof value === "string") text = JSON.stringify(value);
  else if (typeof value === "function") text = "a function";
  else if (Array.isArray(value) || ArrayBuffer.isView(value)) text = `[${value}]`;
  else if (typeof value === "object" && value !== null) text = "an object";
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

export function quoteAll(names: Iterable<string>): string {
  return Array.from(names, (name) => `"${name}"`).join(", ") || "none";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** An error that says where `cause` happened. */
export function errorIn(place: string, cause: unknown): Error {
  return new Error(`${place}: ${messageOf(cause)}`, { cause });
}
