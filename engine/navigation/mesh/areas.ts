// What Detour knows of a polygon: its flags say what it is, and its area what it costs.
import { clamp } from "../../math/scalar.ts";
import type { Recast } from "../recast.ts";

export const PLAIN = 1;
export const COSTLY = 2;
export const LINK = 4;

export const BLOCKED_AREA = 0;
export const PLAIN_AREA = 63;
/** Each of the areas between those costs this much more than the one before. */
const COST_STEP = 1.1;

export function areaFor(cost: number): number {
  if (cost === Infinity) return BLOCKED_AREA;
  const area = clamp(Math.round(Math.log(cost) / Math.log(COST_STEP)), 0, PLAIN_AREA - 1);
  return area || PLAIN_AREA;
}

/** Makes the filter accept polygons with any of `flags`, at their costs. */
export function setFilter(filter: Recast.dtQueryFilter, flags: number): Recast.dtQueryFilter {
  filter.setIncludeFlags(flags);
  for (let area = 1; area < PLAIN_AREA; area++) filter.setAreaCost(area, COST_STEP ** area);
  return filter;
}
