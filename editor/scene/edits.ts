// Every change to a scene. Each returns a new document that shares what it left alone.
import { listComponents } from "minamo/editing";
import {
  type Components,
  type Entry,
  type Fields,
  idOf,
  inventId,
  partOf,
  type Scene,
  withDescendants,
} from "./document.ts";

const LEADING = ["Name", "Transform"];
const rankOf = (name: string): string => `${LEADING.includes(name) ? 0 : 1}${name}`;

/** Without what is undefined. */
export function defined<Value extends object>(record: Value): Value {
  const entries = Object.entries(record).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Value;
}

function sortedBy<Value>(record: Record<string, Value>, rank = (key: string) => key) {
  const entries = Object.entries(defined(record));
  return Object.fromEntries(entries.sort(([a], [b]) => (rank(a) < rank(b) ? -1 : 1)));
}

const unlessEmpty = <Value extends object>(record?: Value): Value | undefined =>
  record && Object.keys(record).length > 0 ? record : undefined;

/** In the order in which the engine writes it. */
export function tidy({ id, parent, prefab, components, overrides, ...rest }: Entry): Entry {
  const own = unlessEmpty(components && sortedBy(components, rankOf));
  const changed = unlessEmpty(overrides && defined(overrides));
  return defined({ id, parent, prefab, components: own, overrides: changed, ...rest });
}

function changeEntries(scene: Scene, change: (entry: Entry) => Entry): Scene {
  const entities = scene.entities.map(change);
  const isSame = entities.every((entry, index) => entry === scene.entities[index]);
  return isSame ? scene : { ...scene, entities };
}

/** `change` gives the components that differ; undefined takes one out of the file. */
export function changeComponents(
  scene: Scene,
  paths: readonly string[],
  change: (components: Components, path: string) => Partial<Components>,
): Scene {
  const byOwner = Map.groupBy(paths, idOf);
  return changeEntries(scene, (entry) => {
    let changed = entry;
    for (const path of byOwner.get(entry.id) ?? []) {
      const part = partOf(path);
      const old = (part ? changed.overrides?.[part] : changed.components) ?? {};
      const components = sortedBy({ ...old, ...change(old, path) } as Components, rankOf);
      if (JSON.stringify(components) === JSON.stringify(old)) continue;
      const overrides = { ...changed.overrides, [part]: unlessEmpty(components) as Components };
      changed = tidy(part ? { ...changed, overrides } : { ...changed, components });
    }
    return changed;
  });
}

export function addEntries(scene: Scene, entries: readonly Entry[]): Scene {
  return { ...scene, entities: [...scene.entities, ...entries.map(tidy)] };
}

export function setParents(
  scene: Scene,
  ids: readonly string[],
  parent: string | undefined,
): Scene {
  if (parent && withDescendants(scene, ids).has(idOf(parent))) {
    throw new Error("An entity cannot go under itself, or under one of its own children.");
  }
  const moved = new Set(ids);
  return changeEntries(scene, (entry) =>
    moved.has(entry.id) && entry.parent !== parent ? tidy({ ...entry, parent }) : entry,
  );
}

/** Returns a call that passes each of an entry's fields of one kind through `replace`. */
export function fieldMapper(
  kind: "entity" | "asset",
  replace: (value: string) => string | null,
): (entry: Entry) => Entry {
  const types = listComponents();
  const mapAll = <Value>(
    record: Record<string, Value>,
    map: (value: Value, key: string) => Value,
  ): Record<string, Value> => {
    let mapped = record;
    for (const [key, value] of Object.entries(record)) {
      const result = map(value, key);
      if (result !== value) mapped = { ...mapped, [key]: result };
    }
    return mapped;
  };
  const mapComponents = (components: Components): Components =>
    mapAll(components, (fields, name) => {
      const isLink = (field: string): boolean => types.get(name)?.schema[field]?.kind === kind;
      const map = (value: unknown, field: string): unknown =>
        typeof value === "string" && isLink(field) ? replace(value) : value;
      return fields && mapAll(fields, map);
    });
  return (entry) => {
    const components = entry.components && mapComponents(entry.components);
    const overrides =
      entry.overrides && mapAll(entry.overrides, (each) => each && mapComponents(each));
    const isSame = components === entry.components && overrides === entry.overrides;
    return isSame ? entry : tidy({ ...entry, components, overrides });
  };
}

/** With their descendants. Fields that named any of them are unset. */
export function deleteEntities(scene: Scene, paths: readonly string[]): Scene {
  const parts = paths.filter(partOf);
  const isInPart = (path = ""): boolean => parts.some((part) => `${path}/`.startsWith(`${part}/`));
  const orphans = scene.entities.filter(({ parent }) => isInPart(parent)).map(({ id }) => id);
  const gone = withDescendants(scene, [...paths.filter((path) => !partOf(path)), ...orphans]);
  const unlink = fieldMapper("entity", (path) =>
    gone.has(idOf(path)) || isInPart(path) ? null : path,
  );
  const byOwner = Map.groupBy(parts, idOf);
  const entities = scene.entities.flatMap((entry) => {
    if (gone.has(entry.id)) return [];
    const removed = byOwner.get(entry.id)?.map((path) => [partOf(path), null]);
    const overrides = removed && { ...entry.overrides, ...Object.fromEntries(removed) };
    return unlink(overrides ? tidy({ ...entry, overrides }) : entry);
  });
  return { ...scene, entities };
}

/** Undefined removes it. */
export function setAsset(scene: Scene, id: string, entry: Fields | undefined): Scene {
  const { entities, assets: old, ...header } = scene;
  const assets = unlessEmpty(sortedBy({ ...old, [id]: entry && defined(entry) }));
  return defined({ ...header, assets, entities }) as Scene;
}

export function addAsset(scene: Scene, hint: string, entry: Fields): [Scene, id: string] {
  const id = inventId(hint, new Set(Object.keys(scene.assets ?? {})));
  return [setAsset(scene, id, entry), id];
}

/** The same, but an asset that is just like it is used if there is one. */
export function shareAsset(scene: Scene, hint: string, entry: Fields): [Scene, id: string] {
  const text = JSON.stringify(entry);
  const twin = Object.entries(scene.assets ?? {}).find(([, each]) => JSON.stringify(each) === text);
  return twin ? [scene, twin[0]] : addAsset(scene, hint, entry);
}
