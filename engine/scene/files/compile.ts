// From a document to a blueprint.

import { componentFor, isLeftOut, prepareComponents } from "../../app/catalog.ts";
import { Assets } from "../../assets/asset-cache.ts";
import { normalizePath } from "../../assets/asset-source.ts";
import { type AnyComponent, declaredComponents } from "../../ecs/component.ts";
import { NO_ENTITY } from "../../ecs/entity.ts";
import { messageOf, quoteAll } from "../../ecs/messages.ts";
import { fullNameOf, isBuiltInName } from "../../ecs/names.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import { Parent } from "../../transform/hierarchy.ts";
import { Model } from "../model.ts";
import type { Blueprint, Changes, ComponentPlan, EntityPlan, Override } from "./blueprint.ts";
import { type AssetFinder, decodeField, holdsNaN, Link } from "./fields.ts";
import { DEEPEST_PREFAB } from "./limits.ts";
import { type JsonObject, Place, put } from "./place.ts";
import { AssetReader } from "./read-assets.ts";
import { readDocument } from "./read-document.ts";

const ENTITY_KEYS = ["id", "parent", "prefab", "components", "overrides"];

const Prefabs = defineResource("Prefabs", () => new Map<string, Blueprint>());

export interface CompileOptions {
  /** The prefab files that are being compiled around this one. */
  readonly within?: readonly string[];
  /** By id, for a save: the assets that the world has now. */
  readonly liveAssets?: Map<string, object>;
  /** For a piece of a document: the ids of all its entities, and its assets. */
  readonly elsewhere?: { readonly ids: ReadonlySet<string>; readonly assetOf: AssetFinder };
}

class Compiler {
  private readonly models = new Set<string>();
  private readonly links: Link[] = [];
  private readonly unknown = new Set<string>();
  private readonly keptTexts: string[] = [];
  private readonly assets: AssetReader;
  private readonly file: Place;

  constructor(
    private readonly world: World,
    private readonly document: JsonObject,
    private readonly src: string,
    private readonly options: CompileOptions,
  ) {
    this.file = new Place(src);
    const place = this.file.at("assets");
    this.assets = new AssetReader(
      world,
      place.object(document.assets ?? {}),
      place,
      options.liveAssets,
    );
    this.assets.elsewhere = options.elsewhere?.assetOf;
  }

  async compile(): Promise<Blueprint> {
    await prepareComponents(this.world, componentTables(this.document.entities));
    await this.assets.load();
    const list = this.file.at("entities");
    const entities: EntityPlan[] = [];
    for (const [index, raw] of list.list(this.document.entities).entries()) {
      const place = list.at(index);
      const entry = place.object(raw, ENTITY_KEYS);
      const prefab =
        entry.prefab === undefined
          ? undefined
          : await this.prefab(entry.prefab, place.at("prefab"));
      entities.push(this.entity(entry, place, prefab));
    }
    const inPiece = ({ path }: Link): boolean =>
      !this.options.elsewhere?.ids.has(path.split("/")[0]);
    checkIds(entities, this.links.filter(inPiece), list);
    const entityCount = entities.reduce((sum, { prefab }) => sum + (prefab?.entityCount ?? 1), 0);
    if (entityCount > this.world.capacity) {
      list.fail(`there are ${entityCount}, and the world's "capacity" is ${this.world.capacity}.`);
    }

    // A model that fails is reported by its entity, and the rest of the file still opens.
    const cache = this.world.resource(Assets);
    const holding = Array.from(this.models, (src) =>
      cache.loadModel(src).then(
        () => [src],
        () => [],
      ),
    );
    const models = (await Promise.all(holding)).flat();
    const { made, used } = this.assets;
    const kept = this.keptTexts.join();
    const spareAssets = [...made].flatMap(([id, asset]) =>
      !used.has(id) || kept.includes(JSON.stringify(id)) ? [asset] : [],
    );
    return { src: this.src, entities, entityCount, assets: made, spareAssets, models };
  }

  private async prefab(raw: unknown, place: Place): Promise<Blueprint> {
    const within = [...(this.options.within ?? []), this.src];
    const src = normalizePath(place.text(raw));
    if (within.includes(src)) place.fail(`it contains itself: ${[...within, src].join(" → ")}.`);
    if (within.length > DEEPEST_PREFAB)
      place.fail(`prefabs are nested over ${DEEPEST_PREFAB} deep.`);
    return compilePrefab(this.world, src, within).catch((error) =>
      place.fail(messageOf(error), error),
    );
  }

