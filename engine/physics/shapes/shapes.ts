// From a Collider's fields to Rapier's shape. Shapes have no scale or shear, so those are built in.
import { mat4, vec3n } from "wgpu-matrix";
import type { Values } from "../../ecs/component.ts";
import type { Numbers, Vec3 } from "../../math/types.ts";
import type { Collider } from "../components.ts";
import { type Rapier, rapier } from "../rapier.ts";
import { newStretch, type Stretch, scaleOf } from "../world-pose.ts";
import { hull, hulls } from "./hulls.ts";
import { boundsOf, boxOf, convex, reachOf, type Shape, type Side, VAST } from "./shape.ts";
import { edgesOver, subdivide } from "./subdivide.ts";
import {
  boxTriangles,
  capsulePoints,
  cylinderTriangles,
  fieldTriangles,
  type Triangles,
  transformPoints,
} from "./triangles.ts";

export type Settings = Values<(typeof Collider)["schema"]>;

/** Metres from its centre. On a larger box, cylinders and hulls would tremble. */
const HUGE = 200;
/** Scales that differ by a smaller share leave a round shape round. */
const UNEVEN = 0.005;
/** Metres that a mesh keeps bodies off. At no gap, Rapier's normals for it are wild. */
const CUSHION = 0.002;
const THINNEST = 0.001;
/** The metres of solid under a box that was fitted to a flat floor. */
const FLOOR_DEPTH = 0.5;

const FIELDS_READ: Record<Settings["shape"], readonly string[]> = {
  box: ["size", "mesh"],
  sphere: ["radius", "mesh"],
  capsule: ["radius", "height", "mesh"],
  cylinder: ["radius", "height", "mesh"],
  convex: ["mesh"],
  concave: ["mesh"],
  mesh: ["mesh"],
  heightField: ["size", "heights"],
};

/** The fields that are set, but mean nothing to the shape. */
export function ignoredFields({ shape, size, radius, height, heights, mesh }: Settings): string[] {
  const given = {
    size: size.some((side) => side !== 0),
    radius: radius > 0,
    height: height > 0,
    heights: heights.length > 0,
    mesh: Boolean(mesh),
  };
  return Object.entries(given)
    .filter(([field, isSet]) => isSet && !FIELDS_READ[shape].includes(field))
    .map(([field]) => field);
}

export const isMadeOfMeshes = (shape: Settings["shape"]): boolean =>
  shape === "convex" || shape === "concave" || shape === "mesh";

export function needsMeshes(settings: Settings): boolean {
  const { shape, size, radius, height } = settings;
  if (shape === "heightField") return false;
  if (isMadeOfMeshes(shape)) return true;
  if (shape === "box") return size.every((side) => side === 0);
  return radius === 0 || (shape !== "sphere" && height === 0);
}

const stretched = (point: Numbers, stretch: Stretch): Vec3 =>
  vec3n.transformMat4(point as Vec3, stretch) as Vec3;

const isEven = (...scales: number[]): boolean =>
  Math.max(...scales) <= Math.min(...scales) * (1 + UNEVEN);

/** A surface with no inside, which only what does not tumble or sense can be. */
export function meshShape(mesh: Triangles, stretch: Stretch): Shape {
  const positions = transformPoints(mesh.positions, stretch);
  const triangles = { positions, indices: mesh.indices };
  const isVast = edgesOver(triangles, VAST).length > 0;
  const fine = isVast ? subdivide(triangles, VAST / 2) : triangles;
  const isMirrored = mat4.determinant(stretch) < 0;
  const seenFrom = (side: Side): Rapier.ColliderDesc => {
    const { FIX_INTERNAL_EDGES, DELETE_DEGENERATE_TRIANGLES } = rapier.TriMeshFlags;
    const flags = DELETE_DEGENERATE_TRIANGLES | (side === "both" ? 0 : FIX_INTERNAL_EDGES);
    const indices = (side === "back") === isMirrored ? fine.indices : fine.indices.toReversed();
    return rapier.ColliderDesc.trimesh(fine.positions, indices, flags).setContactSkin(CUSHION);
  };

  const bounds = boundsOf([positions]);
  return {
    description: seenFrom("front"),
    centre: [0, 0, 0],
    reach: reachOf(bounds),
    bounds,
    vast: isVast ? { isConvex: false, triangles: () => triangles } : undefined,
    seenFrom,
  };
}

function heightField({ heights, size, offset }: Settings, stretch: Stretch): Shape {
  if (heights.length === 0) throw new Error('a height field needs "heights".');
  const [rows, columns] = [heights.length, heights[0].length];
  const [width, depth] = [size[0] || columns - 1, size[2] || rows - 1];
  const centre = stretched(offset, stretch);
  const scale = scaleOf(stretch);
  const cell = scale && [(width * scale[0]) / (columns - 1), (depth * scale[2]) / (rows - 1)];
  if (!scale || !cell || Math.min(...cell, scale[1]) < 0 || Math.hypot(...cell) > VAST) {
    return { ...meshShape(fieldTriangles(heights, width, depth), stretch), centre };
  }
  const byColumn = new Float32Array(rows * columns).map(
    (_, at) => heights[at % rows][Math.floor(at / rows)],
  );
  const highest = byColumn.reduce((most, height) => Math.max(most, Math.abs(height)), 0);
  const extent = { x: width * scale[0], y: scale[1], z: depth * scale[2] };
  const flags = rapier.HeightFieldFlags.FIX_INTERNAL_EDGES;
  const bounds = boxOf(extent.x / 2, highest * extent.y, extent.z / 2);
  return {
    description: rapier.ColliderDesc.heightfield(rows - 1, columns - 1, byColumn, extent, flags),
    centre,
    reach: reachOf(bounds),
    bounds,
  };
}

