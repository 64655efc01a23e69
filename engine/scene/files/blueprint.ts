import type { AnyComponent, ParsedValues } from "../../ecs/component.ts";
import type { JsonObject, Place } from "./place.ts";

export interface ComponentPlan {
  readonly type: AnyComponent;
  /** Null removes it. Entity fields hold a `Link`. */
  readonly values: ParsedValues | null;
  readonly place: Place;
}

/** What a file says of one entity or part. */
export interface Changes {
  readonly components: readonly ComponentPlan[];
  readonly kept?: { components: JsonObject; fields: Record<string, JsonObject> };
}

export interface Override {
  readonly path: string;
  /** Null destroys the part. */
  readonly changes: Changes | null;
  readonly raw: unknown;
  readonly place: Place;
}

export interface EntityPlan extends Changes {
  readonly id: string;
  readonly isRoot: boolean;
  readonly prefab?: Blueprint;
  readonly overrides: readonly Override[];
}

/** A checked file, with everything that it needs loaded, so that spawning it takes no waiting. */
export interface Blueprint {
  readonly src: string;
  readonly entities: readonly EntityPlan[];
  /** With those of its prefabs, but not its models' nodes. */
  readonly entityCount: number;
  /** By id. */
  readonly assets: ReadonlyMap<string, object>;
  readonly spareAssets: readonly object[];
  /** The files of its Models, which are held in the cache. */
  readonly models: readonly string[];
}
