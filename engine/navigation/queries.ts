import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { parseNumbers } from "../ecs/field.ts";
import { describe } from "../ecs/messages.ts";
import { hasPlugin } from "../ecs/plugins.ts";
import { warnOfUnknown } from "../ecs/unknown-options.ts";
import type { World } from "../ecs/world.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { NavAgent } from "./agents/component.ts";
import { type Atlas, Atlases } from "./atlas.ts";
import { NavMesh } from "./components.ts";
import { gapBetween } from "./geometry.ts";
import { FARTHEST_GOAL, MESH_REACH } from "./mesh/searcher.ts";
import type { TiledMesh } from "./mesh/tiled-mesh.ts";
import { LOADING_ADVICE, navigationPlugin } from "./plugin.ts";
import { recast } from "./recast.ts";

/** Says which mesh a question is about, where there are several. */
export interface NavOptions {
  /** An entity with a `NavMesh`, or a `NavAgent` whose mesh is meant. Default: the narrowest. */
  mesh?: Entity;
}

/** What `findPath` gives. */
export interface NavPath {
  /** Its corners in world space, the start and the end included. None if the start is off the mesh. */
  readonly points: Vec3[];
  /** Metres. */
  readonly length: number;
  /** False if the goal cannot be reached. The path then ends as near to it as one can get. */
  readonly isComplete: boolean;
}

function currentAtlas(world: World): Atlas {
  if (!recast || !hasPlugin(world, navigationPlugin)) {
    throw new Error(`Navigation is not ready. ${LOADING_ADVICE}`);
  }
  const atlas = world.resource(Atlases);
  atlas.catchUp();
  return atlas;
}

function checkPoint(name: string, point: Numbers): Numbers {
  if (parseNumbers(point, 3)) return point;
  throw new Error(`"${name}" must be 3 finite numbers, not ${describe(point)}.`);
}

function checkDistance(name: string, metres: number): number {
  if (typeof metres === "number" && metres >= 0) return metres;
  throw new Error(`"${name}" must be a number, at least 0, not ${describe(metres)}.`);
}

/** Nothing if its settings are impossible, which the log tells of. */
function meshOf(world: World, near: Vec3, { mesh = NO_ENTITY }: NavOptions): TiledMesh | undefined {
  const atlas = world.resource(Atlases);
  if (atlas.territories.size === 0) throw new Error("There is no NavMesh. Spawn one first.");
  if (mesh === NO_ENTITY || world.has(mesh, NavMesh)) return atlas.meshFor(mesh, near, 0, 0);
  if (!world.has(mesh, NavAgent)) {
    throw new Error(
      `"mesh" must be an entity with a NavMesh or a NavAgent, not ${describe(mesh)}.`,
    );
  }
  const agent = world.get(mesh, NavAgent);
  return atlas.meshFor(agent.mesh, near, agent.radius, agent.height);
}

/** The shortest way to walk from one point to another. */
export function findPath(
  world: World,
  from: Numbers,
  to: Numbers,
  options: NavOptions = {},
): NavPath {
  warnOfUnknown("findPath", options, ["mesh"]);
  const atlas = currentAtlas(world);
  const origin = atlas.fromWorld(checkPoint("from", from));
  const goal = atlas.fromWorld(checkPoint("to", to));
  const searcher = meshOf(world, origin, options)?.searcher;
  const start = searcher?.nearest(origin, MESH_REACH);
  if (!searcher || !start) return { points: [], length: 0, isComplete: false };
  const way = searcher.findWay(start, goal, 0);
  const points = searcher.cornersOf(start, way).map((corner) => atlas.toWorld(corner));
  const length = points.slice(1).reduce((sum, point, at) => sum + gapBetween(points[at], point), 0);
  return { points, length, isComplete: way.isComplete };
}

/** The nearest place where an agent can stand, if there is one within `maxDistance` or 256 m. */
export function findNearestPoint(
  world: World,
  point: Numbers,
  options: NavOptions & { maxDistance?: number } = {},
): Vec3 | undefined {
  warnOfUnknown("findNearestPoint", options, ["mesh", "maxDistance"]);
  const atlas = currentAtlas(world);
  const near = atlas.fromWorld(checkPoint("point", point));
  const reach = Math.min(
    checkDistance("maxDistance", options.maxDistance ?? Infinity),
    FARTHEST_GOAL,
  );
  const spot = meshOf(world, near, options)?.searcher.nearest(near, reach);
  return spot && atlas.toWorld(spot.point);
}

/**
 * A place within `radius` that can be walked to from `centre`, drawn from `world.random`. Nothing
 * if `centre` is off the mesh.
 */
export function findRandomPoint(
  world: World,
  centre: Numbers,
  radius: number,
  options: NavOptions = {},
): Vec3 | undefined {
  warnOfUnknown("findRandomPoint", options, ["mesh"]);
  const atlas = currentAtlas(world);
  const near = atlas.fromWorld(checkPoint("centre", centre));
  if (checkDistance("radius", radius) === Infinity) throw new Error('"radius" must be finite.');
  const searcher = meshOf(world, near, options)?.searcher;
  const spot = searcher?.nearest(near, MESH_REACH);
  return searcher && spot && atlas.toWorld(searcher.randomAround(spot, radius, world.random));
}

/** The bytes of a file for the `src` of the entity's `NavMesh`, from the colliders as they are now. */
export function bakeNavMesh(world: World, entity: Entity): Uint8Array {
  const territory = currentAtlas(world).territories.get(entity);
  if (!territory)
    throw new Error(`bakeNavMesh takes an entity with a NavMesh, not ${describe(entity)}.`);
  if (territory.mesh && !territory.mesh.isTooLarge) return territory.mesh.bake();
  throw new Error(`Cannot bake the NavMesh of ${labelOf(world, entity)}. The log says why.`);
}
