// What the world remembers of the files that its entities came from.

import { defineBuiltInComponent } from "../../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import { asset, f64, json, text } from "../../ecs/field.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import { type Baseline, findPart, isPart, Part } from "../parts.ts";
import type { JsonObject } from "./place.ts";

/** Keeps the entity and its descendants out of scenes and saves. Loading a save leaves them be. */
export const Unsaved = defineBuiltInComponent("Unsaved");

/** The entity's id in files, and its place in their order. */
export const SceneId = defineBuiltInComponent(
  "SceneId",
  { value: text(), order: f64() },
  { derived: true },
);

/** The entity is an instance of a prefab file. */
export const PrefabLink = defineBuiltInComponent(
  "PrefabLink",
  { src: text(), baseline: asset<Baseline>(Array) },
  { derived: true },
);

/** What a file said of the entity that this game cannot use. It is written back as it was. */
export const Kept = defineBuiltInComponent(
  "Kept",
  {
    components: json<JsonObject>({}),
    /** By the component's full name. */
    fields: json<Record<string, JsonObject>>({}),
    /** Of parts that do not exist. */
    overrides: json<JsonObject>({}),
  },
  { derived: true },
);

const Order = defineResource("SceneOrder", () => ({ next: 0 }));

export function giveId(world: World, entity: Entity, value: string): void {
  world.add(entity, SceneId({ value, order: world.resource(Order).next++ }));
}

/** Ids joined by "/": the entity's own, or its owner's and its key. */
export function pathOf(world: World, entity: Entity): string {
  if (!isPart(world, entity)) return world.store(SceneId).value[entity];
  const { owner, key } = world.store(Part);
  return `${pathOf(world, owner[entity])}/${key[entity]}`;
}

export function followKeys(world: World, start: Entity, keys: readonly string[]): Entity {
  return keys.reduce((owner, key) => findPart(world, owner, key), start);
}

/** The entity with that id in a loaded scene, or `NO_ENTITY`. `"gate/knob"` is a prefab's part. */
export function findById(world: World, path: string): Entity {
  const [id, ...keys] = path.split("/");
  const { value } = world.store(SceneId);
  const owner = world
    .query(SceneId)
    .find((entity) => value[entity] === id && world.isAlive(entity));
  return followKeys(world, owner ?? NO_ENTITY, keys);
}
