// Reading a scene document. A path is an entity's id, or that and the keys of one of its parts.

import type { SceneDocument } from "minamo";
import { builtInName } from "minamo/editing";

export type Scene = SceneDocument;
export type Entry = Scene["entities"][number];
export type Fields = Record<string, unknown>;
/** By component. Null removes one that a prefab or a model gives. */
export type Components = Record<string, Fields | null>;

export const EMPTY_SCENE: Scene = { format: "minamo-scene", version: 1, entities: [] };

export const idOf = (path: string): string => path.split("/", 1)[0];
export const partOf = (path: string): string => path.slice(idOf(path).length + 1);

export interface SceneIndex {
  readonly byId: ReadonlyMap<string, Entry>;
  /** By the parent's id, and the roots by "". One whose parent is missing counts as a root. */
  readonly children: ReadonlyMap<string, readonly Entry[]>;
}

const indices = new WeakMap<readonly Entry[], SceneIndex>();

export function indexOf({ entities }: Scene): SceneIndex {
  const known = indices.get(entities);
  if (known) return known;
  const byId = new Map<string, Entry>();
  for (const entry of entities) byId.set(entry.id, entry);
  const children = Map.groupBy(entities, ({ parent }) =>
    parent && byId.has(idOf(parent)) ? idOf(parent) : "",
  );
  indices.set(entities, { byId, children });
  return { byId, children };
}

export function nameOf({ id, components }: Entry): string {
  const name = components?.[builtInName("Name")]?.value;
  return typeof name === "string" && name !== "" ? name : id;
}

/** What the file itself says of an entity or a part. */
export function componentsAt(scene: Scene, path: string): Components {
  const entry = indexOf(scene).byId.get(idOf(path));
  return (partOf(path) ? entry?.overrides?.[partOf(path)] : entry?.components) ?? {};
}

export function withDescendants(scene: Scene, ids: Iterable<string>): Set<string> {
  const found = new Set(ids);
  for (const id of found) {
    for (const child of indexOf(scene).children.get(id) ?? []) found.add(child.id);
  }
  return found;
}

/** Nearest first. */
export function ancestorsOf(scene: Scene, path: string): string[] {
  const { byId } = indexOf(scene);
  const found = new Set<string>();
  let above = partOf(path) ? idOf(path) : byId.get(path)?.parent;
  while (above && !found.has(idOf(above))) {
    found.add(idOf(above));
    above = byId.get(idOf(above))?.parent;
  }
  return [...found];
}

/** The paths that are not under another of them. */
export function topmost(scene: Scene, paths: readonly string[]): string[] {
  const all = new Set(paths);
  return paths.filter((path) => !ancestorsOf(scene, path).some((id) => all.has(id)));
}

/** A name in the style of the engine's own ids, which `taken` does not have. It is added there. */
export function inventId(hint: string, taken: Set<string>): string {
  const words = hint.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["entity"];
  const stem = words.join("-").replace(/-\d+$/, "");
  let id = taken.has(words.join("-")) ? stem : words.join("-");
  // Past the first few, the count leaps over what is likely to be taken.
  for (let count = 2; taken.has(id); count += count === 50 ? taken.size : 1)
    id = `${stem}-${count}`;
  taken.add(id);
  return id;
}

const texts = new WeakMap<object, string>();

function remembered(part: object): string {
  if (!texts.has(part)) texts.set(part, JSON.stringify(part));
  return texts.get(part) as string;
}

/** Plain JSON. Only what has changed since the last call is spelled anew. */
export function jsonOf(scene: Scene): string {
  const members = Object.entries(scene).map(([key, value]) => {
    if (key === "entities") return `"entities":[${scene.entities.map(remembered).join()}]`;
    return `${JSON.stringify(key)}:${key === "assets" && value ? remembered(value) : JSON.stringify(value)}`;
  });
  return `{${members.join()}}`;
}
