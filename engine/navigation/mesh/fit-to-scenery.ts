// Recast sees the scenery as hollow, and in steps of a cell. This mends both in a finished tile.
import { vec3n } from "wgpu-matrix";
import type { Numbers } from "../../math/types.ts";
import type { Recipe } from "./recipe.ts";
import type { TileData } from "./tile-data.ts";
import type { Batch } from "./tile-grid.ts";

/** The share by which a point may lie outside a triangle, so that none falls through a seam. */
const SEAM = 1e-5;

/** The heights at which the batch's triangles cross the upright line through `point`. */
function heightsAt({ fixture, triangles }: Batch, point: Numbers): number[] {
  const { positions, indices } = fixture;
  const heights: number[] = [];
  for (const first of triangles) {
    const a = indices[first] * 3;
    const b = indices[first + 1] * 3;
    const c = indices[first + 2] * 3;
    const ax = positions[a] - point[0];
    const bx = positions[b] - point[0];
    const cx = positions[c] - point[0];
    if ((ax > 0 && bx > 0 && cx > 0) || (ax < 0 && bx < 0 && cx < 0)) continue;
    const az = positions[a + 2] - point[2];
    const bz = positions[b + 2] - point[2];
    const cz = positions[c + 2] - point[2];
    const area = (bx - ax) * (cz - az) - (bz - az) * (cx - ax);
    const u = (bx * cz - bz * cx) / area;
    const v = (cx * az - cz * ax) / area;
    if (!(u >= -SEAM && v >= -SEAM && u + v <= 1 + SEAM)) continue;
    heights.push(u * positions[a + 1] + v * positions[b + 1] + (1 - u - v) * positions[c + 1]);
  }
  return heights;
}

/** Puts each point on the highest surface that is within `drop` under it, or `rise` over it. */
function settle(points: Float32Array, batches: readonly Batch[], drop: number, rise: number): void {
  for (let at = 0; at < points.length; at += 3) {
    const point = points.subarray(at, at + 3);
    const heights = batches.flatMap((batch) => heightsAt(batch, point));
    const near = heights.filter((y) => y >= point[1] - drop && y <= point[1] + rise);
    if (near.length > 0) point[1] = Math.max(...near);
  }
}

function isInside(batch: Batch, point: Numbers): boolean {
  const heights = batch.fixture.isSolid ? heightsAt(batch, point) : [];
  return heights.some((y) => y < point[1]) && heights.some((y) => y > point[1]);
}

/** Lays the tile on the true ground, and closes the polygons that are shut inside a solid. */
export function fitToScenery(
  tile: TileData,
  batches: readonly Batch[],
  { height, stepHeight, cellSize, maxSlope }: Recipe,
  cellHeight: number,
): void {
  // A corner has the height of the highest of the four cells around it.
  const drop = Math.max(stepHeight, 2 * cellSize * Math.tan(maxSlope)) + 3 * cellHeight;
  const ground = tile.vertices.subarray(0, tile.vertices.length - tile.linkCount * 6);
  for (const points of [ground, tile.detailVertices]) settle(points, batches, drop, cellHeight * 2);

  for (let polygon = 0; polygon < tile.polygonCount; polygon++) {
    const [a, b, c] = tile.surfaceOf(polygon);
    const waist = vec3n.divScalar(vec3n.add(vec3n.add(a, b), c), 3);
    waist[1] += height / 2;
    if (batches.some((batch) => isInside(batch, waist))) tile.setFlags(polygon, 0);
  }
}
