// Ways to find entities.
import { vec3 } from "wgpu-matrix";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { Name } from "../ecs/name.ts";
import type { QueryTerm } from "../ecs/query.ts";
import type { World } from "../ecs/world.ts";
import { type Bounds, emptyBounds, includePoint } from "../math/bounds.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { getDescendants } from "../transform/hierarchy.ts";
import { Transform } from "../transform/transform.ts";
import { getWorldPosition } from "../transform/world-space.ts";
import { MeshRenderer } from "./mesh-renderer.ts";
import { posedPositions } from "./posed-mesh.ts";

/** An entity with that Name, or `NO_ENTITY`. */
export function findByName(world: World, name: string): Entity {
  const { value } = world.store(Name);
  let entity = name === "" ? -1 : value.indexOf(name);
  while (entity >= 0 && !world.isAlive(entity)) entity = value.indexOf(name, entity + 1);
  return Math.max(entity, NO_ENTITY);
}

/** The nearest entity under `root` with that Name, such as a model's node; else `NO_ENTITY`. */
export function findDescendant(world: World, root: Entity, name: string): Entity {
  const names = world.store(Name).value;
  return getDescendants(world, root).find((entity) => names[entity] === name) ?? NO_ENTITY;
}

/** The entities that match every term and lie within `radius` of a point, nearest first. */
export function findWithin(
  world: World,
  centre: Numbers,
  radius: number,
  ...terms: QueryTerm[]
): Entity[] {
  const position = vec3.create();
  const found: [distance: number, entity: Entity][] = [];
  for (const entity of world.query(Transform, ...terms)) {
    if (!world.isAlive(entity) || !world.has(entity, Transform)) continue;
    const distance = vec3.distance(getWorldPosition(world, entity, position), centre as Vec3);
    if (distance <= radius) found.push([distance, entity]);
  }
  return found.sort((a, b) => a[0] - b[0] || a[1] - b[1]).map(([, entity]) => entity);
}

/**
 * The exact world-space box around the meshes of an entity and its descendants, as now posed, or
 * undefined if there are none. It visits every vertex, so it is not for every frame.
 */
export function getBounds(world: World, root: Entity): Bounds | undefined {
  const bounds = emptyBounds();
  for (const entity of [root, ...getDescendants(world, root)]) {
    const mesh = world.store(MeshRenderer).mesh[entity];
    if (!mesh) continue;
    const positions = posedPositions(world, entity, mesh);
    for (let at = 0; at < positions.length; at += 3) includePoint(bounds, positions, at);
  }
  return bounds.min[0] <= bounds.max[0] ? bounds : undefined;
}