/** Metres that a unit along each of the entity's axes comes to. */
const lengthsOf = (stretch: Stretch): Vec3 =>
  [0, 4, 8].map((at) => Math.hypot(stretch[at], stretch[at + 1], stretch[at + 2])) as Vec3;

function box(settings: Settings, fitted: Vec3, middle: Vec3, stretch: Stretch): Shape {
  const lengths = lengthsOf(stretch);
  const sides = needsMeshes(settings) ? fitted : settings.size;
  const half = sides.map((side, axis) => Math.max(THINNEST / lengths[axis], Math.abs(side) / 2));
  if (sides[1] === 0 && needsMeshes(settings)) {
    half[1] = FLOOR_DEPTH / 2 / lengths[1];
    middle[1] -= half[1] * Math.sign(stretch[5]);
  }
  const centre = stretched(middle, stretch);
  if (!scaleOf(stretch)) return hull(boxTriangles(half as Vec3).positions, centre, stretch);
  const extents = vec3n.multiply(half, lengths) as Vec3;
  const description = rapier.ColliderDesc.cuboid(...extents);
  const shape = convex(description, centre, boxOf(...extents), () => boxTriangles(extents));
  if (shape.reach < HUGE) return shape;
  return { ...shape, shell: () => meshShape(boxTriangles(extents), newStretch()).description };
}

function cylinder(
  settings: Settings,
  fitted: Vec3,
  middle: Vec3,
  stretch: Stretch,
  rolls: boolean,
): Shape {
  const [x, y, z] = lengthsOf(stretch);
  const radius = settings.radius || Math.max(THINNEST / x, fitted[0] / 2, fitted[2] / 2);
  const halfHeight = Math.max(THINNEST / y, (settings.height || fitted[1]) / 2);
  const centre = stretched(middle, stretch);
  const [round, tall] = [radius * Math.max(x, z), halfHeight * y];
  if (!scaleOf(stretch) || !isEven(x, z)) {
    return hull(cylinderTriangles(radius, halfHeight, round).positions, centre, stretch, rolls);
  }
  const description = rapier.ColliderDesc.cylinder(tall, round);
  const triangles = (): Triangles => cylinderTriangles(round, tall, round);
  return convex(description, centre, boxOf(round, tall, round), triangles, Math.hypot(round, tall));
}

/** A sphere or a capsule that is as wide as the stretch makes it at its widest, and stays round. */
function ball(settings: Settings, fitted: Vec3, middle: Vec3, stretch: Stretch): Shape {
  const lengths = lengthsOf(stretch);
  const isSphere = settings.shape === "sphere";
  const radii = (isSphere ? [0, 1, 2] : [0, 2]).map(
    (axis) => (settings.radius || fitted[axis] / 2) * lengths[axis],
  );
  const radius = Math.max(THINNEST, ...radii);
  const centre = stretched(middle, stretch);
  if (isSphere) {
    const bounds = boxOf(radius, radius, radius);
    return { description: rapier.ColliderDesc.ball(radius), centre, reach: radius, bounds };
  }
  const straight = Math.max(THINNEST, ((settings.height || fitted[1]) * lengths[1]) / 2 - radius);
  const description = rapier.ColliderDesc.capsule(straight, radius);
  const reach = radius + straight;
  return { description, centre, reach, bounds: boxOf(radius, reach, radius) };
}

/** A sphere or a capsule that is stretched as a mesh would be. */
function egg(settings: Settings, fitted: Vec3, middle: Vec3, stretch: Stretch): Shape {
  const isSphere = settings.shape === "sphere";
  const across = Math.max(THINNEST, fitted[0], fitted[2], isSphere ? fitted[1] : 0);
  const radius = settings.radius || across / 2;
  const straight = isSphere ? 0 : Math.max(0, (settings.height || fitted[1]) / 2 - radius);
  return hull(capsulePoints(radius, straight), stretched(middle, stretch), stretch);
}

/** Whether it would take a ball out of round. */
export const isUneven = (stretch: Stretch): boolean =>
  !scaleOf(stretch) || !isEven(...lengthsOf(stretch));

/**
 * Any shape but a `meshShape`. `clouds` are the vertices that it fits, in the entity's space,
 * and for a concave one those of each part. What `rolls` keeps a sphere or a capsule round, as the
 * facets of a hull would make it hop.
 */
export function shapeOf(
  settings: Settings,
  clouds: readonly Float32Array[],
  stretch: Stretch,
  rolls: boolean,
): Shape {
  const { shape, offset } = settings;
  if (shape === "heightField") return heightField(settings, stretch);
  if (shape === "concave") return hulls(clouds, stretched(offset, stretch), stretch, rolls);
  if (shape === "convex" || shape === "mesh") {
    const points = clouds.flatMap((cloud) => Array.from(cloud));
    return hull(points, stretched(offset, stretch), stretch, rolls);
  }
  const { min, max } = boundsOf(clouds);
  const fitted = vec3n.subtract(max, min) as Vec3;
  const middle = vec3n.add(vec3n.midpoint(min, max), offset) as Vec3;
  const round = !rolls && isUneven(stretch) ? egg : ball;
  const make = { box, cylinder, sphere: round, capsule: round }[shape];
  return make(settings, fitted, middle, stretch, rolls);
}
