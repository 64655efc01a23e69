// Rays against the triangles of what is drawn. They need neither physics nor a GPU.
import { mat4, vec3n } from "wgpu-matrix";
import { Deformed } from "../animation/rig.ts";
import type { Mesh } from "../assets/mesh.ts";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { describe } from "../ecs/messages.ts";
import { warnOfUnknown } from "../ecs/unknown-options.ts";
import type { World } from "../ecs/world.ts";
import { rayMeetsBox, rayMeetsTriangle } from "../math/ray.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { getParent } from "../transform/hierarchy.ts";
import { Transform } from "../transform/transform.ts";
import { getWorldMatrix } from "../transform/world-space.ts";
import { isShown } from "./hidden.ts";
import { type Ignored, ignoring } from "./ignoring.ts";
import { MeshRenderer } from "./mesh-renderer.ts";
import { ownerOf } from "./parts.ts";
import { isPosedMirrored, posedPositions } from "./posed-mesh.ts";

/** In world space. The direction may have any length but zero. */
export interface Ray {
  readonly origin: Numbers;
  /** Of any length but zero. */
  readonly direction: Numbers;
}

/** Where a ray or a shape met something, in world space. */
export interface Hit {
  /** For a mesh in a model, the entity that has the Model. */
  readonly entity: Entity;
  /** The entity that has the mesh or the collider. */
  readonly part: Entity;
  readonly point: Vec3;
  /** Of the side that was hit. */
  readonly normal: Vec3;
  readonly distance: number;
}

/** Narrows what a ray can meet. */
export interface RaycastOptions {
  maxDistance?: number;
  /** Passes through this entity, or each of a list, and their descendants. */
  ignore?: Ignored;
  /** Passes through the entities for which this is false. It is given a hit's `entity`. */
  filter?(entity: Entity): boolean;
}

export const RAYCAST_OPTIONS = ["maxDistance", "ignore", "filter"];

export interface Candidate {
  readonly entity: Entity;
  readonly mesh: Mesh;
  /** The radius of its bounds, in metres. */
  readonly size: number;
  /** A ball in world space that holds it, unless it is skinned. */
  readonly centre: Vec3;
  readonly reach: number;
  readonly isDeformed: boolean;
}

/** How far a pose may take a mesh beyond its bounds at rest, in radii of those. */
const POSE_REACH = 4;
/** Corners in each run of triangles that has a box of its own. */
const RUN = 96;
const AXES = [0, 1, 2];
const runBoxes = new WeakMap<Mesh, Float32Array>();

export function unitDirection({ origin, direction }: Ray): Vec3 {
  const length = direction ? vec3n.length(direction as Vec3) : 0;
  if (
    origin?.length === 3 &&
    Number.isFinite(vec3n.length(origin as Vec3) + length) &&
    length > 0
  ) {
    return vec3n.divScalar(direction as Vec3, length) as Vec3;
  }
  const given = `${describe(origin)} and ${describe(direction)}`;
  throw new Error(`A ray needs a finite origin and a direction that is not zero, not ${given}.`);
}

export function isUnder(world: World, entity: Entity, ancestor: Entity): boolean {
  let above = entity;
  while (above !== NO_ENTITY && above !== ancestor) above = getParent(world, above);
  return above !== NO_ENTITY;
}

