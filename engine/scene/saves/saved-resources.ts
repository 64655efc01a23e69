import { defineExtension } from "../../ecs/extension.ts";
import { resourcesIn } from "../../ecs/inspection.ts";
import { errorIn } from "../../ecs/messages.ts";
import { fullNameOf } from "../../ecs/names.ts";
import { defineResource, type Resource, savedResources } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import { type JsonObject, type Place, put } from "../files/place.ts";
import { decodeData, encodeData, isPlain } from "../files/plain-data.ts";

/** Those of the latest loaded save that this game does not have. They are written back. */
const KeptResources = defineResource("KeptResources", () => ({ byName: {} as JsonObject }));

/** Each sees its resource's content before a load changes anything. It may fill it in, or throw. */
export const ResourceChecks = defineExtension<{
  resource: Resource<unknown>;
  check(content: unknown): void;
}>("ResourceChecks");

const inUse = (world: World): Resource<unknown>[] =>
  resourcesIn(world).filter(({ saved }) => saved);

const isRefillable = (value: unknown): boolean =>
  isPlain(value) || Array.isArray(value) || value instanceof Map || value instanceof Set;

export function writeResources(world: World): JsonObject {
  const entries = new Map(Object.entries(world.resource(KeptResources).byName));
  const names = new Set<string>();
  for (const resource of inUse(world)) {
    try {
      const name = savedResources.nameOf(resource);
      if (names.has(name)) throw new Error("two saved resources have that name.");
      names.add(name);
      const value = world.resource(resource);
      if (!isRefillable(value))
        throw new Error("it must be a plain object, a list, a Map or a Set.");
      entries.set(name, encodeData(value));
    } catch (error) {
      throw errorIn(`Cannot save the resource ${resource.name}`, error);
    }
  }
  return Object.fromEntries([...entries].sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** In place, so that code which holds the value sees the change. */
export function refill(value: unknown, content: unknown): void {
  if (Array.isArray(value))
    Object.assign(value, content, { length: (content as unknown[]).length });
  else if (value instanceof Map) {
    value.clear();
    for (const [key, each] of content as Map<unknown, unknown>) value.set(key, each);
  } else if (value instanceof Set) {
    value.clear();
    for (const each of content as Set<unknown>) value.add(each);
  } else if (isPlain(value)) {
    for (const key of Object.keys(value)) delete value[key];
    for (const [key, each] of Object.entries(content as JsonObject)) put(value, key, each);
  }
}

/** Checks a save's resources, and returns the call that puts them in the world. */
export function readResources(world: World, table: JsonObject, place: Place): () => void {
  const contents = new Map(inUse(world).map((resource) => [resource, resource.create(world)]));
  const kept: JsonObject = {};
  for (const [name, raw] of Object.entries(table)) {
    const own = inUse(world).find((each) => fullNameOf(each) === name);
    const resource = savedResources.find(name, undefined, own);
    if (!resource) {
      world.log.warn(
        `${place.at(name)}: this game has no such saved resource. It is kept, but does nothing.`,
      );
      put(kept, name, raw);
      continue;
    }
    const initial = resource.create(world) as object;
    const content = decodeData(raw, place.at(name)) as object;
    const isAlike = isPlain(initial)
      ? isPlain(content)
      : content?.constructor === initial.constructor;
    if (!isAlike) place.at(name).expect(`of the kind ${initial.constructor.name}`, raw);
    // What the game has added since the save was made starts as it would in a new game.
    contents.set(resource, isPlain(initial) ? { ...initial, ...content } : content);
  }
  for (const { resource, check } of world.extensions(ResourceChecks)) {
    place.at(resource.name).guard(() => check(contents.get(resource)));
  }
  return () => {
    for (const [resource, content] of contents) refill(world.resource(resource), content);
    world.resource(KeptResources).byName = kept;
  };
}
