import type { AnyComponent } from "./component.ts";
import type { Entity } from "./entity.ts";
import type { World } from "./world.ts";

export interface Filter<Kind extends string> {
  readonly filter: Kind;
  readonly type: AnyComponent;
}

/** It brings the code that watches, so that a game with no such term ships without it. */
export interface WatchFilter<Kind extends string = "added" | "changed"> extends Filter<Kind> {
  watch(world: World, plain: readonly QueryTerm[], filters: readonly WatchFilter[]): Selection;
}

/** What `world.query` takes: a component that entities must have, or `without` one. */
export type QueryTerm = AnyComponent | Filter<"without">;
/** A system's query may also ask what is new since that system last ran. */
export type SystemQueryTerm = QueryTerm | WatchFilter;

/** Gives one system its entities. */
export interface Selection {
  begin(): readonly Entity[];
  end?(): void;
  /** Takes over what the selection of the system's earlier version has seen. */
  follow?(earlier: Selection): void;
}

/** A world's change detection, as far as the schedule needs to know. */
export interface Watching {
  /** Other code is about to run: the system of `next`, or anything at all without it. */
  makeWayFor(next?: Selection): void;
}

/** A query term that leaves out entities with the component. */
export function without(type: AnyComponent): Filter<"without"> {
  return { filter: "without", type };
}
