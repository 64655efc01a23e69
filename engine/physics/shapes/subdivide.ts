import type { Triangles } from "./triangles.ts";

/** Roughly the most triangles that subdividing may add. */
const BUDGET = 20_000;

type Positions = ArrayLike<number>;

function distanceSq(positions: Positions, from: number, to: number): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++)
    sum += (positions[from * 3 + axis] - positions[to * 3 + axis]) ** 2;
  return sum;
}

/** The squared lengths of the triangles' longest edges, for those where that is over `limit`. */
export function edgesOver({ positions, indices }: Triangles, limit: number): number[] {
  const found: number[] = [];
  for (let at = 0; at < indices.length; at += 3) {
    const longest = Math.max(
      distanceSq(positions, indices[at], indices[at + 1]),
      distanceSq(positions, indices[at + 1], indices[at + 2]),
      distanceSq(positions, indices[at + 2], indices[at]),
    );
    if (longest > limit * limit) found.push(longest);
  }
  return found;
}

/**
 * The same surface with no edge over `wanted`, or as near as the budget allows. Edges are halved by
 * their length alone, so neighbours agree on the new vertices.
 */
export function subdivide(triangles: Triangles, wanted: number): Triangles {
  const total = edgesOver(triangles, wanted).reduce((sum, squared) => sum + squared, 0);
  const limitSq = Math.max(wanted * wanted, total / BUDGET);
  const positions = Array.from(triangles.positions);
  const indices: number[] = [];
  const split = (corners: number[]): void => {
    const lengths = corners.map((from, at) => distanceSq(positions, from, corners[(at + 1) % 3]));
    const longest = lengths.indexOf(Math.max(...lengths));
    if (!(lengths[longest] > limitSq)) {
      indices.push(...corners);
      return;
    }
    const [from, to, opposite] = [0, 1, 2].map((next) => corners[(longest + next) % 3]);
    const middle = positions.length / 3;
    for (let axis = 0; axis < 3; axis++)
      positions.push((positions[from * 3 + axis] + positions[to * 3 + axis]) / 2);
    split([from, middle, opposite]);
    split([middle, to, opposite]);
  };
  for (let at = 0; at < triangles.indices.length; at += 3)
    split(Array.from(triangles.indices.subarray(at, at + 3)));
  return { positions: Float32Array.from(positions), indices: Uint32Array.from(indices) };
}