/** The meshes whose bounds come within `margin` of the ray. */
export function meshesNear(
  world: World,
  ray: Ray,
  options: RaycastOptions,
  margin = 0,
): Candidate[] {
  const { maxDistance = Infinity, filter } = options;
  const isIgnored = ignoring(world, options.ignore);
  const direction = unitDirection(ray);
  const meshes = world.store(MeshRenderer).mesh;
  const matrix = mat4.create();
  const centre = [0, 0, 0];
  const offset = [0, 0, 0];
  const scale = [0, 0, 0];
  const found: Candidate[] = [];
  for (const entity of world.query(MeshRenderer, Transform)) {
    const mesh = meshes[entity];
    if (!mesh?.triangleCount || !world.isAlive(entity) || !world.has(entity, Transform)) continue;
    const { min, max } = mesh.bounds;
    const isDeformed = world.has(entity, Deformed);
    getWorldMatrix(world, entity, matrix);
    // Under shear, this still bounds the stretch along any direction.
    const stretch = vec3n.length(mat4.getScaling(matrix, scale));
    const halfDiagonal = vec3n.distance(min, max) / 2;
    vec3n.transformMat4(vec3n.midpoint(min, max, centre), matrix, centre);
    vec3n.subtract(centre, ray.origin as Vec3, offset);
    const along = Math.min(Math.max(vec3n.dot(offset, direction), 0), maxDistance);
    const gap = vec3n.length(vec3n.addScaled(offset, direction, -along, offset));
    const isSkinned = isDeformed && mesh.joints !== undefined;
    const reach = halfDiagonal * stretch * (isDeformed ? POSE_REACH : 1);
    if (gap > reach + margin && !isSkinned) continue;
    if (isIgnored(entity) || !isShown(world, entity)) continue;
    if (filter && !filter(ownerOf(world, entity))) continue;
    const size = vec3n.length(vec3n.multiply(vec3n.subtract(max, min), scale)) / 2;
    found.push({ entity, mesh, size, centre: [...centre] as Vec3, reach, isDeformed });
  }
  return found;
}

function boxesOfRuns(positions: Float32Array, indices: Uint32Array): Float32Array {
  const boxes = new Float32Array(Math.ceil(indices.length / RUN) * 6);
  for (let corner = 0; corner < indices.length; corner++) {
    const at = Math.floor(corner / RUN) * 6;
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[indices[corner] * 3 + axis];
      const isFirst = corner % RUN === 0;
      if (isFirst || value < boxes[at + axis]) boxes[at + axis] = value;
      if (isFirst || value > boxes[at + 3 + axis]) boxes[at + 3 + axis] = value;
    }
  }
  return boxes;
}

/** A place where a ray crosses a mesh. */
export interface Crossing {
  readonly entity: Entity;
  readonly mesh: Mesh;
  /** The triangle's three vertices, and the share that each has in the place. */
  readonly vertices: Uint32Array;
  readonly weights: Vec3;
  /** It comes from the side that is drawn as the front. */
  readonly isFront: boolean;
}

/** A ray passes through the crossings for which this is false. */
type Stops = (crossing: Crossing) => boolean;

/** `ray` is in the space of `positions`, and meets the triangle. */
function crossTriangle(
  { origin, direction }: Ray,
  positions: Float32Array,
  vertices: Uint32Array,
): { weights: Vec3; isAnticlockwise: boolean } {
  const corners = Array.from(vertices, (vertex) =>
    vec3n.subtract(positions.subarray(vertex * 3), origin as Vec3),
  );
  const volumes = AXES.map((at) =>
    vec3n.dot(vec3n.cross(corners[(at + 1) % 3], corners[(at + 2) % 3]), direction as Vec3),
  );
  const total = volumes[0] + volumes[1] + volumes[2];
  return { weights: vec3n.divScalar(volumes, total) as Vec3, isAnticlockwise: total < 0 };
}

