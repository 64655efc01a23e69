// Distances and outlines, as seen from above.
import { type Bounds, emptyBounds, includePoint } from "../math/bounds.ts";
import type { Numbers, Vec2 } from "../math/types.ts";

export const levelGap = (a: Numbers, b: Numbers): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[2] - b[2]) ** 2);

export const gapBetween = (a: Numbers, b: Numbers): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

export function boundsOfPoints(points: Numbers): Bounds {
  const bounds = emptyBounds();
  for (let at = 0; at < points.length; at += 3) includePoint(bounds, points, at);
  return bounds;
}

const turnOf = (a: Vec2, b: Vec2, c: Vec2): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

function halfHull(sorted: readonly Vec2[]): Vec2[] {
  const chain: Vec2[] = [];
  for (const point of sorted) {
    while (chain.length > 1 && turnOf(chain[chain.length - 2], chain[chain.length - 1], point) <= 0)
      chain.pop();
    chain.push(point);
  }
  return chain.slice(0, -1);
}

/** The corners of the smallest convex polygon around the points, by Andrew's monotone chain. */
export function convexHull(points: readonly Vec2[]): Vec2[] {
  const sorted = points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...halfHull(sorted), ...halfHull(sorted.reverse())];
}
