// How much of a collider is under a plane.
import { vec3n } from "wgpu-matrix";
import { emptyBounds, includePoint } from "../../math/bounds.ts";
import type { Vec3 } from "../../math/types.ts";
import { fromVector, type Rapier, rapier } from "../rapier.ts";
import { boxTriangles, type Triangles } from "../shapes/triangles.ts";

/** Around a cylinder or a capsule, and from the equator of a capsule's end to its pole. */
const SIDES = 24;
const RINGS = 4;

/** The part of a hull that is under water, in the hull's space. */
export interface Immersion {
  /** Cubic metres. */
  readonly volume: number;
  readonly centre: Vec3;
  /** Square metres that the hull cuts out of the surface. */
  readonly waterline: number;
  /** Half the sides of the box around it. */
  readonly half: Vec3;
}

/** A collider's shape, or a convex part of it, in the collider's space. */
export interface Hull {
  readonly volume: number;
  /** No part of it is farther from its origin. */
  readonly reach: number;
  /** `up` is the surface's normal, and `depth` is how far the hull's origin is under it. */
  immerse(up: Vec3, depth: number): Immersion | undefined;
}

function ball(radius: number): Hull {
  return {
    volume: (4 / 3) * Math.PI * radius ** 3,
    reach: radius,
    immerse(up, depth) {
      const cap = Math.min(radius + depth, 2 * radius);
      if (cap <= 0) return undefined;
      const drop = (0.75 * (2 * radius - cap) ** 2) / (3 * radius - cap);
      const across = cap < radius ? Math.sqrt(cap * (2 * radius - cap)) : radius;
      return {
        half: [across, across, across],
        volume: Math.PI * cap ** 2 * (radius - cap / 3),
        centre: vec3n.scale(up, -drop) as Vec3,
        waterline: Math.PI * cap * (2 * radius - cap),
      };
    },
  };
}

/** Sums tetrahedra that share an apex on the surface, so that the cut itself needs no faces. */
class WetSum {
  volume = 0;
  waterline = 0;
  readonly bounds = emptyBounds();
  private readonly moment: Vec3 = [0, 0, 0];

  constructor(private readonly up: Vec3) {}

  /** Adds the wet part of a face, whose corners are measured from the apex. */
  addFace(corners: readonly Vec3[]): void {
    const wet: Vec3[] = [];
    for (let corner = 0; corner < 3; corner++) {
      const from = corners[corner];
      const to = corners[(corner + 1) % 3];
      const start = vec3n.dot(from, this.up);
      const end = vec3n.dot(to, this.up);
      if (start < 0) wet.push(from);
      if (start < 0 !== end < 0) wet.push(vec3n.lerp(from, to, start / (start - end)) as Vec3);
    }
    for (const corner of wet) includePoint(this.bounds, corner);
    for (let last = 2; last < wet.length; last++)
      this.addTriangle(wet[0], wet[last - 1], wet[last]);
  }

  centreFrom(apex: Vec3): Vec3 {
    return vec3n.addScaled(apex, this.moment, 1 / this.volume) as Vec3;
  }

  private addTriangle(a: Vec3, b: Vec3, c: Vec3): void {
    const normal = vec3n.cross(vec3n.subtract(b, a), vec3n.subtract(c, a));
    const volume = vec3n.dot(a, normal) / 6;
    this.volume += volume;
    this.waterline -= vec3n.dot(normal, this.up) / 2;
    for (let axis = 0; axis < 3; axis++) {
      this.moment[axis] += (volume * (a[axis] + b[axis] + c[axis])) / 4;
    }
  }
}

