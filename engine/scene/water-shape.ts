// What is worked out once from a water body's mesh: its surface, its bed and its shore.
import { Mesh } from "../assets/mesh.ts";
import { planeMesh } from "../assets/primitives.ts";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import type { Vec2 } from "../math/types.ts";
import { MeshRenderer } from "./mesh-renderer.ts";

export const MASK_SIZE = 64;

export interface WaterShape {
  /** Flat, at y = 0, facing up. */
  readonly surface: Mesh;
  /** It has no triangles if the mesh is flat. */
  readonly bed: Mesh;
  /** The bed's lowest y; −Infinity without a bed. */
  readonly floor: number;
  /** Points (x, z) spread evenly along the water's edge. */
  readonly shore: readonly Vec2[];
  /** A bit for each cell of a grid over the surface's bounds, set where there is water. */
  readonly mask: Uint32Array;
}

const SHORE_POINTS = 64;
const LEAST_DEPTH = 2;
export const NO_MESH = new Mesh({ name: "nothing", positions: [] });

type Triangle = [number, number, number];

function trianglesOf({ indices, topology }: Mesh): Triangle[] {
  const count = topology === "triangles" ? indices.length / 3 : 0;
  return Array.from(
    { length: count },
    (_, at) => [...indices.subarray(at * 3, at * 3 + 3)] as Triangle,
  );
}

/** Twice the area seen from above; negative if the triangle faces down. */
function upwardArea(positions: Float32Array, [a, b, c]: Triangle): number {
  const [x, z] = [positions[a * 3], positions[a * 3 + 2]];
  return (
    (positions[b * 3 + 2] - z) * (positions[c * 3] - x) -
    (positions[b * 3] - x) * (positions[c * 3 + 2] - z)
  );
}

const flipped = ([a, b, c]: Triangle): Triangle => [a, c, b];

/** The inside of a solid, up to the water line. */
function basinOf(mesh: Mesh, triangles: Triangle[]): Mesh {
  const { positions, normals, uvs, colors } = mesh;
  const isWet = (triangle: Triangle): boolean =>
    triangle.some((vertex) => positions[vertex * 3 + 1] < 0);
  return new Mesh({
    name: `${mesh.name} bed`,
    positions: positions.map((value, at) => (at % 3 === 1 ? Math.min(value, 0) : value)),
    normals: normals?.map((value) => -value),
    uvs,
    colors,
    indices: triangles.filter(isWet).flatMap(flipped),
  });
}

function rasterize(mesh: Mesh, triangles: Triangle[], highest: number): Uint32Array {
  const { positions, bounds } = mesh;
  const mask = new Uint32Array((MASK_SIZE * MASK_SIZE) / 32);
  const cellOf = (vertex: number, axis: number): number =>
    ((positions[vertex * 3 + axis] - bounds.min[axis]) / (bounds.max[axis] - bounds.min[axis])) *
      MASK_SIZE -
    0.5;

  for (const triangle of triangles) {
    const xs = triangle.map((vertex) => cellOf(vertex, 0));
    const zs = triangle.map((vertex) => cellOf(vertex, 2));
    const weightOf = (corner: number, x: number, z: number): number => {
      const [next, last] = [(corner + 1) % 3, (corner + 2) % 3];
      return (xs[next] - x) * (zs[last] - z) - (xs[last] - x) * (zs[next] - z);
    };
    const total = weightOf(0, xs[0], zs[0]);
    for (let z = Math.ceil(Math.min(...zs)); z <= Math.max(...zs); z++) {
      for (let x = Math.ceil(Math.min(...xs)); x <= Math.max(...xs); x++) {
        const weights = [0, 1, 2].map((corner) => weightOf(corner, x, z) / total);
        const y = weights.reduce(
          (sum, weight, corner) => sum + weight * positions[triangle[corner] * 3 + 1],
          0,
        );
        if (Math.min(...weights) > -1e-6 && y <= highest)
          mask[(z * MASK_SIZE + x) >> 5] |= 1 << (x % 32);
      }
    }
  }
  return mask;
}

