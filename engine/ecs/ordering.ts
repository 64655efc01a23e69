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
