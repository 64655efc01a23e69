// The active camera, as simulated. A place in the picture runs from (0, 0), top left, to (1, 1).

import { mat4, vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { Input } from "../input/input.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { getWorldMatrix } from "../transform/world-space.ts";
import { Camera, getActiveCamera } from "./camera.ts";

export interface Lens {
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
    halfWidth: halfHeight * world.resource(Input).aspect,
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
