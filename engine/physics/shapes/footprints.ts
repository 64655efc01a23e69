// Rapier meets a hull's face by its first four corners alone. On a barrel's base those are all at one
// side, so on a mesh it tips and sinks. Such a face is therefore pared down to four corners far apart.
import { vec3n } from "wgpu-matrix";
import { unit, type Vector } from "../../math/rotations.ts";
import { type Rapier, rapier } from "../rapier.ts";

/** The slope at which the rest of the face falls away. Rapier merges faces within 0.026 of level. */
const BEVEL = 0.04;
/** The cosine within which two triangles are of one face. */
const LEVEL = 0.9999;
/** A face has a triangle of at least this share of the hull's area, or is nothing to stand on. */
const SLIGHT = 0.002;

interface Face {
  readonly normal: Vector;
  readonly corners: Set<Vector>;
  readonly area: number;
}

/** The faces that have many corners, and are large enough to stand on. */
function wideFacesOf(points: Vector[], indices: Uint32Array): Face[] {
  const triangles = Array.from({ length: indices.length / 3 }, (_, index): Face => {
    const [a, b, c] = [0, 1, 2].map((next) => points[indices[index * 3 + next]]);
    const product = vec3n.cross(vec3n.subtract(b, a), vec3n.subtract(c, a));
    return { normal: unit(product), corners: new Set([a, b, c]), area: vec3n.length(product) / 2 };
  });
  const least = SLIGHT * triangles.reduce((sum, { area }) => sum + area, 0);
  const faces: Face[] = [];
  for (const triangle of triangles.sort((a, b) => b.area - a.area)) {
    const face = faces.find(({ normal }) => vec3n.dot(normal, triangle.normal) > LEVEL);
    if (face) for (const corner of triangle.corners) face.corners.add(corner);
    else if (triangle.area > least) faces.push(triangle);
  }
  return faces.filter(({ corners }) => corners.size > 4);
}

const furthest = (points: Vector[], measure: (point: Vector) => number): Vector =>
  points.reduce((best, point) => (measure(point) > measure(best) ? point : best));

/** Four of the face's corners, anticlockwise: the ends of a long diagonal, and the farthest from it. */
function feetOf({ normal, corners }: Face): Vector[] {
  const all = [...corners];
  const first = furthest(all, (point) => vec3n.distance(point, all[0]));
  const third = furthest(all, (point) => vec3n.distance(point, first));
  const right = vec3n.cross(vec3n.subtract(third, first), normal);
  const [second, fourth] = [1, -1].map((side) =>
    furthest(all, (point) => side * vec3n.dot(point, right)),
  );
  return [first, second, third, fourth];
}

function pare(face: Face): void {
  const { normal, corners } = face;
  const feet = feetOf(face);
  for (const corner of corners) {
    if (feet.includes(corner)) continue;
    const beyond = feet.map((foot, index) => {
      const outward = unit(vec3n.cross(vec3n.subtract(feet[(index + 1) % 4], foot), normal));
      return vec3n.dot(vec3n.subtract(corner, foot), outward);
    });
    vec3n.addScaled(corner, normal, -BEVEL * Math.max(0, ...beyond), corner);
  }
}

/** The points of a hull that stands steadily on each of its large faces. */
export function withFootprints(positions: Float32Array): Float32Array {
  const raw = new rapier.ConvexPolyhedron(positions).intoRaw();
  if (!raw) return positions;
  const { vertices, indices } = rapier.Shape.fromRawShape(raw) as Rapier.ConvexPolyhedron;
  const points = Array.from({ length: vertices.length / 3 }, (_, index) =>
    Array.from(vertices.subarray(index * 3, index * 3 + 3)),
  );
  const wide = wideFacesOf(points, indices as Uint32Array);
  for (const face of wide) pare(face);
  return wide.length > 0 ? Float32Array.from(points.flat()) : positions;
}
