// A whole running game as text, and back.

import { GameClock } from "../../app/clock.ts";
import type { Entity } from "../../ecs/entity.ts";
import { clearEvents, realWorldOf, reserveSlots } from "../../ecs/inspection.ts";
import type { World } from "../../ecs/world.ts";
import { Scripts } from "../../script/runner.ts";
import { AssetNames } from "../files/asset-names.ts";
import type { Blueprint } from "../files/blueprint.ts";
import { compile } from "../files/compile.ts";
import { pathOf, Unsaved } from "../files/components.ts";
import { type JsonObject, Place } from "../files/place.ts";
import { readDocument } from "../files/read-document.ts";
import { SceneMember } from "../files/scene-members.ts";
import { SceneStaging, spawnBlueprint, tracked, writeDocument } from "../files/scenes.ts";
import { assetsOf, savedEntities, writeEntities } from "../files/write-entities.ts";
import { PartSlots } from "../parts.ts";
import { GameLoaded, LoadListeners } from "./game-loaded.ts";
import { readResources, writeResources } from "./saved-resources.ts";
import { holdLinksTo } from "./surviving-links.ts";

interface EntityState {
  readonly slot: Entity;
  /** The scripts whose `start` has run. */
  readonly started: readonly unknown[];
  /** The file that `loadScene` read it from, if any, and which load of that file. */
  readonly scene: string;
  readonly copy: number;
}

function stateOf(world: World, entity: Entity): JsonObject {
  const instances = world.resource(Scripts).instancesOn(entity);
  for (const { tasks, group } of instances) {
    if (!tasks.some(({ origin, isDone }) => origin === "start" && !isDone)) continue;
    const problem = `The timers and coroutines that ${group.script.name} began in start are not saved.`;
    world.log.warn(`${problem} Begin them in run, which runs again after a load.`);
  }
  const started = instances.flatMap(({ hasStarted, group }) =>
    hasStarted ? [group.script.name] : [],
  );
  const { src, copy } = world.store(SceneMember);
  const state: JsonObject = { slot: entity };
  if (started.length > 0) state.started = started.sort();
  if (world.has(entity, SceneMember)) state.scene = src[entity];
  if (world.has(entity, SceneMember) && copy[entity] > 0) state.copy = copy[entity];
  return state;
}

/** Every entity, the saved resources, the time and the state of `world.random`. */
export function serializeGame(world: World): string {
  const resources = writeResources(world);
  const { assets, entities, written } = writeEntities(world, true);
  const state = Object.fromEntries(
    written.map((entity) => [pathOf(world, entity), stateOf(world, entity)]),
  );
  const moment = { step: world.time.stepCount, random: world.random.state };
  return writeDocument(world, "save", { ...moment, resources, assets, entities, state });
}

function readStates(raw: unknown, table: Place): Map<string, EntityState> {
  const entries = Object.entries(table.object(raw ?? {})).map(
    ([path, each]): [string, EntityState] => {
      const place = table.at(path);
      const given = place.object(each, ["slot", "started", "scene", "copy"]);
      const state = {
        slot: place.at("slot").count(given.slot),
        started: place.at("started").list(given.started ?? []),
        scene: given.scene === undefined ? "" : place.at("scene").text(given.scene),
        copy: place.at("copy").count(given.copy ?? 0),
      };
      return [path, state];
    },
  );
  return new Map(entries);
}

/** With those of the save that have since been put under an `Unsaved` entity, or they would double. */
function replacedEntities(world: World, states: Map<string, EntityState>): Set<Entity> {
  const replaced = new Set(savedEntities(world));
  for (const [path, { slot }] of states) {
    const isStill = world.isAlive(slot) && pathOf(world, slot) === path;
    if (isStill && !world.has(slot, Unsaved)) replaced.add(slot);
  }
  return replaced;
}

function clearWorld(world: World, replaced: ReadonlySet<Entity>): void {
  const scripts = world.resource(Scripts);
  scripts.isClearing = true;
  try {
    for (const entity of replaced) world.destroy(entity);
    // Whatever remove hooks have just spawned.
    for (const entity of savedEntities(world)) world.destroy(entity);
  } finally {
    scripts.isClearing = false;
  }
  clearEvents(world);
  world.resource(AssetNames).spare.clear();
}

/** Entities get their old numbers back, so that those which the game keeps in variables hold. */
function respawn(world: World, blueprint: Blueprint, states: Map<string, EntityState>): void {
  const slots = Array.from(states.values(), ({ slot }) => slot);
  const reserved = reserveSlots(world, slots.filter(Boolean));
  const prepare = (path: string): void => reserved.offer(states.get(path)?.slot ?? 0);
  const partSlots = world.resource(PartSlots);
  partSlots.prepare = (owner, key) => prepare(`${pathOf(world, owner)}/${key}`);
  const entities = new Map<string, Entity>();
  try {
    spawnBlueprint(world, blueprint, entities, prepare);
  } finally {
    partSlots.prepare = undefined;
    reserved.release();
  }
  for (const [id, entity] of entities) {
    const { scene: src, copy } = states.get(id) ?? {};
    if (src && world.isAlive(entity))
      world.add(entity, SceneMember({ src, copy, isRestored: true }));
  }
  for (const instance of world.resource(Scripts).waking) {
    const started = states.get(pathOf(world, instance.entity))?.started;
    instance.hasStarted ||=
      !instance.isGone && Boolean(started?.includes(instance.group.script.name));
  }
}

function liveAssets(world: World): Map<string, object> {
  const { ids } = world.resource(AssetNames);
  const assets = [...assetsOf(world, savedEntities(world))].filter((asset) => ids.has(asset));
  return new Map(assets.map((asset) => [ids.get(asset) as string, asset]));
}

async function restore(world: World, content: string | Uint8Array, name: string): Promise<void> {
  const document = await readDocument(world, content, "save", name);
  const file = new Place(name);
  const step = file.at("step").count(document.step);
  if (!Number.isInteger(document.random))
    file.at("random").expect("a whole number", document.random);
  const states = readStates(document.state, file.at("state"));
  const table = file.at("resources").object(document.resources ?? {});
  const blueprint = await compile(world, document, name, { liveAssets: liveAssets(world) });
  const putResources = readResources(world, table, file.at("resources"));
  const survivors = world.entityCount - savedEntities(world).length;
  if (survivors + Math.max(states.size, blueprint.entityCount) > world.capacity) {
    file.fail(`it does not fit in the world's "capacity" of ${world.capacity}.`);
  }

  for (const listener of world.extensions(LoadListeners)) listener(world);
  const replaced = replacedEntities(world, states);
  const mendLinks = holdLinksTo(world, replaced);
  clearWorld(world, replaced);
  respawn(world, blueprint, states);
  mendLinks();
  putResources();
  const { time, random } = world;
  time.stepCount = step;
  time.elapsed = step * time.fixedStep;
  world.resource(GameClock).debt = 0;
  random.state = document.random as number;
  world.emit(GameLoaded);
}

/** Replaces the game with a saved one, between frames. A faulty save leaves the game as it was. */
export function restoreGame(
  world: World,
  content: string | Uint8Array,
  name = "The save",
): Promise<void> {
  if (world.resource(SceneStaging).isRehearsal) return Promise.resolve();
  return tracked(world, restore(realWorldOf(world), content, name));
}
