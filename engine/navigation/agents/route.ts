import type { Vec3 } from "../../math/types.ts";
import { gapBetween } from "../geometry.ts";
import type { Crossing, Spot } from "../mesh/searcher.ts";
import type { TiledMesh } from "../mesh/tiled-mesh.ts";
import { LONGEST_CORRIDOR } from "../private-fields.ts";

/** An agent's way to a goal, as far as it can walk it in one go. There it plans again. */
export interface Route {
  readonly goal: Vec3;
  readonly isComplete: boolean;
  /** Where the whole way ends, and how far that is from the goal. */
  readonly finish: Vec3;
  readonly shortfall: number;
  /** This stretch, and where it ends. */
  readonly polygons: Uint32Array;
  readonly end: Vec3;
  readonly isLastStretch: boolean;
  /** The link at which this stretch ends, if any. */
  readonly crossing: Crossing | undefined;
  readonly meshVersion: number;
  /** A measure of the time that finding it took, which is the same on every machine. */
  readonly effort: number;
}

/** Any search takes some effort, and more for each polygon that it looks at. */
const LEAST_EFFORT = 8;
const EFFORT_OF_A_LOOK = 0.1;

export function planRoute(
  { searcher, version, polygonCount }: TiledMesh,
  from: Spot,
  goal: Vec3,
  stopDistance: number,
  hasLinks: boolean,
): Route {
  const { polygons: all, end: finish, isComplete } = searcher.findWay(from, goal, stopDistance);
  const near = all.subarray(0, LONGEST_CORRIDOR);
  const linkAt = hasLinks ? near.findIndex((ref) => searcher.isLink(ref)) : -1;
  const crossing = linkAt > 0 ? searcher.crossing(all[linkAt - 1], all[linkAt]) : undefined;
  const polygons = crossing ? near.subarray(0, linkAt) : near;
  const isLastStretch = polygons.length === all.length;
  const last = polygons[polygons.length - 1];
  // A search fans out as it goes, and one that fails has looked everywhere that it could.
  const looks = isComplete ? Math.min(polygonCount, all.length ** 2) : polygonCount;
  return {
    goal,
    isComplete,
    finish,
    polygons,
    isLastStretch,
    crossing,
    shortfall: gapBetween(finish, [goal[0], finish[1], goal[2]]),
    end: isLastStretch ? finish : searcher.closestIn(last, crossing?.start ?? finish),
    meshVersion: version,
    effort: LEAST_EFFORT + all.length + looks * EFFORT_OF_A_LOOK,
  };
}
