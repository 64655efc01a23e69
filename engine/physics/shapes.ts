// From a Collider's fields to Rapier's shape. Shapes have no scale, so it is built in.
import { mat4, vec3n } from "wgpu-matrix";
import type { Values } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { type Bounds, emptyBounds, includePoint } from "../math/bounds.ts";
import type { Vec3 } from "../math/types.ts";
import { MeshRenderer } from "../render/geometry/mesh-renderer.ts";
import { isModelLoading } from "../scene/model.ts";
import { posedPositions } from "../scene/posed-mesh.ts";
import { getDescendants } from "../transform/hierarchy.ts";
import { getWorldMatrix } from "../transform/world-space.ts";
import type { Collider } from "./components.ts";
import { type Rapier, rapier } from "./rapier.ts";

type Settings = Values<(typeof Collider)["schema"]>;

interface Piece {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
  readonly bounds?: Bounds;
}

export interface Shape {
  readonly description: Rapier.ColliderDesc;
  /** From the entity's origin, scaled. */
  readonly centre: Vec3;
}

const THINNEST = 0.001;
/** The metres of solid under a box that was fitted to a flat floor. */
const FLOOR_DEPTH = 0.5;

const FIELDS_READ: Record<Settings["shape"], readonly string[]> = {
  box: ["size", "mesh"],
  sphere: ["radius", "mesh"],
  capsule: ["radius", "height", "mesh"],
  cylinder: ["radius", "height", "mesh"],
  convex: ["mesh"],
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

/** In the entity's own space. Undefined while a model that they would come from is loading. */
function piecesOf(world: World, entity: Entity, settings: Settings): Piece[] | undefined {
  const meshes = world.store(MeshRenderer).mesh;
  const own = settings.mesh ?? meshes[entity];
  if (own) return own.triangleCount > 0 ? [own] : [];
  const family = [entity, ...getDescendants(world, entity)];
  if (family.some((member) => isModelLoading(world, member))) return undefined;
  const localFromWorld = mat4.inverse(getWorldMatrix(world, entity));
  return family.flatMap((member) => {
    const mesh = meshes[member];
    if (!mesh?.triangleCount || !world.isAlive(member)) return [];
    const positions = posedPositions(world, member, mesh);
    for (let at = 0; at < positions.length; at += 3) {
      const point = positions.subarray(at, at + 3);
      vec3n.transformMat4(point, localFromWorld, point);
    }
    return [{ positions, indices: mesh.indices }];
  });
}

function boundsOf(pieces: readonly Piece[]): Bounds {
  if (pieces.length === 0) return { min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] };
  const bounds = emptyBounds();
  for (const { positions, bounds: known } of pieces) {
    const points = known ? [...known.min, ...known.max] : positions;
    for (let at = 0; at < points.length; at += 3) includePoint(bounds, points, at);
  }
  return bounds;
}

function fromTriangles(
  pieces: readonly Piece[],
  scale: Vec3,
  isConvex: boolean,
): Rapier.ColliderDesc {
  if (pieces.length === 0) throw new Error("it needs a mesh, on the entity or under it.");
  const positions = new Float32Array(
    pieces.reduce((sum, piece) => sum + piece.positions.length, 0),
  );
  const indices = new Uint32Array(pieces.reduce((sum, piece) => sum + piece.indices.length, 0));
  let first = 0;
  let corner = 0;
  for (const piece of pieces) {
    positions.set(
      piece.positions.map((value, at) => value * scale[at % 3]),
      first * 3,
    );
    indices.set(
      piece.indices.map((index) => index + first),
      corner,
    );
    first += piece.positions.length / 3;
    corner += piece.indices.length;
  }
  const { ColliderDesc, TriMeshFlags } = rapier;
  const flags = TriMeshFlags.MERGE_DUPLICATE_VERTICES | TriMeshFlags.DELETE_DEGENERATE_TRIANGLES;
  const description = isConvex
    ? ColliderDesc.convexHull(positions)
    : ColliderDesc.trimesh(positions, indices, flags);
  if (!description) throw new Error("its mesh has no volume.");
  return description;
}

function heightField({ heights, size }: Settings, scale: Vec3): Rapier.ColliderDesc {
  if (heights.length === 0) throw new Error('a height field needs "heights".');
  const [rows, columns] = [heights.length, heights[0].length];
  const byColumn = new Float32Array(rows * columns).map(
    (_, at) => heights[at % rows][Math.floor(at / rows)],
  );
  const extent = {
    x: (size[0] || columns - 1) * scale[0],
    y: scale[1],
    z: (size[2] || rows - 1) * scale[2],
  };
  return rapier.ColliderDesc.heightfield(
    rows - 1,
    columns - 1,
    byColumn,
    extent,
    rapier.HeightFieldFlags.FIX_INTERNAL_EDGES,
  );
}

function isSized({ shape, size, radius, height }: Settings): boolean {
  if (shape === "box") return size.some((side) => side !== 0);
  return radius > 0 && (shape === "sphere" || height > 0);
}

function primitive(settings: Settings, pieces: readonly Piece[], scale: Vec3): Shape {
  const { shape, size, radius, height } = settings;
  const { min, max } = boundsOf(pieces);
  const sides = shape === "box" && isSized(settings) ? size : vec3n.subtract(max, min);
  const half = sides.map((side, axis) => Math.max(THINNEST, Math.abs(side * scale[axis]) / 2));
  const centre = vec3n.multiply(
    vec3n.add(vec3n.midpoint(min, max), settings.offset),
    scale,
  ) as Vec3;
  const { ColliderDesc } = rapier;
  if (shape === "box") {
    if (sides[1] === 0 && !isSized(settings)) {
      half[1] = FLOOR_DEPTH / 2;
      centre[1] -= half[1];
    }
    return { description: ColliderDesc.cuboid(half[0], half[1], half[2]), centre };
  }
  const axes = shape === "sphere" ? [0, 1, 2] : [0, 2];
  const round = Math.max(...axes.map((axis) => Math.abs(radius * scale[axis]) || half[axis]));
  const halfHeight = Math.abs(height * scale[1]) / 2 || half[1];
  if (shape === "sphere") return { description: ColliderDesc.ball(round), centre };
  if (shape === "cylinder")
    return { description: ColliderDesc.cylinder(halfHeight, round), centre };
  return {
    description: ColliderDesc.capsule(Math.max(THINNEST, halfHeight - round), round),
    centre,
  };
}

/** Undefined while a model that it must fit is loading. */
export function shapeOf(
  world: World,
  entity: Entity,
  settings: Settings,
  scale: Vec3,
  isDynamic: boolean,
): Shape | undefined {
  const { shape } = settings;
  const centre = vec3n.multiply(settings.offset, scale) as Vec3;
  if (shape === "heightField") return { description: heightField(settings, scale), centre };
  const isTriangles = shape === "convex" || shape === "mesh";
  const pieces = isTriangles || !isSized(settings) ? piecesOf(world, entity, settings) : [];
  if (!pieces) return undefined;
  if (!isTriangles) return primitive(settings, pieces, scale);
  // Triangles have no inside, which a moving body and a trigger need.
  const isConvex = shape === "convex" || isDynamic || settings.trigger;
  return { description: fromTriangles(pieces, scale, isConvex), centre };
}
