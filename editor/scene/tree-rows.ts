import { ancestorsOf, type Entry, indexOf, nameOf, partOf, type Scene } from "./document.ts";

export interface Row {
  readonly path: string;
  readonly name: string;
  readonly depth: number;
  /** Missing for a model's node or a prefab's entity. */
  readonly entry?: Entry;
}

function matches(entry: Entry, words: string): boolean {
  const texts = [nameOf(entry), entry.id, ...Object.keys(entry.components ?? {})];
  return texts.some((text) => text.toLowerCase().includes(words));
}

/** What the tree shows. A search finds names, ids and components, and shows what they hang from. */
export function treeRows(
  scene: Scene,
  expanded: ReadonlySet<string>,
  search: string,
  partsUnder: (path: string) => string[],
): Row[] {
  const { children } = indexOf(scene);
  const words = search.trim().toLowerCase();
  const found = words ? scene.entities.filter((entry) => matches(entry, words)) : [];
  const shown = new Set(found.flatMap(({ id }) => [id, ...ancestorsOf(scene, id)]));

  const rows: Row[] = [];
  const waiting: Row[] = [];
  const addUnder = (path: string, depth: number): void => {
    for (const part of path && !words ? partsUnder(path).reverse() : []) {
      waiting.push({ path: part, name: partOf(part).replace(/^(.*\/)?#?/, ""), depth });
    }
    for (const entry of (children.get(path) ?? []).toReversed()) {
      if (!words || shown.has(entry.id))
        waiting.push({ path: entry.id, name: nameOf(entry), depth, entry });
    }
  };
  addUnder("", 0);
  for (let row = waiting.pop(); row; row = waiting.pop()) {
    rows.push(row);
    if (words || expanded.has(row.path)) addUnder(row.path, row.depth + 1);
  }
  return rows;
}
