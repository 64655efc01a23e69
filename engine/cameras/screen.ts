// Between the picture and the world. A place in the picture runs from (0, 0), top left, to (1, 1).

import { vec3n } from "wgpu-matrix";
import { warnOfUnknown } from "../ecs/unknown-options.ts";
import type { World } from "../ecs/world.ts";
import { Input } from "../input/input.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { Camera, depthRangeOf, getActiveCamera } from "../render/camera.ts";
import { activeLens, type Lens, project } from "../render/lens.ts";
import {
  firstHit,
  type Hit,
  RAYCAST_OPTIONS,
  type Ray,
  type RaycastOptions,
  unitDirection,
} from "../scene/raycast.ts";
import { isDrawn } from "./coverage.ts";

const PICK_OPTIONS = [...RAYCAST_OPTIONS, "ray"];

function lensToPointThrough(world: World): Lens {
  const lens = activeLens(world);
  if (!lens) throw new Error("There is no Camera to point through.");
  return lens;
}

/** The ray from the camera through a place in the picture: by default, the pointer's. */
export function pointerRay(world: World, place: Numbers = world.resource(Input).pointer): Ray {
  const lens = lensToPointThrough(world);
  const [right, up, back] = lens.axes;
  const offset = vec3n.scale(right, (place[0] * 2 - 1) * lens.halfWidth);
  vec3n.addScaled(offset, up, (1 - place[1] * 2) * lens.halfHeight, offset);
  if (lens.isOrthographic) {
    return { origin: vec3n.add(lens.position, offset), direction: vec3n.negate(back) };
  }
  return { origin: lens.position, direction: vec3n.normalize(vec3n.subtract(offset, back)) };
}

/**
 * The mesh that is drawn under the pointer, or along another `ray` from the camera. Unlike `raycast`,
 * it passes through undrawn back faces and holes, and what the near and far planes cut away.
 */
export function pick(world: World, options: RaycastOptions & { ray?: Ray } = {}): Hit | undefined {
  warnOfUnknown("pick", options, PICK_OPTIONS);
  const { ray = pointerRay(world), maxDistance = Infinity } = options;
  const lens = lensToPointThrough(world);
  const [near, far] = depthRangeOf(world.get(getActiveCamera(world), Camera));
  const direction = unitDirection(ray);
  const [, , startDepth] = project(lens, ray.origin);
  const distanceTo = (depth: number): number =>
    (startDepth - depth) / vec3n.dot(direction, lens.axes[2]);
  const start = distanceTo(near);
  const origin = vec3n.addScaled(ray.origin as Vec3, direction, start);
  const within = { ...options, maxDistance: Math.min(maxDistance, distanceTo(far)) - start };
  const hit = firstHit(world, { origin, direction }, within, (crossing) =>
    isDrawn(world, crossing),
  );
  return hit && { ...hit, distance: hit.distance + start };
}
