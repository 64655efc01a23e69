/**
 * Orders `items` so that each follows its predecessors, and otherwise keeps the given order.
 * On a cycle it throws what `cycleError` makes of the items on it, in running order.
 */
export function orderAfter<Item>(
  items: readonly Item[],
  predecessorsOf: (item: Item) => Iterable<Item>,
  cycleError: (cycle: Item[]) => Error,
): Item[] {
  const ordered = new Set<Item>();
  const path: Item[] = [];

  const visit = (item: Item): void => {
    if (ordered.has(item)) return;
    const start = path.indexOf(item);
    if (start >= 0) throw cycleError([...path.slice(start), item].reverse());
    path.push(item);
    for (const predecessor of predecessorsOf(item)) visit(predecessor);
    path.pop();
    ordered.add(item);
  };

  for (const item of items) visit(item);
  return [...ordered];
}

/** A system or a pass: something placed by naming others. A name that ends in `?` may be absent. */
export interface Ordered {
  readonly name: string;
  readonly before?: readonly string[];
  readonly after?: readonly string[];
}

/** In a build that lacks some of the engine, a name that is missing may be of that part. */
export const knownNames = { areAll: true };

export function isDeclaredBefore(first: Ordered, second: Ordered): boolean {
  const lists = (names: readonly string[] | undefined, { name }: Ordered): boolean =>
    names?.some((each) => each === name || each === `${name}?`) ?? false;
  return lists(first.before, second) || lists(second.after, first);
}

/**
 * Throws if an item names one that does not exist, or asks for an order that their groups rule
 * out. `noun` and `groupNoun` word the message: "system" and "phase", or "pass" and "stage".
 */
export function checkDeclaredOrder<Item extends Ordered>(
  items: readonly Item[],
  groups: readonly string[],
  groupOf: (item: Item) => string,
  [noun, groupNoun]: [string, string],
): void {
  const byName = new Map(items.map((item) => [item.name, item]));
  for (const item of items) {
    for (const relation of ["before", "after"] as const) {
      if (typeof item[relation] === "string") {
        throw new Error(
          `The ${noun} "${item.name}" needs a list: ${relation}: ["${item[relation]}"].`,
        );
      }
      for (const name of item[relation] ?? []) {
        if (typeof name !== "string") {
          throw new Error(
            `The ${noun} "${item.name}" must list names in ${relation}, not ${noun}s.`,
          );
        }
        const wish = `The ${noun} "${item.name}" must run ${relation} "${name}"`;
        const other = byName.get(name.replace(/\?$/, ""));
        if (!other && (name.endsWith("?") || !knownNames.areAll)) continue;
        if (!other) {
          const known = [...byName.keys()].join(", ");
          throw new Error(`${wish}, but no ${noun} has that name. There are: ${known}.`);
        }
        const lead = groups.indexOf(groupOf(other)) - groups.indexOf(groupOf(item));
        if (relation === "before" ? lead < 0 : lead > 0) {
          const places = `"${groupOf(item)}" and "${name}" is in "${groupOf(other)}"`;
          throw new Error(`${wish}, but it is in the ${groupNoun} ${places}.`);
        }
      }
    }
  }
}
