const LONGEST_VALUE = 60;

/** A value as an error message shows it. */
export function describe(value: unknown): string {
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  const items = isList && Array.prototype.slice.call(value, 0, LONGEST_VALUE);
  const text = items ? `[${items.map(describeItem)}]` : describeItem(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

function describeItem(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return "a list";
  if (value instanceof Promise) return "a promise, which needs an await";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** The letters that must be added, dropped or changed to turn one word into the other. */
function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (const letter of from) {
    const above = row;
    row = [above[0] + 1];
    for (let at = 0; at < to.length; at++) {
      row.push(Math.min(row[at] + 1, above[at + 1] + 1, above[at] + Number(letter !== to[at])));
    }
  }
  return row[to.length];
}

const lettersOf = (word: string): string => [...word].sort().join("");

/** A question to end a message with, if one of the `known` names is much like `name`. */
export function didYouMean(name: string, known: Iterable<string>): string {
  const given = String(name).slice(0, LONGEST_VALUE).toLowerCase();
  let question = "";
  let least = Math.max(2, given.length * 0.45);
  for (const each of known) {
    const word = each.toLowerCase();
    const isShuffled = word !== given && lettersOf(word) === lettersOf(given);
    const distance = isShuffled ? 1 : editDistance(given, word);
    if (distance >= least) continue;
    least = distance;
    question = ` Did you mean "${each}"?`;
  }
  return question;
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
