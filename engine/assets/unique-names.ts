/** The same names, with a number added to each repeat. */
export function uniqueNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const repeats = new Map<string, number>();
  return names.map((name) => {
    let count = repeats.get(name) ?? 0;
    let unique = name;
    while (count++ > 0) {
      unique = `${name}_${count}`;
      if (!taken.has(unique)) break;
    }
    repeats.set(name, count);
    taken.add(unique);
    return unique;
  });
}