function hitMesh(
  world: World,
  { entity, mesh, isDeformed }: Candidate,
  ray: Ray,
  limit: number,
  stops?: Stops,
): Hit | undefined {
  const { indices } = mesh;
  const matrix = getWorldMatrix(world, entity);
  // A mesh that is scaled flat is still drawn, but no ray can be taken into its space.
  const isPosed = isDeformed || mat4.determinant(matrix) === 0;
  const positions = isPosed ? posedPositions(world, entity, mesh) : mesh.positions;
  const boxes = (!isPosed && runBoxes.get(mesh)) || boxesOfRuns(positions, indices);
  if (!isPosed) runBoxes.set(mesh, boxes);
  const worldFromMesh = isPosed ? mat4.identity() : matrix;
  const meshFromWorld = mat4.inverse(worldFromMesh, new Float64Array(16));
  const origin = vec3n.transformMat4(ray.origin as Vec3, meshFromWorld);
  const direction = vec3n.transformMat4Upper3x3(ray.direction as Vec3, meshFromWorld);

  const isStopped = (corner: number): boolean => {
    if (!stops) return true;
    const vertices = indices.subarray(corner, corner + 3);
    const { weights, isAnticlockwise } = crossTriangle({ origin, direction }, positions, vertices);
    const isFront = isAnticlockwise !== (isPosed && isPosedMirrored(world, entity, mesh));
    return stops({ entity, mesh, vertices, weights, isFront });
  };

  let distance = limit;
  let nearest = -1;
  for (let start = 0; start < indices.length; start += RUN) {
    if (!(rayMeetsBox(origin, direction, boxes, (start / RUN) * 6) < distance)) continue;
    for (let corner = start; corner < Math.min(start + RUN, indices.length); corner += 3) {
      const reached = rayMeetsTriangle(origin, direction, positions, indices, corner);
      if (reached >= distance || !isStopped(corner)) continue;
      distance = reached;
      nearest = corner;
    }
  }
  if (nearest < 0) return undefined;

  const [a, b, c] = Array.from(indices.subarray(nearest, nearest + 3), (vertex) =>
    vec3n.transformMat4(positions.subarray(vertex * 3, vertex * 3 + 3), worldFromMesh),
  );
  const face = vec3n.cross(vec3n.subtract(b, a), vec3n.subtract(c, a));
  const side = vec3n.dot(face, ray.direction as Vec3) > 0 ? -1 : 1;
  return {
    entity: ownerOf(world, entity),
    part: entity,
    point: vec3n.addScaled(ray.origin as Vec3, ray.direction as Vec3, distance) as Vec3,
    normal: vec3n.scale(face, side / vec3n.length(face)) as Vec3,
    distance,
  };
}

/** The world-space triangles of a rigid mesh that may come within `radius` of a point. */
export function* trianglesNear(
  world: World,
  { entity, mesh }: Candidate,
  centre: Vec3,
  radius: number,
): Generator<Vec3[]> {
  const { positions, indices } = mesh;
  const boxes = runBoxes.get(mesh) ?? boxesOfRuns(positions, indices);
  runBoxes.set(mesh, boxes);
  const worldFromMesh = getWorldMatrix(world, entity);
  const inverse = mat4.inverse(worldFromMesh, new Float64Array(16));
  const middle = vec3n.transformMat4(centre, inverse);
  const reach = AXES.map(
    (at) => radius * Math.hypot(inverse[at], inverse[4 + at], inverse[8 + at]),
  );
  const isApart = (axis: number, min: number, max: number): boolean =>
    !(min <= middle[axis] + reach[axis] && max >= middle[axis] - reach[axis]);

  for (let start = 0; start < indices.length; start += RUN) {
    const box = (start / RUN) * 6;
    if (AXES.some((axis) => isApart(axis, boxes[box + axis], boxes[box + 3 + axis]))) continue;
    for (let corner = start; corner < Math.min(start + RUN, indices.length); corner += 3) {
      const corners = AXES.map((next) => positions.subarray(indices[corner + next] * 3));
      const isFar = AXES.some((axis) => {
        const values = corners.map((point) => point[axis]);
        return isApart(axis, Math.min(...values), Math.max(...values));
      });
      if (!isFar) yield corners.map((point) => vec3n.transformMat4(point, worldFromMesh) as Vec3);
    }
  }
}

export function firstHit(
  world: World,
  ray: Ray,
  options: RaycastOptions,
  stops?: Stops,
): Hit | undefined {
  const unitRay = { origin: ray.origin, direction: unitDirection(ray) };
  let hit: Hit | undefined;
  for (const candidate of meshesNear(world, ray, options)) {
    const limit = hit?.distance ?? options.maxDistance ?? Infinity;
    hit = hitMesh(world, candidate, unitRay, limit, stops) ?? hit;
  }
  return hit;
}

/**
 * The nearest triangle of a mesh that is not hidden, as now posed: from either side, and whatever
 * its material. It looks at the bounds of every mesh.
 */
export function raycast(world: World, ray: Ray, options: RaycastOptions = {}): Hit | undefined {
  warnOfUnknown("raycast", options, RAYCAST_OPTIONS);
  return firstHit(world, ray, options);
}
