import type { AnyComponent } from "./component.ts";

export interface Filter<Kind extends string> {
  readonly filter: Kind;
  readonly type: AnyComponent;
}

/** What `world.query` takes: a component that entities must have, or `without` one. */
export type QueryTerm = AnyComponent | Filter<"without">;
/** A system's query may also ask what is new since that system last ran. */
export type SystemQueryTerm = QueryTerm | Filter<"added" | "changed">;

/** A query term that leaves out entities with the component. */
export function without(type: AnyComponent): Filter<"without"> {
  return { filter: "without", type };
}

/** Entities that gained the component since the system last ran. */
export function added(type: AnyComponent): Filter<"added"> {
  return { filter: "added", type };
}

/**
 * Entities that gained the component, or whose values in it differ, since the system last ran.
 * Direct writes to its arrays count; the system's own writes do not.
 */
export function changed(type: AnyComponent): Filter<"changed"> {
  return { filter: "changed", type };
}
