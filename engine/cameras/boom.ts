// Which way a follow camera stands from what it looks at, when walls leave little room.
import { vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { type Bounds, emptyBounds, includePoint, isEmptyBounds } from "../math/bounds.ts";
import { rayMeetsBox } from "../math/ray.ts";
import type { Vec3 } from "../math/types.ts";
import { MeshRenderer } from "../scene/mesh-renderer.ts";
import { getDescendants } from "../transform/hierarchy.ts";
import { getWorldMatrix } from "../transform/world-space.ts";
import { awayFrom, STEEPEST } from "./looking.ts";
import { type Probe, type SightLine, traceSightLine } from "./sight-line.ts";

/** Metres from the pivot within which the camera is too close, whatever the target's size. */
const CLOSEST = 1.1;
/** However large the target, walls may take this share of the distance. */
const LEAST_GIVE = 0.25;
const LIFT_STEP = 0.25;
const LIFT_HALVINGS = 8;

export interface BoomRequest {
  readonly probe: Probe;
  readonly pivot: Vec3;
  readonly yaw: number;
  readonly pitch: number;
  readonly distance: number;
  /** Of the camera's ball. */
  readonly radius: number;
  /** Metres to which it has backed out again, and radians by which it is still raised. */
  readonly reach: number;
  readonly lift: number;
  readonly target: Entity;
}

export interface Boom {
  /** Of unit length, from the pivot. */
  readonly away: Vec3;
  /** Radians added to the pitch. */
  readonly lift: number;
  readonly line: SightLine;
  /** Metres along it at which the camera is clear of the target; 0 if it is far beyond that. */
  readonly closest: number;
}

/** Around the target's meshes at rest, in world space. */
function boundsOfTarget(world: World, target: Entity): Bounds {
  const bounds = emptyBounds();
  for (const entity of [target, ...getDescendants(world, target)]) {
    const mesh = world.store(MeshRenderer).mesh[entity];
    if (!mesh?.triangleCount) continue;
    const { min, max } = mesh.bounds;
    const matrix = getWorldMatrix(world, entity);
    for (let corner = 0; corner < 8; corner++) {
      const point = min.map((low, axis) => (corner & (1 << axis) ? max[axis] : low));
      includePoint(bounds, vec3n.transformMat4(point, matrix));
    }
  }
  return bounds;
}

/** Metres from the pivot, along `away`, to where the camera's ball has left those bounds. */
function closestAlong({ pivot, distance, radius }: BoomRequest, body: Bounds, away: Vec3): number {
  const most = distance * (1 - LEAST_GIVE);
  // Twice, as the camera is drawn on a chord between two steps.
  const margin = radius * 2;
  const box = [...body.min.map((low) => low - margin), ...body.max.map((high) => high + margin)];
  const outside = vec3n.addScaled(pivot, away, most);
  const within = isEmptyBounds(body) ? Infinity : rayMeetsBox(outside, vec3n.negate(away), box);
  return Math.min(most, Math.max(CLOSEST, most - within));
}

/** The least lift that `hasRoom` accepts, up to `most`. */
function findLift(hasRoom: (lift: number) => boolean, most: number): number | undefined {
  for (let low = 0; low < most; low += LIFT_STEP) {
    let high = Math.min(low + LIFT_STEP, most);
    if (!hasRoom(high)) continue;
    for (let halving = 0; halving < LIFT_HALVINGS; halving++) {
      const middle = (low + high) / 2;
      if (hasRoom(middle)) high = middle;
      else low = middle;
    }
    return high;
  }
  return undefined;
}

/** Straight back if there is room; else over the target's head; else beside it, or in front. */
export function chooseBoom(world: World, request: BoomRequest): Boom {
  const { probe, pivot, yaw, pitch, distance, radius, target } = request;
  let body: Bounds | undefined;
  const closestOn = (away: Vec3): number => {
    body ??= boundsOfTarget(world, target);
    return closestAlong(request, body, away);
  };
  const boomAlong = (away: Vec3, lift: number): Boom => {
    const line = traceSightLine(probe, pivot, away, distance, radius);
    // In the open, as it mostly is, the target need not be measured.
    const isFar = Math.min(line.length, request.reach) >= distance * (1 - LEAST_GIVE);
    return { away, lift, line, closest: isFar ? 0 : closestOn(away) };
  };
  const raised = (lift: number): Boom => boomAlong(awayFrom(yaw, pitch + lift), lift);
  const spare = ({ line, closest }: Boom): number => line.length - closest;

  const mostLift = STEEPEST - pitch;
  const wanted = raised(Math.min(request.lift, mostLift));
  if (spare(wanted) >= 0) return wanted;
  const straight = wanted.lift > 0 ? raised(0) : wanted;
  if (spare(straight) >= 0) return straight;

  const hasRoom = (lift: number): boolean => {
    const away = awayFrom(yaw, pitch + lift);
    const closest = closestOn(away);
    return probe(pivot, away, closest, radius) >= closest;
  };
  const lift = findLift(hasRoom, mostLift);
  if (lift !== undefined) return raised(lift);

  let best = straight;
  for (const turn of [0.5, -0.5, 1]) {
    const away = awayFrom(yaw + turn * Math.PI, 0);
    const closest = closestOn(away);
    const line = { length: probe(pivot, away, closest, radius), gaps: [] };
    const aside = { away, lift: 0, line, closest };
    if (spare(aside) > spare(best)) best = aside;
  }
  return best;
}
