import { declare } from "./definitions.ts";
import { warnOfUnknown } from "./unknown-options.ts";
import type { World } from "./world.ts";

export interface ResourceOptions {
  /** Saved games hold its value, which must be a plain object or list. */
  readonly saved?: boolean;
}

/** State of which each world has exactly one. */
export interface Resource<Value> extends ResourceOptions {
  readonly id: number;
  readonly name: string;
  create(world: World): Value;
}

let nextResourceId = 0;

/** The latest saved resource of each name, so that a save can name one that is not yet in use. */
export const savedResources = new Map<string, Resource<unknown>>();

/** Declares a resource. A world creates its value the first time it is asked for. */
export function defineResource<Value>(
  name: string,
  create: (world: World) => Value,
  options: ResourceOptions = {},
): Resource<Value> {
  warnOfUnknown(`The resource ${name}`, options, ["saved"]);
  const { saved = false } = options;
  const resource = declare("resource", name, { id: nextResourceId++, name, create, saved });
  if (saved) savedResources.set(name, resource);
  return resource;
}
