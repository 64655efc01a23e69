// Shapes as triangles, for what Rapier's own shapes cannot be: sheared, stretched or cut to size.
import type { Numbers, Vec3 } from "../../math/types.ts";

export interface Triangles {
  readonly positions: Float32Array;
  readonly indices: Uint32Array;
}

/** Of a stretched ball or capsule. Its hull is then within 1% of the radius. */
const SEGMENTS = 24;
const RINGS = 12;
/** Metres by which a disc's polygon may fall short of its rim. */
const RIM_ERROR = 0.004;
const MOST_RIM_CORNERS = 4096;

// biome-ignore format: a line for each pair of opposite faces
const BOX_INDICES = Uint32Array.of(
  0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5,
  0, 1, 5, 0, 5, 4, 2, 6, 7, 2, 7, 3,
  0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6,
);

/** A copy of `points`, moved by a column-major matrix. */
export function transformPoints(points: Numbers, matrix: Numbers): Float32Array {
  const moved = new Float32Array(points.length);
  for (let at = 0; at < points.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      moved[at + axis] =
        matrix[axis] * points[at] +
        matrix[4 + axis] * points[at + 1] +
        matrix[8 + axis] * points[at + 2] +
        matrix[12 + axis];
    }
  }
  return moved;
}

export function boxTriangles(half: Vec3): Triangles {
  const positions = new Float32Array(24).map((_, at) => {
    const [corner, axis] = [Math.floor(at / 3), at % 3];
    return corner & (1 << axis) ? half[axis] : -half[axis];
  });
  return { positions, indices: BOX_INDICES };
}

/** Along Y. `size` is the radius in metres, which decides how many sides it needs. */
export function cylinderTriangles(radius: number, halfHeight: number, size: number): Triangles {
  const needed = Math.PI * Math.sqrt(size / (2 * RIM_ERROR));
  const sides = Math.min(MOST_RIM_CORNERS, Math.max(32, 2 ** Math.ceil(Math.log2(needed))));
  const positions: number[] = [];
  const indices: number[] = [];
  for (let side = 0; side < sides; side++) {
    const angle = (side / sides) * 2 * Math.PI;
    const [x, z] = [Math.cos(angle) * radius, Math.sin(angle) * radius];
    positions.push(x, -halfHeight, z, x, halfHeight, z);
    const [here, next] = [side * 2, ((side + 1) % sides) * 2];
    indices.push(here, here + 1, next, next, here + 1, next + 1);
  }
  // Cutting off every second corner, again and again, leaves none of the slivers that a fan has.
  for (let stride = 1; stride * 2 < sides; stride *= 2) {
    for (let side = 0; side < sides; side += stride * 2) {
      const [a, b, c] = [0, 1, 2].map((next) => ((side + next * stride) % sides) * 2);
      indices.push(a, b, c, a + 1, c + 1, b + 1);
    }
  }
  return { positions: Float32Array.from(positions), indices: Uint32Array.from(indices) };
}

/** Points on a capsule along Y, whose two centres are `reach` from the middle. At 0 it is a ball. */
export function capsulePoints(radius: number, reach: number): number[] {
  // The faces between the points cut corners, so the points lie a little outside.
  const outer = radius / Math.cos(Math.PI / SEGMENTS);
  const points: number[] = [];
  for (let ring = 0; ring < RINGS; ring++) {
    const latitude = ((ring + 0.5) / RINGS - 0.5) * Math.PI;
    const y = Math.sin(latitude) * outer + Math.sign(latitude) * reach;
    const across = Math.cos(latitude) * outer;
    for (let segment = 0; segment < SEGMENTS; segment++) {
      const angle = (segment / SEGMENTS) * 2 * Math.PI;
      points.push(Math.cos(angle) * across, y, Math.sin(angle) * across);
    }
  }
  return points;
}

/** Each cell is split along the same diagonal as in Rapier's height field. */
export function fieldTriangles(heights: number[][], width: number, depth: number): Triangles {
  const [rows, columns] = [heights.length, heights[0].length];
  const positions = new Float32Array(rows * columns * 3);
  const indices: number[] = [];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const here = row * columns + column;
      const x = (column / (columns - 1) - 0.5) * width;
      positions.set([x, heights[row][column], (row / (rows - 1) - 0.5) * depth], here * 3);
      if (row === rows - 1 || column === columns - 1) continue;
      const below = here + columns;
      indices.push(here, below, here + 1, below, below + 1, here + 1);
    }
  }
  return { positions, indices: Uint32Array.from(indices) };
}
