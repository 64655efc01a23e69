import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { reportFault } from "../transform/faults.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { levelGap } from "./geometry.ts";
import type { TiledMesh } from "./mesh/tiled-mesh.ts";
import type { Link } from "./scenery/links.ts";

/** Detour joins a link only to its own tile and the eight around it. */
function isTooLong({ start, end }: Link, { recipe }: TiledMesh): boolean {
  const tileOf = (metres: number): number => Math.floor(metres / recipe.tileSize);
  return [0, 2].some((axis) => Math.abs(tileOf(start[axis]) - tileOf(end[axis])) > 1);
}

function touches(point: Vec3, { recipe, searcher }: TiledMesh): boolean {
  const reach = recipe.linkReach;
  const near = searcher.nearest(point, reach + recipe.height)?.point;
  if (!near) return false;
  return levelGap(near, point) <= reach && Math.abs(near[1] - point[1]) <= recipe.height / 3;
}

/** Says why the link is of no use, if that is so on all the meshes around it. */
export function checkLink(world: World, link: Link, meshes: readonly TiledMesh[]): void {
  if (meshes.length === 0) return;
  if (meshes.every((mesh) => isTooLong(link, mesh))) {
    const problem = `its "end" is too far away. Shorten it, or raise the NavMesh's "tileSize".`;
    reportFault(world, link.entity, "NavLink", problem);
    return;
  }
  for (const [name, point] of Object.entries({ origin: link.start, '"end"': link.end })) {
    if (meshes.some((mesh) => touches(point, mesh))) continue;
    const owner = `The NavLink of ${labelOf(world, link.entity)}`;
    world.log.warn(`${owner} leads nowhere: its ${name} is not on the NavMesh.`);
  }
}
