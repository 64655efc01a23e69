import type { World } from "./world.ts";

/** State of which each world has exactly one. */
export interface Resource<Value> {
  readonly id: number;
  readonly name: string;
  create(world: World): Value;
}

let nextResourceId = 0;

/** Declares a resource. A world creates its value the first time it is asked for. */
export function defineResource<Value>(
  name: string,
  create: (world: World) => Value,
): Resource<Value> {
  return { id: nextResourceId++, name, create };
}
