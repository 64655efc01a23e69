import type { App } from "../app/app.ts";
import { Systems } from "../app/systems.ts";
import { Assets } from "../assets/asset-cache.ts";
import { Material } from "../assets/material.ts";
import type { AnyComponent } from "../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { fileNameOf, readValues } from "../ecs/inspection.ts";
import { messageOf } from "../ecs/messages.ts";
import { GAME, isBuiltInName } from "../ecs/names.ts";
import { type Phase, phaseOf, type System } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import type { Blueprint } from "../scene/files/blueprint.ts";
import { compile } from "../scene/files/compile.ts";
import { followKeys, giveId, Kept, PrefabLink, pathOf } from "../scene/files/components.ts";
import { encodeField } from "../scene/files/fields.ts";
import type { SceneDocument } from "../scene/files/migrations.ts";
import type { JsonObject } from "../scene/files/place.ts";
import { baselineOf, fillEntities } from "../scene/files/spawn-blueprint.ts";
import { assetEntry } from "../scene/files/write-assets.ts";
import { savedComponents } from "../scene/files/write-entities.ts";
import { isPart, PartList, partsOf } from "../scene/parts.ts";
import { getChildren, Parent } from "../transform/hierarchy.ts";
import { Transform } from "../transform/transform.ts";
import { listenToLog, MirrorReports, type Report, scenePathOf } from "./mirror-reports.ts";
import { MirroredAssets } from "./mirrored-assets.ts";

type Entry = SceneDocument["entities"][number];

/** They would change what is being edited, or be heard. */
const ACTING_PLUGINS = [
  "minamo:scripts",
  "minamo:physics",
  "minamo:audio",
  "minamo:orbit-cameras",
  "minamo:fly-cameras",
  "minamo:follow-cameras",
  "minamo:first-person-cameras",
];
const STEP_PHASES: readonly Phase[] = ["preUpdate", "update", "postUpdate", "stepEnd"];

/** A plugin from elsewhere may show its components, but not simulate them. */
function mayRun(system: System, owner: string): boolean {
  if (ACTING_PLUGINS.includes(owner)) return false;
  return owner === GAME || isBuiltInName(owner) || !STEP_PHASES.includes(phaseOf(system));
}

/**
 * Keeps a world like a scene document that is being edited, with its scripts and cameras at rest.
 * Documents must be immutable: an entity or asset whose entry is the same object is left alone.
 * A path is an id, or an id and the keys of a part joined by "/".
 */
export class SceneMirror {
  readonly world: World;
  private readonly assets: MirroredAssets;
  private readonly entities = new Map<string, Entity>();
  private readonly entries = new Map<string, Entry>();
  private readonly faults = new Map<string, string>();
  private log: MirrorReports | undefined;
  private queue = Promise.resolve();

  constructor(
    app: App,
    private readonly file: string,
  ) {
    this.world = app.world;
    this.assets = new MirroredAssets(app.world);
    app.withhold(...ACTING_PLUGINS.filter((name) => !app.plugins.includes(name)));
    app.world.resource(Systems).filter(mayRun);
  }

  /** What is faulty in the document. Such an entity is left bare, and the rest are shown. */
  get problems(): { path?: string; message: string }[] {
    return [
      ...Array.from(this.assets.problems.values(), (message) => ({ message })),
      ...Array.from(this.faults, ([path, message]) => ({ path, message })),
    ];
  }

  /**
   * What the world has logged, and still holds: a clip that the model lacks, a missing file. It
   * is empty until `watchLog`. After a sync, it is whole once a frame has been drawn.
   */
  get reports(): Report[] {
    return this.log?.all ?? [];
  }

  /** From now on each sync empties the world's log, and makes afresh the entities that it names. */
  watchLog(): void {
    if (this.log) return;
    const log = new MirrorReports(this.world, this.file);
    listenToLog(this.world, (level, message) => log.hear(level, message));
    this.log = log;
  }

  sync(document: SceneDocument): Promise<void> {
    const synced = this.queue.then(() => this.apply(document));
    this.queue = synced.catch(() => {});
    return synced;
  }

  /** `NO_ENTITY` if there is none. */
  entityOf(path: string): Entity {
    const [id, ...keys] = path.split("/");
    return followKeys(this.world, this.entities.get(id) ?? NO_ENTITY, keys);
  }

  /** Undefined for an entity that is not the document's. */
  pathOf(entity: Entity): string | undefined {
    return scenePathOf(this.world, entity);
  }

  /** The paths of the model's nodes and the prefab's entities that hang directly from `path`. */
  partsUnder(path: string): string[] {
    const entity = this.entityOf(path);
    const children = entity ? getChildren(this.world, entity) : [];
    return children.flatMap((child) =>
      isPart(this.world, child) ? pathOf(this.world, child) : [],
    );
  }

