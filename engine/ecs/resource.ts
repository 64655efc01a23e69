import { declare } from "./definitions.ts";
import { Declarations } from "./names.ts";
import type { AnyPlugin } from "./plugins.ts";
import { warnOfUnknown } from "./unknown-options.ts";
import type { World } from "./world.ts";

export interface ResourceOptions {
  /** Saved games hold its value, which must be a plain object or list. */
  readonly saved?: boolean;
  /** The named plugin that serves it, which is set up when a world first asks for the resource. */
  plugin?: AnyPlugin;
}

/** State of which each world has exactly one. */
export interface Resource<Value> {
  readonly id: number;
  readonly name: string;
  readonly saved?: boolean;
  /** It is the engine's, so a game's saved resource may have the same name. */
  readonly isBuiltIn?: boolean;
  readonly options: ResourceOptions;
  create(world: World): Value;
}

let nextResourceId = 0;

export const savedResources = new Declarations<Resource<unknown>>();

function createResource<Value>(
  name: string,
  create: (world: World) => Value,
  options: ResourceOptions,
  isBuiltIn: boolean,
): Resource<Value> {
  warnOfUnknown(`The resource ${name}`, options, ["saved", "plugin"]);
  const { saved = false } = options;
  const parts = { id: nextResourceId++, name, create, saved, isBuiltIn, options: { ...options } };
  const resource = declare("resource", name, parts);
  if (saved) savedResources.add(resource);
  return resource;
}

/** Declares a resource. A world creates its value the first time it is asked for. */
export function defineResource<Value>(
  name: string,
  create: (world: World) => Value,
  options: ResourceOptions = {},
): Resource<Value> {
  return createResource(name, create, options, false);
}

/** A resource of the engine's that saved games hold. */
export function defineBuiltInSavedResource<Value>(
  name: string,
  create: (world: World) => Value,
): Resource<Value> {
  return createResource(name, create, { saved: true }, true);
}
