// Rapier's shapes as triangles. Physics has already fitted and scaled them.
import { composeMatrix } from "../../math/trs.ts";
import type { Vec3 } from "../../math/types.ts";
import { fromVector, poseOf, type Rapier, rapier } from "../../physics/rapier.ts";
import {
  boxTriangles,
  cylinderTriangles,
  fieldTriangles,
  type Triangles,
  transformPoints,
} from "../../physics/shapes/triangles.ts";

export interface Surface extends Triangles {
  /** It has an inside, where nobody can stand. */
  readonly isSolid: boolean;
}

const SEGMENTS = 24;
/** From a pole to the equator. */
const RINGS = 7;

/** Along Y, with its two centres `reach` from the middle. At 0 it is a ball. */
function capsuleTriangles(radius: number, reach: number): Triangles {
  const positions: number[] = [];
  const indices: number[] = [];
  for (let ring = 0; ring < RINGS * 2; ring++) {
    const isUpper = ring >= RINGS;
    const latitude = ((ring - Number(isUpper)) / (RINGS - 1) - 1) * (Math.PI / 2);
    const y = Math.sin(latitude) * radius + (isUpper ? reach : -reach);
    const across = Math.cos(latitude) * radius;
    for (let segment = 0; segment < SEGMENTS; segment++) {
      const angle = (segment / SEGMENTS) * 2 * Math.PI;
      positions.push(Math.cos(angle) * across, y, Math.sin(angle) * across);
      const here = ring * SEGMENTS + segment;
      const next = ring * SEGMENTS + ((segment + 1) % SEGMENTS);
      if (ring > 0)
        indices.push(here, next, here - SEGMENTS, next, next - SEGMENTS, here - SEGMENTS);
    }
  }
  return { positions: Float32Array.from(positions), indices: Uint32Array.from(indices) };
}

function heightFieldTriangles({ nrows, ncols, heights, scale }: Rapier.Heightfield): Triangles {
  const rows = Array.from({ length: nrows + 1 }, (_, row) =>
    Array.from({ length: ncols + 1 }, (_, column) => heights[column * (nrows + 1) + row] * scale.y),
  );
  return fieldTriangles(rows, scale.x, scale.z);
}

function solidTriangles(collider: Rapier.Collider, reach: number): Triangles {
  const { shape } = collider;
  if (shape instanceof rapier.Cuboid) return boxTriangles(fromVector(shape.halfExtents));
  if (shape instanceof rapier.Ball) return capsuleTriangles(shape.radius, 0);
  if (shape instanceof rapier.Capsule) return capsuleTriangles(shape.radius, shape.halfHeight);
  if (shape instanceof rapier.Cylinder) {
    return cylinderTriangles(shape.radius, shape.halfHeight, shape.radius);
  }
  if (shape instanceof rapier.ConvexPolyhedron) {
    return { positions: collider.vertices(), indices: collider.indices() as Uint32Array };
  }
  return capsuleTriangles(reach, 0);
}

function ownSurface(collider: Rapier.Collider, reach: number): Surface {
  const { shape } = collider;
  if (shape instanceof rapier.TriMesh) {
    return { positions: shape.vertices, indices: shape.indices, isSolid: false };
  }
  if (shape instanceof rapier.Heightfield)
    return { ...heightFieldTriangles(shape), isSolid: false };
  return { ...solidTriangles(collider, reach), isSolid: true };
}

/** Rapier works a hull out only as it makes a collider, so each part is made into one. */
function partsOf({ shapes, positions, rotations }: Rapier.Compound, reach: number): Surface[] {
  const bench = new rapier.World({ x: 0, y: 0, z: 0 });
  try {
    return shapes.flatMap((shape, at) => {
      const description = new rapier.ColliderDesc(shape).setRotation(rotations[at]);
      description.setTranslation(...fromVector(positions[at]));
      return surfacesOf(bench.createCollider(description), reach, [0, 0, 0]);
    });
  } finally {
    bench.free();
  }
}

/**
 * The collider, or each part of a concave one, where it is now and measured from `origin`. None of
 * it is farther from its position than `reach`.
 */
export function surfacesOf(collider: Rapier.Collider, reach: number, origin: Vec3): Surface[] {
  const { shape } = collider;
  const pose = poseOf(collider);
  const position = origin.map((part, axis) => pose[axis] - part);
  const matrix = composeMatrix(position, pose.slice(3), [1, 1, 1]);
  const parts =
    shape instanceof rapier.Compound ? partsOf(shape, reach) : [ownSurface(collider, reach)];
  return parts.map((part) => ({ ...part, positions: transformPoints(part.positions, matrix) }));
}
