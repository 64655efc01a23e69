// From a world to the "assets" and "entities" of a document.

import type { AnyComponent, ParsedValues } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { readParsed, storedValueOf } from "../../ecs/field.ts";
import {
  birthOf,
  columnsOf,
  componentsIn,
  fileNameOf,
  readValues,
  slotCountOf,
} from "../../ecs/inspection.ts";
import { describe, errorIn } from "../../ecs/messages.ts";
import { Name } from "../../ecs/name.ts";
import { fullNameOf } from "../../ecs/names.ts";
import type { World } from "../../ecs/world.ts";
import { getDescendants, getParent, labelOf, Parent } from "../../transform/hierarchy.ts";
import { flagSubtrees } from "../../transform/subtree.ts";
import { type Baseline, isPart, Part, partsOf } from "../parts.ts";
import { UniqueIds } from "./asset-names.ts";
import { giveId, Kept, PrefabLink, pathOf, SceneId, Unsaved } from "./components.ts";
import { exactly } from "./custom-fields.ts";
import { encodeField, holdsNaN, isReadable, type Namer } from "./fields.ts";
import { type JsonObject, Place, put } from "./place.ts";
import { baselineOf } from "./spawn-blueprint.ts";
import { AssetWriter } from "./write-assets.ts";

/** Every living entity that is not `Unsaved`, nor under one that is. */
export function savedEntities(world: World): Entity[] {
  const unsaved = new Uint8Array(slotCountOf(world));
  flagSubtrees(world, world.query(Unsaved), unsaved);
  return [...unsaved.keys()].filter((entity) => !unsaved[entity] && world.isAlive(entity));
}

/** The world's components that files hold. */
export function savedComponents(world: World): AnyComponent[] {
  return componentsIn(world).filter(({ options }) => !options.derived);
}

export function assetsOf(world: World, entities: readonly Entity[]): Set<object> {
  const assets = new Set<object>();
  for (const component of savedComponents(world)) {
    const columns = columnsOf(world, component);
    for (const [name, { kind }] of Object.entries(component.schema)) {
      for (const entity of kind === "asset" ? entities : []) {
        if (columns[name][entity]) assets.add(columns[name][entity] as object);
      }
    }
  }
  return assets;
}

/** Puts the entities in file order, and gives each an id that no other has. */
function identify(world: World, entities: readonly Entity[]): Entity[] {
  const { value, order } = world.store(SceneId);
  const known = entities
    .filter((entity) => world.has(entity, SceneId))
    .sort((a, b) => order[a] - order[b]);
  const unique = new UniqueIds();
  for (const repeat of known.filter((entity) => !unique.claim(value[entity]))) {
    value[repeat] = unique.invent(value[repeat]);
  }
  const fresh = entities.filter((entity) => !world.has(entity, SceneId));
  for (const entity of fresh) giveId(world, entity, unique.invent(world.store(Name).value[entity]));
  return [...known, ...fresh];
}

/** The values that the baseline leaves in each component. */
function replay(baseline: Baseline): Map<AnyComponent, ParsedValues> {
  const state = new Map<AnyComponent, ParsedValues>();
  const add = (type: AnyComponent, values: ParsedValues): void => {
    for (const required of state.has(type) ? [] : (type.options.requires ?? [])) add(required, {});
    state.set(type, { ...(state.get(type) ?? type.defaults), ...values });
  };
  for (const { type, values } of baseline) {
    if (values) add(type, values);
    else state.delete(type);
  }
  return state;
}

const LEADING = ["Name", "Transform"];
const rankOf = (name: string): string => `${LEADING.includes(name) ? 0 : 1}${name}`;
const sorted = (entries: Map<string, unknown>): JsonObject =>
  Object.fromEntries([...entries].sort(([a], [b]) => (rankOf(a) < rankOf(b) ? -1 : 1)));

class EntityWriter implements Namer {
  readonly assets: AssetWriter;
  readonly idOf: Namer["idOf"];
  private readonly types: AnyComponent[];
  private readonly saved: Set<Entity>;

  /** A save `isExact`: it spells out defaults, so that it means the same after they change. */
  constructor(
    private readonly world: World,
    entities: readonly Entity[],
    private readonly isExact: boolean,
  ) {
    this.types = savedComponents(world);
    this.saved = new Set(entities);
    this.assets = new AssetWriter(world, assetsOf(world, entities));
    this.idOf = this.assets.idOf;
  }

  pathOf(entity: Entity): string | null {
    return this.saved.has(entity) ? pathOf(this.world, entity) : null;
  }

  entry(entity: Entity): JsonObject {
    const { world } = this;
    const entry: JsonObject = { id: this.pathOf(entity) };
    const components = this.components(entity);
    if (getParent(world, entity)) {
      entry.parent = this.pathOf(getParent(world, entity));
      components.delete(fileNameOf(Parent));
    }
    if (world.has(entity, PrefabLink)) entry.prefab = world.store(PrefabLink).src[entity];
    if (components.size > 0) entry.components = sorted(components);
    const overrides: JsonObject = {};
    this.addOverrides(entity, "", overrides);
    for (const [path, raw] of Object.entries(world.store(Kept).overrides[entity])) {
      if (!Object.hasOwn(overrides, path)) put(overrides, path, raw);
    }
    if (Object.keys(overrides).length > 0) entry.overrides = overrides;
    return entry;
  }

