// Between the picture and the world. A place in the picture runs from (0, 0), top left, to (1, 1).
import { mat4, vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import { warnOfUnknown } from "../ecs/unknown-options.ts";
import { internals, type World } from "../ecs/world.ts";
import { Input } from "../input/input.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { Camera, depthRangeOf, getActiveCamera } from "../render/camera.ts";
import { isDrawn } from "../scene/coverage.ts";
import {
  firstHit,
  type Hit,
  RAYCAST_OPTIONS,
  type Ray,
  type RaycastOptions,
  unitDirection,
} from "../scene/raycast.ts";
import { getWorldMatrix } from "../transform/world-space.ts";

const PICK_OPTIONS = [...RAYCAST_OPTIONS, "ray"];

interface Lens {
  readonly position: Vec3;
  /** Right, up and back, of unit length. */
  readonly axes: Vec3[];
  readonly isOrthographic: boolean;
  /** Half of the picture's size: in metres if orthographic, else at a depth of 1. */
  readonly halfWidth: number;
  readonly halfHeight: number;
}

type MatrixSource = (world: World, entity: Entity) => Float32Array;

export function activeLens(
  world: World,
  matrixOf: MatrixSource = getWorldMatrix,
): Lens | undefined {
  const camera = getActiveCamera(world);
  if (!camera) return undefined;
  const { projection, fov, height } = world.get(camera, Camera);
  const matrix = matrixOf(world, camera);
  const isOrthographic = projection === "orthographic";
  const halfHeight = isOrthographic ? height / 2 : Math.tan(fov / 2);
  return {
    position: [matrix[12], matrix[13], matrix[14]],
    axes: [0, 1, 2].map((axis) => vec3n.normalize(mat4.getAxis(matrix, axis)) as Vec3),
    isOrthographic,
    halfWidth: halfHeight * world.resource(Input)[internals].aspect,
    halfHeight,
  };
}

/** The place in the picture, and the metres in front of the camera. */
export function project(lens: Lens, point: Numbers): [x: number, y: number, depth: number] {
  const offset = vec3n.subtract(point as Vec3, lens.position);
  const [right, up, back] = lens.axes.map((axis) => vec3n.dot(axis, offset));
  const spread = lens.isOrthographic ? 2 : -2 * back;
  return [0.5 + right / (lens.halfWidth * spread), 0.5 - up / (lens.halfHeight * spread), -back];
}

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
