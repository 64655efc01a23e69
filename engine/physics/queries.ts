import { vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import { describe } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { ignoring } from "../scene/ignoring.ts";
import { type Hit, type Ray, type RaycastOptions, unitDirection } from "../scene/raycast.ts";
import { isLayerList, SIZE } from "./components.ts";
import type { Filter, Finder, Found, Probe } from "./finder.ts";
import type { Owner } from "./owner.ts";
import { rapier } from "./rapier.ts";
import { simulationOf } from "./simulation.ts";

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

/** Runs a query on the colliders as they are now. */
function ask<Result>(
  world: World,
  options: CastOptions,
  query: (finder: Finder, filter: Filter) => Result,
): Result {
  const { layers, triggers, ignore, filter } = options;
  if (layers && !isLayerList(layers))
    throw new Error(`"layers" must list layers from 0 to 15, not ${describe(layers)}.`);
  const { replica, finder } = simulationOf(world);
  replica.refresh();
  const mask = layers?.reduce((bits, layer) => bits | (1 << layer), 0) ?? 0xffff;
  const isIgnored = ignoring(world, ignore);
  const errors: unknown[] = [];
  const accepts = ({ entity, anchor }: Owner): boolean => {
    try {
      return world.isAlive(anchor) && !isIgnored(anchor) && (filter?.(entity) ?? true);
    } catch (error) {
      // Rapier would swallow it.
      errors.push(error);
      return false;
    }
  };
  const result = query(finder, { groups: (0xffff0000 | mask) >>> 0, triggers, accepts });
  if (errors.length > 0) throw errors[0];
  return result;
}

function toProbe(shape: CastShape, centre: Numbers): Probe {
  const sizes =
    shape && "size" in shape ? Array.from(shape.size) : [shape?.radius, shape?.height ?? 1];
  if (!sizes.every((size) => size > 0 && size <= SIZE.max)) {
    throw new Error(
      "A shape is { radius }, { radius, height } or { size: [x, y, z] }, all above 0 and at most 1e7.",
    );
  }
  const pose = [centre[0], centre[1], centre[2], ...Array.from(shape.rotation ?? [0, 0, 0, 1])];
  if (pose.length !== 7 || !pose.every(Number.isFinite)) {
    const given = `${describe(centre)} and ${describe(pose.slice(3))}`;
    throw new Error(`A shape needs a finite centre and rotation, not ${given}.`);
  }
  if ("size" in shape) {
    const half = vec3n.scale(sizes, 0.5) as Vec3;
    return { shape: new rapier.Cuboid(...half), pose, reach: vec3n.length(half) };
  }
  const { radius, height = 0 } = shape;
  const straight = height / 2 - radius;
  if (straight <= 0) return { shape: new rapier.Ball(radius), pose, reach: radius };
  return { shape: new rapier.Capsule(straight, radius), pose, reach: height / 2 };
}

function toHit(found: Found | undefined): Hit | undefined {
  if (!found) return undefined;
  const { owner, point, normal, distance } = found;
  return { entity: owner.entity, part: owner.part, point, normal, distance };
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
  const limit = reachOf(ray, options);
  return ask(world, options, (finder, filter) =>
    toHit(finder.castRay(ray.origin as Vec3, direction, limit, filter)),
  );
}

/** The first collider that a shape meets as its centre moves along a ray. */
export function castShape(
  world: World,
  shape: CastShape,
  ray: Ray,
  options: CastOptions = {},
): Hit | undefined {
  const direction = unitDirection(ray);
  const probe = toProbe(shape, ray.origin);
  const limit = reachOf(ray, options);
  return ask(world, options, (finder, filter) =>
    toHit(finder.castShape(probe, direction, limit, 0, filter)),
  );
}

/** The entities whose colliders overlap a shape, in order of their numbers. */
export function findOverlapping(
  world: World,
  shape: CastShape,
  centre: Numbers,
  options: CastOptions = {},
): Entity[] {
  const probe = toProbe(shape, centre);
  const owners = ask(world, options, (finder, filter) => finder.overlapping(probe, filter));
  return [...new Set(owners.map(({ entity }) => entity))].sort((a, b) => a - b);
}