/** Reads a mask that begins at `start`. Outside its grid it is dry. */
export function isWetCell(words: Uint32Array, x: number, z: number, start = 0): boolean {
  if (!(Math.min(x, z) >= 0 && Math.max(x, z) < MASK_SIZE)) return false;
  return ((words[start + ((z * MASK_SIZE + x) >> 5)] >>> x) & 1) === 1;
}

/** The wet cells that have a dry neighbour. */
function shoreOf(mask: Uint32Array, { bounds: { min, max } }: Mesh): Vec2[] {
  const isWet = (x: number, z: number): boolean => isWetCell(mask, x, z);
  const [width, depth] = [max[0] - min[0], max[2] - min[2]];
  const edges: { point: Vec2; end: number }[] = [];
  let length = 0;
  for (let z = 0; z < MASK_SIZE; z++) {
    for (let x = 0; x < MASK_SIZE; x++) {
      for (const [stepX, stepZ] of [
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ]) {
        if (!isWet(x, z) || isWet(x + stepX, z + stepZ)) continue;
        const along = [(x + 0.5 + stepX / 2) / MASK_SIZE, (z + 0.5 + stepZ / 2) / MASK_SIZE];
        length += stepX === 0 ? width : depth;
        edges.push({ point: [min[0] + along[0] * width, min[2] + along[1] * depth], end: length });
      }
    }
  }
  return Array.from({ length: SHORE_POINTS }, (_, index) => {
    const wanted = ((index + 0.5) / SHORE_POINTS) * length;
    return edges.find(({ end }) => end >= wanted)?.point ?? [0, 0];
  });
}

function analyse(mesh: Mesh): WaterShape {
  const { positions, bounds } = mesh;
  const triangles = trianglesOf(mesh);
  const areaOf = (triangle: Triangle): number => upwardArea(positions, triangle);
  const total = (list: Triangle[]): number =>
    Math.abs(list.reduce((sum, each) => sum + areaOf(each), 0));
  const upward = triangles.filter((triangle) => areaOf(triangle) > 0);
  const downward = triangles.filter((triangle) => areaOf(triangle) < 0);

  // A solid, such as a box, faces down as much as up. Its underside holds the water.
  const isSolid = total(downward) > total(upward) * 0.9;
  const cover = isSolid ? downward.map(flipped) : upward;
  const tolerance = Math.max(bounds.max[0] - bounds.min[0], bounds.max[2] - bounds.min[2]) * 1e-5;
  const hasBed = cover.length > 0 && bounds.min[1] < -tolerance;
  const mask = rasterize(mesh, cover, hasBed ? 0 : Infinity);
  const inside = (): Mesh =>
    basinOf(
      mesh,
      triangles.filter((triangle) => areaOf(triangle) <= tolerance ** 2),
    );

  const isWet = (triangle: Triangle): boolean =>
    !hasBed || triangle.some((vertex) => positions[vertex * 3 + 1] < 0);
  const flat = positions.map((value, at) => (at % 3 === 1 ? 0 : value));
  return {
    surface: new Mesh({
      name: `${mesh.name} surface`,
      positions: flat,
      indices: cover.filter(isWet).flat(),
    }),
    bed: hasBed ? (isSolid ? inside() : mesh) : NO_MESH,
    floor: hasBed ? bounds.min[1] : -Infinity,
    shore: shoreOf(mask, mesh),
    mask,
  };
}

const shapes = new WeakMap<Mesh, WaterShape>();

export function waterShapeOf(mesh: Mesh): WaterShape {
  if (!shapes.has(mesh)) shapes.set(mesh, analyse(mesh));
  return shapes.get(mesh) as WaterShape;
}

let unitSquare: Mesh | undefined;

/** The mesh that water or a mirror goes by. */
export function outlineOf(world: World, entity: Entity): Mesh {
  unitSquare ??= planeMesh();
  return world.store(MeshRenderer).mesh[entity] ?? unitSquare;
}

/** Metres that water with no bed reaches down, given its `depth` field. */
export function openDepthOf(depth: number, shorterSide: number): number {
  return depth || Math.max(shorterSide / 2, LEAST_DEPTH);
}
