// Shapes around points. What `rolls` is on a dynamic body.
import { vec3n } from "wgpu-matrix";
import type { Numbers, Vec3 } from "../../math/types.ts";
import { rapier, toRotation, toVector } from "../rapier.ts";
import type { Stretch } from "../world-pose.ts";
import { withFootprints } from "./footprints.ts";
import { boundsOf, convex, reachOf, type Shape } from "./shape.ts";
import { transformPoints } from "./triangles.ts";

export function hull(points: Numbers, origin: Vec3, stretch: Stretch, rolls = false): Shape {
  const around = transformPoints(points, stretch);
  const { min, max } = boundsOf([around]);
  const middle = vec3n.midpoint(min, max);
  const positions = around.map((part, at) => part - middle[at % 3]);
  const centre = vec3n.add(origin, middle) as Vec3;
  const description = rapier.ColliderDesc.convexHull(rolls ? withFootprints(positions) : positions);
  if (!description) throw new Error("its mesh has no volume.");
  return convex(description, centre, boundsOf([positions]), (collider) => ({
    positions: collider.vertices(),
    indices: collider.indices() as Uint32Array,
  }));
}

/** Several hulls as one collider. */
export function hulls(
  clouds: readonly Numbers[],
  centre: Vec3,
  stretch: Stretch,
  rolls: boolean,
): Shape {
  const parts = clouds.map((points) => transformPoints(points, stretch));
  const compound = new rapier.Compound(
    parts.map((points) => new rapier.ConvexPolyhedron(rolls ? withFootprints(points) : points)),
    parts.map(() => toVector([0, 0, 0])),
    parts.map(() => toRotation([0, 0, 0, 1])),
    rapier.CompoundFlags.FIX_INTERNAL_EDGES,
  );
  const bounds = boundsOf(parts);
  return { description: new rapier.ColliderDesc(compound), centre, reach: reachOf(bounds), bounds };
}