/** A closed mesh. A `roundVolume` makes up for what the facets of a round shape cut off. */
function polyhedron({ positions, indices }: Triangles, roundVolume?: number): Hull {
  const points: Vec3[] = [];
  let reach = 0;
  for (let at = 0; at < positions.length; at += 3) {
    const point = [...positions.subarray(at, at + 3)] as Vec3;
    points.push(point);
    reach = Math.max(reach, vec3n.length(point));
  }
  const measure = (up: Vec3, depth: number): Immersion => {
    const apex = vec3n.scale(up, Math.min(depth, reach * 1.01)) as Vec3;
    const corners = points.map((point) => vec3n.subtract(point, apex) as Vec3);
    const sum = new WetSum(up);
    for (let at = 0; at < indices.length; at += 3) {
      sum.addFace([corners[indices[at]], corners[indices[at + 1]], corners[indices[at + 2]]]);
    }
    const { volume, waterline, bounds } = sum;
    const half = vec3n.scale(vec3n.subtract(bounds.max, bounds.min), 0.5) as Vec3;
    return { volume, waterline, half, centre: sum.centreFrom(apex) };
  };
  const whole = measure([0, 1, 0], Infinity);
  const trueVolume = roundVolume ?? Math.abs(whole.volume);
  // It is negative if the faces are wound inwards.
  const scale = trueVolume / whole.volume;
  return {
    volume: trueVolume,
    reach,
    immerse(up, depth) {
      if (depth <= -reach) return undefined;
      const { volume, waterline, centre, half } = depth > reach ? whole : measure(up, depth);
      if (!(volume * scale > trueVolume * 1e-12)) return undefined;
      return { volume: volume * scale, waterline: Math.max(0, waterline * scale), centre, half };
    },
  };
}

/** The surface that a profile of radii and heights sweeps around Y. */
function lathe(profile: readonly (readonly [radius: number, y: number])[]): Triangles {
  const positions: number[] = [];
  const indices: number[] = [];
  for (const [ring, [radius, y]] of profile.entries()) {
    for (let side = 0; side < SIDES; side++) {
      const angle = (side / SIDES) * 2 * Math.PI;
      positions.push(Math.cos(angle) * radius, y, Math.sin(angle) * radius);
      const here = ring * SIDES + side;
      const next = ring * SIDES + ((side + 1) % SIDES);
      if (ring > 0 && radius > 0) indices.push(here, next, next - SIDES);
      if (ring > 0 && profile[ring - 1][0] > 0) indices.push(here, next - SIDES, here - SIDES);
    }
  }
  return { positions: Float32Array.from(positions), indices: Uint32Array.from(indices) };
}

/** A cylinder if `rings` is 0, and otherwise a capsule. */
function rod(radius: number, halfHeight: number, rings: number): Triangles {
  const top: [number, number][] = [[radius, halfHeight]];
  for (let ring = 1; ring < rings; ring++) {
    const latitude = ((ring / rings) * Math.PI) / 2;
    top.push([Math.cos(latitude) * radius, halfHeight + Math.sin(latitude) * radius]);
  }
  top.push([0, halfHeight + (rings > 0 ? radius : 0)]);
  const bottom = top.map(([across, y]) => [across, -y] as const).reverse();
  return lathe([...bottom, ...top]);
}

/** It is described by points. Only Rapier's own copy knows its faces. */
function convex(part: Rapier.Shape): Hull {
  const { vertices, indices } = rapier.Shape.fromRawShape(
    part.intoRaw(),
  ) as Rapier.ConvexPolyhedron;
  return polyhedron({ positions: vertices, indices: indices as Uint32Array });
}

function buildHulls(collider: Rapier.Collider): Hull[] {
  const { Ball, Cuboid, Cylinder, Capsule, ConvexPolyhedron, Compound } = rapier.ShapeType;
  switch (collider.shapeType()) {
    case Ball:
      return [ball(collider.radius())];
    case Cuboid:
      return [polyhedron(boxTriangles(fromVector(collider.halfExtents() as Rapier.Vector)))];
    case Cylinder:
      return [polyhedron(rod(collider.radius(), collider.halfHeight(), 0), collider.volume())];
    case Capsule:
      return [polyhedron(rod(collider.radius(), collider.halfHeight(), RINGS), collider.volume())];
    case ConvexPolyhedron:
      return [convex(collider.shape)];
    case Compound:
      return (collider.shape as Rapier.Compound).shapes.map(convex);
    default:
      return [];
  }
}

const hullsByCollider = new WeakMap<Rapier.Collider, Hull[]>();

/** There are none for a shape that has no inside. */
export function hullsOf(collider: Rapier.Collider): readonly Hull[] {
  const hulls = hullsByCollider.get(collider) ?? buildHulls(collider);
  hullsByCollider.set(collider, hulls);
  return hulls;
}
