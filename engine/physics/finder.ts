import { vec3n } from "wgpu-matrix";
import { clamp } from "../math/scalar.ts";
import type { Vec3 } from "../math/types.ts";
import { groupsMeet } from "./components.ts";
import { type Owner, strangerFor } from "./owner.ts";
import { PATCH_REACH, Patches } from "./patches.ts";
import { fromVector, poseOf, type Rapier, rapier, toRotation, toVector } from "./rapier.ts";
import {
  combinePoses,
  invertPose,
  newPose,
  type Pose,
  pointOutside,
  ROTATION,
  rotationOf,
} from "./world-pose.ts";

export interface Filter {
  /** As `groupsOf` gives them. */
  readonly groups: number;
  readonly triggers?: boolean;
  accepts(owner: Owner): boolean;
}

/** A shape to ask with. */
export interface Probe {
  readonly shape: Rapier.Shape;
  readonly pose: Pose;
  /** No part of it is farther from its position. */
  readonly reach: number;
}

/** In world space. */
export interface Found {
  readonly owner: Owner;
  /** In lengths of the query's direction. For `contact` it is the gap, below 0 if they overlap. */
  readonly distance: number;
  readonly point: Vec3;
  /** Out of the collider. */
  readonly normal: Vec3;
}

/** Where a query may touch: within `reach` of the way from `origin` to `limit` times `direction`. */
interface Path {
  readonly origin: Vec3;
  readonly direction: Vec3;
  readonly limit: number;
  readonly reach: number;
}

/** A collider to ask alone, and the pose of the space that it is asked in. */
interface Target {
  readonly collider: Rapier.Collider;
  readonly space: Pose;
}

type RapierFilter = [
  flags: Rapier.QueryFilterFlags | undefined,
  groups: number,
  excluded: undefined,
  excludedBody: undefined,
  accepts: (collider: Rapier.Collider) => boolean,
];

const STILL: Vec3 = [0, 0, 0];
const ALL_GROUPS = 0xffffffff;
/** Metres before and after a rough hit within which the exact one is looked for. */
const RECAST_MARGIN = 3;
const WORLD_SPACE = newPose();

const turned = (pose: Pose, vector: Vec3): Vec3 =>
  vec3n.transformQuat(vector, rotationOf(pose)) as Vec3;

const nearer = (a: Found | undefined, b: Found | undefined): Found | undefined =>
  !a || (b && b.distance < a.distance) ? b : a;

function passes({ origin, direction, limit, reach }: Path, centre: Vec3, radius: number): boolean {
  const [x, y, z] = [centre[0] - origin[0], centre[1] - origin[1], centre[2] - origin[2]];
  const [dx, dy, dz] = direction;
  const along = clamp((x * dx + y * dy + z * dz) / vec3n.lengthSq(direction) || 0, 0, limit);
  const gap = (x - dx * along) ** 2 + (y - dy * along) ** 2 + (z - dz * along) ** 2;
  return gap <= (radius + reach) ** 2;
}

/**
 * Rays and shapes against colliders, as those are now. Rapier's tree of them is only as new as its
 * latest step, so those that have come or moved since are asked one by one, as are vast ones.
 */
export class Finder {
  /** By Rapier's handle. */
  readonly owners = new Map<number, Owner>();
  /** Those that the tree does not have where they are, and their positions once known. */
  private readonly displaced = new Map<Owner, Vec3 | undefined>();
  private readonly patches = new Patches();

  constructor(private readonly scene: Rapier.World) {}

  ownerOf(collider: Rapier.Collider): Owner {
    return this.owners.get(collider.handle) ?? strangerFor(collider);
  }

  displace(owner: Owner): void {
    this.displaced.set(owner, undefined);
  }

  /** The collider is being removed. */
  forget(owner: Owner): void {
    this.displaced.delete(owner);
  }

  /** Rapier has stepped, so its tree is right. */
  settle(): void {
    this.displaced.clear();
  }

  free(): void {
    this.patches.free();
  }

  castRay(origin: Vec3, direction: Vec3, limit: number, filter: Filter): Found | undefined {
    const path = { origin, direction, limit, reach: 0 };
    const { apart, inTree } = this.divide(path, filter);
    const found = (owner: Owner, distance: number, normal: Vec3): Found => {
      const point = vec3n.addScaled(origin, direction, distance) as Vec3;
      return { owner, distance, point, normal };
    };
    const ray = new rapier.Ray(toVector(origin), toVector(direction));
    const hit = this.scene.castRayAndGetNormal(ray, limit, true, ...inTree);
    let nearest: Found | undefined;
    if (hit) nearest = found(this.ownerOf(hit.collider), hit.timeOfImpact, fromVector(hit.normal));

    for (const owner of apart) {
      const target = this.targetFor(owner, path);
      if (!target) continue;
      const inward = invertPose(target.space);
      const start = toVector(pointOutside(inward, origin));
      const own = new rapier.Ray(start, toVector(turned(inward, direction)));
      const met = target.collider.castRayAndGetNormal(own, limit, true);
      if (!met) continue;
      const normal = turned(target.space, fromVector(met.normal));
      nearest = nearer(nearest, found(owner, met.timeOfImpact, normal));
    }
    return nearest;
  }

