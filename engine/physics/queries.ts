import { vec3n } from "wgpu-matrix";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { describe } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import {
  type Hit,
  isUnder,
  type Ray,
  type RaycastOptions,
  unitDirection,
} from "../scene/raycast.ts";
import { isLayerList, SIZE } from "./components.ts";
import { fromVector, type Rapier, rapier, toRotation, toVector } from "./rapier.ts";
import { simulationOf } from "./simulation.ts";
import type { Owner } from "./touches.ts";

/** Narrows which colliders a query can meet. */
export interface CastOptions extends RaycastOptions {
  /** Meets only these. Default: all. */
  layers?: readonly number[];
  /** Meets triggers too. */
  triggers?: boolean;
}

/** A sphere, a capsule along Y, or a box. */
export type CastShape = ({ radius: number; height?: number } | { size: Numbers }) & {
  rotation?: Numbers;
};

const FARTHEST = 1e9;

type Filter = [
  Rapier.QueryFilterFlags | undefined,
  number,
  undefined,
  undefined,
  (collider: Rapier.Collider) => boolean,
];

function prepare(
  world: World,
  options: CastOptions,
): {
  scene: Rapier.World;
  filter: Filter;
  ownerOf(collider: Rapier.Collider): Owner;
  rethrow(): void;
} {
  const { layers, triggers, ignore = NO_ENTITY, filter: accepts } = options;
  if (layers && !isLayerList(layers))
    throw new Error(`"layers" must list layers from 0 to 15, not ${describe(layers)}.`);
  const simulation = simulationOf(world);
  simulation.refresh();
  const ownerOf = (collider: Rapier.Collider): Owner =>
    simulation.owners.get(collider.handle) as Owner;
  const mask = layers?.reduce((bits, layer) => bits | (1 << layer), 0) ?? 0xffff;
  const errors: unknown[] = [];
  const isWanted = (collider: Rapier.Collider): boolean => {
    const { entity, part } = ownerOf(collider);
    try {
      return world.isAlive(part) && !isUnder(world, part, ignore) && (accepts?.(entity) ?? true);
    } catch (error) {
      // Rapier would swallow it.
      errors.push(error);
      return false;
    }
  };
  const flags = triggers ? undefined : rapier.QueryFilterFlags.EXCLUDE_SENSORS;
  const rethrow = (): void => {
    if (errors.length > 0) throw errors[0];
  };
  return {
    scene: simulation.scene,
    filter: [flags, (0xffff0000 | mask) >>> 0, undefined, undefined, isWanted],
    ownerOf,
    rethrow,
  };
}

function toShape(shape: CastShape): [Rapier.Rotation, Rapier.Shape] {
  const sizes =
    shape && "size" in shape ? Array.from(shape.size) : [shape?.radius, shape?.height ?? 1];
  if (!sizes.every((size) => size > 0 && size <= SIZE.max)) {
    throw new Error(
      "A shape is { radius }, { radius, height } or { size: [x, y, z] }, all above 0 and at most 1e7.",
    );
  }
  const rotation = toRotation(shape.rotation ?? [0, 0, 0, 1]);
  if ("size" in shape)
    return [rotation, new rapier.Cuboid(sizes[0] / 2, sizes[1] / 2, sizes[2] / 2)];
  const reach = (shape.height ?? 0) / 2 - shape.radius;
  return [
    rotation,
    reach > 0 ? new rapier.Capsule(reach, shape.radius) : new rapier.Ball(shape.radius),
  ];
}

/** Rapier's 32-bit arithmetic would trap on what this refuses, and leave its world unusable. */
function reachOf({ origin }: Ray, { maxDistance = FARTHEST }: CastOptions): number {
  if (!(maxDistance >= 0)) throw new Error(`"maxDistance" cannot be ${describe(maxDistance)}.`);
  if (vec3n.length(origin as Vec3) > FARTHEST)
    throw new Error(`A cast cannot begin as far away as ${describe(origin)}.`);
  return Math.min(maxDistance, FARTHEST);
}

/** The nearest collider along a ray. */
export function castRay(world: World, ray: Ray, options: CastOptions = {}): Hit | undefined {
  const direction = unitDirection(ray);
  const { scene, filter, ownerOf, rethrow } = prepare(world, options);
  const limit = reachOf(ray, options);
  const hit = scene.castRayAndGetNormal(
    new rapier.Ray(toVector(ray.origin), toVector(direction)),
    limit,
    true,
    ...filter,
  );
  rethrow();
  if (!hit) return undefined;
  const { entity, part } = ownerOf(hit.collider);
  const point = vec3n.addScaled(ray.origin as Vec3, direction, hit.timeOfImpact) as Vec3;
  return { entity, part, point, normal: fromVector(hit.normal), distance: hit.timeOfImpact };
}

/** The first collider that a shape meets as its centre moves along a ray. */
export function castShape(
  world: World,
  shape: CastShape,
  ray: Ray,
  options: CastOptions = {},
): Hit | undefined {
  const direction = toVector(unitDirection(ray));
  const { scene, filter, ownerOf, rethrow } = prepare(world, options);
  const [rotation, solid] = toShape(shape);
  const limit = reachOf(ray, options);
  const hit = scene.castShape(
    toVector(ray.origin),
    rotation,
    direction,
    solid,
    0,
    limit,
    false,
    ...filter,
  );
  rethrow();
  if (!hit) return undefined;
  const { entity, part } = ownerOf(hit.collider);
  return {
    entity,
    part,
    point: fromVector(hit.witness1),
    normal: fromVector(hit.normal1),
    distance: hit.time_of_impact,
  };
}

/** The entities whose colliders overlap a shape, in order of their numbers. */
export function findOverlapping(
  world: World,
  shape: CastShape,
  centre: Numbers,
  options: CastOptions = {},
): Entity[] {
  const { scene, filter, ownerOf, rethrow } = prepare(world, options);
  const found = new Set<Entity>();
  const note = (collider: Rapier.Collider): boolean => Boolean(found.add(ownerOf(collider).entity));
  scene.intersectionsWithShape(toVector(centre), ...toShape(shape), note, ...filter);
  rethrow();
  return [...found].sort((a, b) => a - b);
}