  /** The entity's components with every field, as a file spells them. An unlisted asset is "". */
  componentsOf(path: string): Record<string, JsonObject> {
    const entity = this.entityOf(path);
    const namer = {
      pathOf: (other: Entity) => this.pathOf(other) ?? null,
      idOf: (asset: object) => this.assets.ids.get(asset) ?? "",
    };
    const components = this.componentsHeld(entity).map((component) => {
      const values = readValues(this.world, entity, component);
      const fields = Object.entries(component.schema).map(([name, field]) => [
        name,
        encodeField(field, values[name], namer),
      ]);
      return [fileNameOf(component), Object.fromEntries(fields)];
    });
    return Object.fromEntries(components);
  }

  /** Whether the entity has the component from its prefab or model, so that only null removes it. */
  inherits(path: string, component: string): boolean {
    const baseline = baselineOf(this.world, this.entityOf(path)) ?? [];
    return Boolean(baseline.findLast(({ type }) => fileNameOf(type) === component)?.values);
  }

  /** An entry for a copy of a material, such as a model's. `add` lists a texture and gives its id. */
  copyMaterial(material: Material, add: (entry: JsonObject) => string): JsonObject {
    const idOf = (texture: object): string =>
      this.assets.ids.get(texture) ?? add(assetEntry(this.world, texture, idOf));
    return assetEntry(this.world, new Material(material.values), idOf);
  }

  private componentsHeld(entity: Entity): AnyComponent[] {
    return savedComponents(this.world).filter((component) => this.world.has(entity, component));
  }

  private async apply(document: SceneDocument): Promise<void> {
    const { world, entities, entries } = this;
    const suspects = this.log?.beginEdit(document);
    const isSuspect = (id: string): boolean => this.faults.has(id) || Boolean(suspects?.has(id));
    const retriesAll = await this.assets.sync(document.assets);
    const stale = new Set(
      document.entities.filter(
        (entry) => retriesAll || entries.get(entry.id) !== entry || isSuspect(entry.id),
      ),
    );
    const ids = new Set(document.entities.map(({ id }) => id));
    // What hangs from a part would die with it.
    for (const entry of document.entities) {
      if (entry.parent?.includes("/")) stale.add(entry);
    }
    const blueprints = await this.compile([...stale], ids);

    // From here on nothing waits, so no frame shows a half-made scene.
    const kept = [...stale].flatMap(({ id }) => entities.get(id) ?? []);
    for (const entity of kept) world.remove(entity, Parent);
    for (const entity of kept) this.strip(entity);
    for (const [id, entity] of entities) {
      if (ids.has(id)) continue;
      world.destroy(entity);
      for (const table of [entities, entries, this.faults]) table.delete(id);
    }
    for (const entry of stale) {
      entries.set(entry.id, entry);
      if (world.isAlive(entities.get(entry.id) ?? NO_ENTITY)) continue;
      entities.set(entry.id, world.spawn());
      giveId(world, entities.get(entry.id) as Entity, entry.id);
    }
    for (const blueprint of blueprints) {
      if (this.log) this.log.listed = blueprint.entities;
      this.fill(blueprint);
    }
  }

  /** One blueprint for all; or, if that fails, one for each entity that is sound. */
  private async compile(entries: Entry[], ids: Set<string>): Promise<Blueprint[]> {
    if (this.log) this.log.listed = entries;
    try {
      const options = { elsewhere: { ids, assetOf: this.assets.assetOf } };
      const blueprint = await compile(this.world, { entities: entries }, this.file, options);
      for (const { id } of entries) this.faults.delete(id);
      return [blueprint];
    } catch (error) {
      if (entries.length === 1) {
        this.faults.set(entries[0].id, withoutIndex(error));
        return [];
      }
      const half = entries.length >> 1;
      const first = await this.compile(entries.slice(0, half), ids);
      return [...first, ...(await this.compile(entries.slice(half), ids))];
    }
  }

  private fill(blueprint: Blueprint): void {
    try {
      fillEntities(this.world, blueprint, this.entities);
    } catch (error) {
      const [first, second] = blueprint.entities;
      if (!second) this.faults.set(first.id, withoutIndex(error));
      for (const plan of second ? blueprint.entities : []) {
        this.strip(this.entities.get(plan.id) as Entity);
        this.fill({ ...blueprint, entities: [plan], models: [] });
      }
    } finally {
      for (const src of blueprint.models) this.world.resource(Assets).release(src);
    }
  }

  /** Leaves the entity as if just spawned, but with its children. */
  private strip(entity: Entity): void {
    const { world } = this;
    for (const part of [...(partsOf(world, entity)?.values() ?? [])]) world.destroy(part.entity);
    for (const component of [...this.componentsHeld(entity), PartList, PrefabLink, Kept]) {
      if (component !== Transform) world.remove(entity, component);
    }
    if (getChildren(world, entity).length === 0) world.remove(entity, Transform);
    else world.set(entity, Transform, Transform.defaults);
  }
}

/** An entry's index among those that changed would mean nothing to the reader. */
const withoutIndex = (error: unknown): string =>
  messageOf(error).replace(/^.*?entities\[\d+\]\.?/, "");