  private addOverrides(owner: Entity, prefix: string, overrides: JsonObject): void {
    for (const [key, { entity: part }] of partsOf(this.world, owner) ?? []) {
      const changes = this.saved.has(part) ? this.components(part) : undefined;
      if (changes?.size !== 0) put(overrides, prefix + key, changes ? sorted(changes) : null);
      if (changes) this.addOverrides(part, `${prefix}${key}/`, overrides);
    }
  }

  private components(entity: Entity): Map<string, unknown> {
    const { world } = this;
    const source = replay(baselineOf(world, entity) ?? []);
    const kept = world.store(Kept);
    const components = new Map(Object.entries(kept.components[entity]));
    const held = this.types.filter((type) => world.has(entity, type));
    for (const type of held) {
      const base = source.get(type);
      const keptFields = kept.fields[entity][fullNameOf(type)];
      const fields = { ...this.fields(entity, type, base), ...keptFields };
      if (!base || Object.keys(fields).length > 0) components.set(fileNameOf(type), fields);
    }
    // What would otherwise come back, from the source or as a requirement.
    const implied = replay(held.map((component) => component()));
    for (const type of [...source.keys(), ...implied.keys()]) {
      if (!world.has(entity, type) && !type.options.derived) components.set(fileNameOf(type), null);
    }
    return components;
  }

  private fields(entity: Entity, type: AnyComponent, base: ParsedValues | undefined): JsonObject {
    const { schema, defaults, name: owner } = type;
    const usual = base ?? (this.isExact ? undefined : defaults);
    const fields: JsonObject = {};
    for (const [name, value] of Object.entries(readValues(this.world, entity, type))) {
      if (!this.isExact && type.options.inPlay?.includes(name)) continue;
      const field = schema[name];
      const before = usual && readParsed(field, usual[name]);
      const isShared = field.kind === "asset" || field.kind === "entity";
      if (
        usual &&
        before === value &&
        (field.kind !== "entity" || !value || this.saved.has(value as Entity))
      )
        continue;
      try {
        const encoded = encodeField(field, value, this);
        if (this.isExact && field.kind === "entity" && encoded === null)
          this.warnIfLost(`${owner}.${name}`, value as Entity);
        if (this.isExact && field.custom) {
          const stored = storedValueOf(field, columnsOf(this.world, type)[name], entity);
          fields[name] = exactly(field, encoded, stored, new Place(owner));
          continue;
        }
        const isUsual =
          usual &&
          !isShared &&
          JSON.stringify(encoded) === JSON.stringify(encodeField(field, before, this));
        if (isUsual) continue;
        const isSound = this.isExact ? !holdsNaN(field, value) : isReadable(field, encoded);
        if (!isSound) this.warnOfValue(`${owner}.${name}`, entity, value, field.expected);
        if (isSound || this.isExact) fields[name] = encoded;
      } catch (error) {
        throw errorIn(`Cannot save ${owner}.${name} of ${labelOf(this.world, entity)}`, error);
      }
    }
    return fields;
  }

  private warnOfValue(field: string, entity: Entity, value: unknown, expected: string): void {
    const problem = `${field} of ${labelOf(this.world, entity)} is ${describe(value)}, but must be ${expected}`;
    const outcome = this.isExact ? "The save holds it as it is" : "The scene is written without it";
    this.world.log.warn(`${problem}. ${outcome}. Look for what wrote it to the store.`);
  }

  private warnIfLost(field: string, target: Entity): void {
    if (!this.world.isAlive(target)) return;
    const problem = `${field} refers to an Unsaved entity, so it is saved as unset.`;
    this.world.log.warn(`${problem} Set it again on GameLoaded.`);
  }
}

/** A part goes with its owner: if that is unsaved, so is it. */
function isOwnedWithin(world: World, entity: Entity, entities: Set<Entity>): boolean {
  if (!isPart(world, entity)) return entities.has(entity);
  return entities.has(entity) && isOwnedWithin(world, world.store(Part).owner[entity], entities);
}

export function writeEntities(
  world: World,
  isExact: boolean,
): { assets: JsonObject; entities: JsonObject[]; written: Entity[] } {
  const candidates = new Set(savedEntities(world));
  const passing = isExact
    ? []
    : componentsIn(world).filter(({ options }) => options.isEntityInPlay);
  for (const part of passing.flatMap((type) => world.query(type))) {
    for (const entity of [part, ...getDescendants(world, part)]) candidates.delete(entity);
  }
  const written = [...candidates].filter((entity) => isOwnedWithin(world, entity, candidates));
  const tops = identify(
    world,
    written.filter((entity) => !isPart(world, entity)),
  );
  // Scripts run oldest entity first, and a load spawns in the save's order.
  if (isExact) tops.sort((a, b) => birthOf(world, a) - birthOf(world, b));
  const writer = new EntityWriter(world, written, isExact);
  const entities = tops.map((entity) => writer.entry(entity));
  return { assets: writer.assets.table(), entities, written };
}