  /** Stops `gap` short of what it meets. It may leave what it already touches. */
  castShape(
    probe: Probe,
    direction: Vec3,
    limit: number,
    gap: number,
    filter: Filter,
  ): Found | undefined {
    const { shape, pose } = probe;
    const path = { origin: pose.slice(0, 3) as Vec3, direction, limit, reach: probe.reach + gap };
    const { apart, inTree } = this.divide(path, filter);
    const found = (owner: Owner, hit: Rapier.ShapeCastHit, frame: Pose): Found => ({
      owner,
      distance: hit.time_of_impact,
      point: pointOutside(frame, fromVector(hit.witness1)),
      normal: turned(frame, fromVector(hit.normal1)),
    });
    const hit = this.scene.castShape(
      toVector(pose),
      toRotation(pose, ROTATION),
      toVector(direction),
      shape,
      gap,
      limit,
      false,
      ...inTree,
    );
    let nearest = hit ? found(this.ownerOf(hit.collider), hit, WORLD_SPACE) : undefined;

    for (const owner of apart) {
      const target = this.targetFor(owner, path);
      if (!target) continue;
      const inward = invertPose(target.space);
      const own = combinePoses(inward, pose);
      const met = target.collider.castShape(
        toVector(STILL),
        shape,
        toVector(own),
        toRotation(own, ROTATION),
        toVector(turned(inward, direction)),
        gap,
        limit,
        false,
      );
      // One collider answers in its own space.
      const frame = target.space === WORLD_SPACE ? poseOf(target.collider) : target.space;
      if (!met) continue;
      const hit = found(owner, met, frame);
      const isRough = owner.vast && target.space === WORLD_SPACE;
      nearest = nearer(nearest, isRough ? this.recast(probe, path, gap, hit) : hit);
    }
    return nearest;
  }

  overlapping(probe: Probe, filter: Filter): Owner[] {
    const { shape, pose } = probe;
    const path = this.around(probe);
    const { apart, inTree } = this.divide(path, filter);
    const found: Owner[] = [];
    const note = (collider: Rapier.Collider): boolean => found.push(this.ownerOf(collider)) > 0;
    this.scene.intersectionsWithShape(
      toVector(pose),
      toRotation(pose, ROTATION),
      shape,
      note,
      ...inTree,
    );
    for (const owner of apart) {
      const target = this.targetFor(owner, path);
      if (!target) continue;
      const own = combinePoses(invertPose(target.space), pose);
      if (target.collider.intersectsShape(shape, toVector(own), toRotation(own, ROTATION))) {
        found.push(owner);
      }
    }
    return found;
  }

  /** Where the probe is nearest to one collider or deepest in it, if within `margin`. */
  contact(owner: Owner, probe: Probe, margin: number): Found | undefined {
    const target = this.targetFor(owner, this.around(probe));
    if (!target) return undefined;
    const { collider, space } = target;
    const own = combinePoses(invertPose(space), probe.pose);
    const met = collider.contactShape(
      probe.shape,
      toVector(own),
      toRotation(own, ROTATION),
      margin,
    );
    if (!met) return undefined;
    const point = pointOutside(space, fromVector(met.point1));
    return { owner, distance: met.distance, point, normal: turned(space, fromVector(met.normal1)) };
  }

  /** A long cast finds a vast collider only roughly. A short one from just before that is exact. */
  private recast(probe: Probe, path: Path, gap: number, rough: Found): Found {
    const { origin, direction, reach } = path;
    const margin = RECAST_MARGIN / vec3n.length(direction);
    const start = Math.max(0, rough.distance - margin);
    const isShorter = path.limit > margin * 2 && reach + RECAST_MARGIN * 2 < PATCH_REACH;
    if (!isShorter) return rough;
    const pose = [...vec3n.addScaled(origin, direction, start), ...rotationOf(probe.pose)];
    const only: Filter = {
      groups: ALL_GROUPS,
      triggers: true,
      accepts: (owner) => owner === rough.owner,
    };
    const exact = this.castShape({ ...probe, pose }, direction, margin * 2, gap, only);
    return exact ? { ...exact, distance: start + exact.distance } : rough;
  }

  private around({ pose, reach }: Probe): Path {
    return { origin: pose.slice(0, 3) as Vec3, direction: STILL, limit: 0, reach };
  }

  /** A filter for Rapier's tree, and the colliders to ask apart. The filter adds to those. */
  private divide(path: Path, filter: Filter): { apart: Set<Owner>; inTree: RapierFilter } {
    const { displaced } = this;
    const { groups, triggers } = filter;
    const apart = new Set<Owner>();
    for (const [owner, known] of displaced) {
      const position = known ?? fromVector(owner.handle.translation());
      if (!known) displaced.set(owner, position);
      if (!passes(path, position, owner.reach) || (owner.isTrigger && !triggers)) continue;
      if (groupsMeet(groups, owner.handle.collisionGroups()) && filter.accepts(owner)) {
        apart.add(owner);
      }
    }
    const accepts = (collider: Rapier.Collider): boolean => {
      const owner = this.ownerOf(collider);
      // A mesh may have further forms, which are for bodies alone.
      if (collider !== owner.handle || displaced.has(owner) || !filter.accepts(owner)) return false;
      if (owner.vast) apart.add(owner);
      return !owner.vast;
    };
    const flags = triggers ? undefined : rapier.QueryFilterFlags.EXCLUDE_SENSORS;
    return { apart, inTree: [flags, groups, undefined, undefined, accepts] };
  }

  private targetFor(owner: Owner, { origin, direction, limit, reach }: Path): Target | undefined {
    const isShort = vec3n.length(direction) * limit + reach <= PATCH_REACH;
    const standIn = owner.vast && isShort && this.patches.around(owner, owner.vast, origin);
    if (!standIn) return { collider: owner.handle, space: WORLD_SPACE };
    return standIn.collider && { collider: standIn.collider, space: standIn.pose };
  }
}
