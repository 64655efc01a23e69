// A model's nodes and a prefab's entities are parts of the entity that brought them. Files hold
// only how each part differs from its source.

import {
  type AnyComponent,
  type ComponentValue,
  defineBuiltInComponent,
  type ParsedValues,
} from "../ecs/component.ts";
import { type Entity, type EntityRef, NO_ENTITY } from "../ecs/entity.ts";
import { asset, entityRef, text } from "../ecs/field.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";

/** What a source did to an entity, in order. Null values remove the component. */
export type Baseline = { readonly type: AnyComponent; readonly values: ParsedValues | null }[];

/** Begins the keys of a model's nodes, to tell them from a prefab's ids. */
export const NODE_MARK = "#";

export const Part = defineBuiltInComponent(
  "Part",
  { owner: entityRef(), key: text(), baseline: asset<Baseline>(Array) },
  { derived: true },
);

/** The entity's parts by key, the destroyed ones included. */
export const PartList = defineBuiltInComponent(
  "PartList",
  { parts: asset<Map<string, EntityRef>>(Map) },
  { derived: true },
);

/** While a save loads, `prepare` picks the slot of the part that is about to be spawned. */
export const PartSlots = defineResource(
  "PartSlots",
  (): { prepare?(owner: Entity, key: string): void } => ({}),
);

export function partsOf(world: World, owner: Entity): Map<string, EntityRef> | undefined {
  return world.store(PartList).parts[owner] ?? undefined;
}

export function spawnPart(
  world: World,
  owner: Entity,
  key: string,
  baseline: ComponentValue[],
): Entity {
  if (!partsOf(world, owner)) world.add(owner, PartList({ parts: new Map() }));
  world.resource(PartSlots).prepare?.(owner, key);
  const part = world.spawn(Part({ owner, key, baseline }), ...baseline);
  partsOf(world, owner)?.set(key, world.ref(part));
  return part;
}

/** False for one that has outlived its owner, or its owner's model. */
export function isPart(world: World, entity: Entity): boolean {
  if (!world.has(entity, Part)) return false;
  const { owner, key } = world.store(Part);
  return partsOf(world, owner[entity])?.get(key[entity])?.entity === entity;
}

/** For a model's node, the entity that has the Model; else the entity itself. */
export function ownerOf(world: World, entity: Entity): Entity {
  const { owner, key } = world.store(Part);
  return isPart(world, entity) && key[entity].startsWith(NODE_MARK) ? owner[entity] : entity;
}

/** For a model's node or a prefab's entity: the entity that brought it, and its key there. */
export function partOf(world: World, entity: Entity): { owner: Entity; key: string } | undefined {
  const { owner, key } = world.store(Part);
  return isPart(world, entity) ? { owner: owner[entity], key: key[entity] } : undefined;
}

/** The part that `partOf` gave that key, or `NO_ENTITY`. */
export function findPart(world: World, owner: Entity, key: string): Entity {
  return partsOf(world, owner)?.get(key)?.entity ?? NO_ENTITY;
}
