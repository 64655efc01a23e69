import { clamp } from "../../math/scalar.ts";
import type { Vec3 } from "../../math/types.ts";
import { levelGap } from "../geometry.ts";
import type { Link } from "../scenery/links.ts";
import type { Recipe } from "./recipe.ts";

/** A link as a tile holds it. */
export interface Connection extends Link {
  /** How far from each end, level, Detour looks for the ground. */
  readonly reach: number;
}

/** Metres inside a tile, so that rounding does not put a point in the next. */
const INSET = 0.01;

/** The nearest point to `point` that lies in the tile. */
function within(point: Vec3, x: number, z: number, { tileSize }: Recipe): Vec3 {
  const along = (metres: number, tile: number): number =>
    clamp(metres, tile * tileSize + INSET, (tile + 1) * tileSize - INSET);
  return [along(point[0], x), point[1], along(point[2], z)];
}

/**
 * What the tile at `x` and `z` holds of a link. Detour looks for the ground only in the tile that an
 * end is in, and an end on a ledge may have its ground in the next. So a link that is near a tile's
 * side is given once for each pair of tiles.
 */
export function connectionsOf(link: Link, x: number, z: number, recipe: Recipe): Connection[] {
  const start = within(link.start, x, z, recipe);
  const connections: Connection[] = [];
  for (const endX of [x - 1, x, x + 1]) {
    for (const endZ of [z - 1, z, z + 1]) {
      const end = within(link.end, endX, endZ, recipe);
      const moved = Math.max(levelGap(start, link.start), levelGap(end, link.end));
      const reach = recipe.linkReach - moved;
      if (reach > 0) connections.push({ ...link, start, end, reach });
    }
  }
  return connections;
}
