import { Pending } from "../../app/pending.ts";
import { Assets } from "../../assets/asset-cache.ts";
import { normalizePath } from "../../assets/asset-source.ts";
import type { Entity } from "../../ecs/entity.ts";
import { realWorldOf } from "../../ecs/inspection.ts";
import { errorIn } from "../../ecs/messages.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import { AssetNames } from "./asset-names.ts";
import type { Blueprint } from "./blueprint.ts";
import { compile } from "./compile.ts";
import { giveId } from "./components.ts";
import { checkSize } from "./limits.ts";
import { FORMAT_VERSION, GameMigrations } from "./migrations.ts";
import type { JsonObject } from "./place.ts";
import { readDocument } from "./read-document.ts";
import { freeCopy, membersOf, SceneLoads, SceneMember } from "./scene-members.ts";
import { fillEntities } from "./spawn-blueprint.ts";
import { writeEntities } from "./write-entities.ts";
import { writeJson } from "./write-json.ts";

/** What `loadScene` added to the world. */
export interface LoadedScene {
  /** By id, in the file's order. */
  readonly entities: ReadonlyMap<string, Entity>;
  /** Destroys those that are left, and those that a save has brought back. */
  unload(): void;
}

/** Makes `app.ready()` wait for `work`. A failure is for whoever asked. */
export function tracked<Result>(world: World, work: Promise<Result>): Promise<Result> {
  world.resource(Pending).track(work.catch(() => {}));
  return work;
}

/** Spawns a blueprint's entities into `entities`. `prepare` is called before each. */
export function spawnBlueprint(
  world: World,
  blueprint: Blueprint,
  entities: Map<string, Entity>,
  prepare?: (id: string) => void,
): void {
  try {
    for (const { id } of blueprint.entities) {
      prepare?.(id);
      const entity = world.spawn();
      entities.set(id, entity);
      giveId(world, entity, id);
    }
    fillEntities(world, blueprint, entities);
  } finally {
    for (const src of blueprint.models) world.resource(Assets).release(src);
  }
  const { ids, spare } = world.resource(AssetNames);
  for (const [id, asset] of blueprint.assets) ids.set(asset, id);
  for (const asset of blueprint.spareAssets) spare.add(asset);
}

/** Undefined if the scene was unloaded meanwhile. */
async function compileIfWanted(world: World, src: string): Promise<Blueprint | undefined> {
  const assets = world.resource(Assets);
  const underWay = world.resource(SceneLoads).get(src) ?? new Set();
  const load = {};
  world.resource(SceneLoads).set(src, underWay.add(load));
  try {
    const document = await readDocument(world, await assets.readFile(src), "scene", src);
    const blueprint = await compile(world, document, src);
    if (underWay.has(load)) return blueprint;
    for (const model of blueprint.models) assets.release(model);
    return undefined;
  } finally {
    underWay.delete(load);
  }
}

async function openScene(world: World, src: string): Promise<LoadedScene> {
  const blueprint = await compileIfWanted(world, src);
  const entities = new Map<string, Entity>();
  if (!blueprint) return { entities, unload() {} };
  try {
    spawnBlueprint(world, blueprint, entities);
  } catch (error) {
    for (const entity of entities.values()) world.destroy(entity);
    throw error;
  }
  const copy = freeCopy(world, src);
  for (const entity of entities.values()) {
    if (world.isAlive(entity)) world.add(entity, SceneMember({ src, copy }));
  }
  const references = Array.from(entities.values(), (entity) => world.ref(entity));
  const unload = (): void => {
    for (const { entity } of references) world.destroy(entity);
    const members = world.store(SceneMember);
    for (const entity of membersOf(world, src)) {
      if (members.isRestored[entity] && members.copy[entity] === copy) world.destroy(entity);
    }
    for (const asset of blueprint.spareAssets) world.resource(AssetNames).spare.delete(asset);
  };
  return { entities, unload };
}

/** While a hot swap rehearses a plugin, the scenes that it loaded are not loaded again. */
export const SceneStaging = defineResource("SceneStaging", () => ({
  isRehearsal: false,
  latest: new Map<string, Promise<LoadedScene>>(),
}));

/** Adds a scene file's entities to the world, all at once, when what they need has loaded. */
export function loadScene(world: World, src: string): Promise<LoadedScene> {
  const path = normalizePath(src);
  const { isRehearsal, latest } = world.resource(SceneStaging);
  const loading =
    (isRehearsal && latest.get(path)) || tracked(world, openScene(realWorldOf(world), path));
  latest.set(path, loading);
  return loading;
}

/** The text of a document with these sections, less the empty ones. */
export function writeDocument(world: World, kind: "scene" | "save", sections: JsonObject): string {
  const { length: revision } = world.resource(GameMigrations).list;
  const filled = Object.entries(sections).filter(
    ([name, value]) =>
      name === "entities" || typeof value !== "object" || Object.keys(value ?? {}).length > 0,
  );
  const header = {
    format: `minamo-${kind}`,
    version: FORMAT_VERSION,
    ...(revision ? { revision } : {}),
  };
  const text = writeJson({ ...header, ...Object.fromEntries(filled) });
  try {
    checkSize(new TextEncoder().encode(text).length);
  } catch (error) {
    throw errorIn(`Cannot write the ${kind}`, error);
  }
  return text;
}

/** The world's entities as a scene file. Fields that hold their defaults are left out. */
export function serializeScene(world: World): string {
  const { assets, entities } = writeEntities(world, false);
  return writeDocument(world, "scene", { assets, entities });
}