  private entity(entry: JsonObject, place: Place, prefab: Blueprint | undefined): EntityPlan {
    const id = place.at("id").text(entry.id);
    if (/^#|\//.test(id)) place.at("id").fail('may not hold "/" or begin with "#".');
    const { components, kept } = this.changes(entry.components ?? {}, place.at("components"));
    const parent = entry.parent == null ? [] : [this.parent(entry.parent, place.at("parent"))];
    const all = [...parent, ...components];
    const table = place.at("overrides");
    const overrides = Object.entries(table.object(entry.overrides ?? {})).map(
      ([path, raw]): Override => ({
        path,
        raw,
        place: table.at(path),
        changes: raw === null ? null : this.changes(raw, table.at(path)),
      }),
    );
    return { id, isRoot: !parentLink(all), prefab, components: all, kept, overrides };
  }

  private parent(raw: unknown, place: Place): ComponentPlan {
    const entity = new Link(place.text(raw), place);
    this.links.push(entity);
    return { type: Parent, values: { entity }, place };
  }

  private changes(raw: unknown, table: Place): Changes {
    const components: ComponentPlan[] = [];
    const kept = { components: {}, fields: {} };
    for (const [name, values] of Object.entries(table.object(raw))) {
      const place = table.at(name);
      const type = componentFor(this.world, name, values);
      if (!type || type.options.derived) {
        if (isLeftOut(this.world, name)) this.unknown.add(name);
        this.keep(name, values, `${place}: this game has no component "${name}"${likeness(name)}`);
        put(kept.components, name, values);
      } else if (values === null) components.push({ type, values, place });
      else components.push(this.component(type, place.object(values), place, kept.fields));
    }
    const isEmpty = Object.values(kept).every((each) => Object.keys(each).length === 0);
    return { components, kept: isEmpty ? undefined : kept };
  }

  private component(
    type: AnyComponent,
    raw: JsonObject,
    place: Place,
    keptFields: JsonObject,
  ): ComponentPlan {
    const values: JsonObject = {};
    const checkable: JsonObject = {};
    const context = {
      assetOf: this.assets.assetOf,
      isExact: this.document.format === "minamo-save",
    };
    for (const [name, each] of Object.entries(raw)) {
      if (!Object.hasOwn(type.schema, name)) {
        const fields = quoteAll(Object.keys(type.schema));
        this.keep(
          `${type.name}.${name}`,
          each,
          `${place.at(name)}: ${type.name} has only the fields ${fields}`,
        );
        keptFields[fullNameOf(type)] ??= {};
        put(keptFields[fullNameOf(type)] as JsonObject, name, each);
        continue;
      }
      const value = decodeField(type.schema[name], each, place.at(name), context);
      values[name] = value;
      if (holdsNaN(type.schema[name], value)) {
        this.world.log.warn(
          `${place.at(name)}: it was NaN when the game was saved, and is so again.`,
        );
      }
      if (value instanceof Link) this.links.push(value);
      else checkable[name] = value;
    }
    place.guard(() => type.options.check?.(this.world, NO_ENTITY, checkable));
    if (type === Model && values.src) this.models.add(values.src as string);
    return { type, values, place };
  }

  /** Warns once for each name in a file. */
  private keep(name: string, raw: unknown, problem: string): void {
    this.keptTexts.push(JSON.stringify(raw));
    if (!this.unknown.has(name)) this.world.log.warn(`${problem}. It is kept, but does nothing.`);
    this.unknown.add(name);
  }
}

/** Of entries that have not been checked yet. */
function componentTables(entries: unknown): unknown[] {
  return (Array.isArray(entries) ? entries : []).flatMap((entry) => [
    entry?.components,
    ...Object.values(entry?.overrides ?? {}),
  ]);
}

/** For a name that lacks its plugin's prefix. */
function likeness(name: string): string {
  const isLike = (other: string): boolean => other.endsWith(`:${name}`) && !isBuiltInName(other);
  const like = [...declaredComponents.byFullName.keys()].find(isLike);
  return like ? `, though it has "${like}"` : "";
}

function parentLink(components: readonly ComponentPlan[]): Link | undefined {
  const link = components.findLast(({ type }) => type === Parent)?.values?.entity;
  return link instanceof Link ? link : undefined;
}

function checkIds(entities: readonly EntityPlan[], links: readonly Link[], list: Place): void {
  const byId = new Map<string, EntityPlan>();
  for (const [index, plan] of entities.entries()) {
    if (byId.has(plan.id)) list.at(index).at("id").fail(`another entity is also "${plan.id}".`);
    byId.set(plan.id, plan);
  }
  for (const { path, place } of links) {
    if (!byId.has(path.split("/")[0])) place.fail(`no entity has the id "${path.split("/")[0]}".`);
  }
  const walkOf = new Map<EntityPlan, EntityPlan>();
  for (const start of entities) {
    for (let plan: EntityPlan | undefined = start; plan && !walkOf.has(plan); ) {
      walkOf.set(plan, start);
      const link = parentLink(plan.components);
      plan = link && byId.get(link.path);
      if (plan && walkOf.get(plan) === start)
        link?.place.fail(`"${plan.id}" would be its own ancestor.`);
    }
  }
}

export function compile(
  world: World,
  document: JsonObject,
  src: string,
  options: CompileOptions = {},
): Promise<Blueprint> {
  return new Compiler(world, document, src, options).compile();
}

/** A prefab file is read once, and it and its models stay loaded. */
export async function compilePrefab(
  world: World,
  src: string,
  within: readonly string[] = [],
): Promise<Blueprint> {
  const prefabs = world.resource(Prefabs);
  if (!prefabs.has(src)) {
    const document = await readDocument(
      world,
      await world.resource(Assets).readFile(src),
      "scene",
      src,
    );
    const blueprint = await compile(world, document, src, { within });
    if (!prefabs.has(src)) prefabs.set(src, blueprint);
  }
  return prefabs.get(src) as Blueprint;
}
