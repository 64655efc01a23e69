import { vec3n } from "wgpu-matrix";
import { type Bounds, emptyBounds, includePoint } from "../../math/bounds.ts";
import type { Numbers, Vec3 } from "../../math/types.ts";
import type { Rapier } from "../rapier.ts";
import type { Triangles } from "./triangles.ts";

export interface Shape {
  readonly description: Rapier.ColliderDesc;
  /** From the entity's origin, stretched. */
  readonly centre: Vec3;
  /** No part of it is farther from `centre`. */
  readonly reach: number;
  /** A box around it, from `centre`. */
  readonly bounds: Bounds;
  /** Only if it has faces too large for Rapier to measure well. */
  readonly vast?: VastSurface;
  /** A mesh's form for the bodies on one side of it. `description` is that for the front. */
  seenFrom?(side: Side): Rapier.ColliderDesc;
  /** A huge box's faces as a mesh. Rapier is exact against the box itself only for boxes and balls. */
  shell?(): Rapier.ColliderDesc;
}

export type Side = "front" | "back" | "both";

export interface VastSurface {
  /** A convex one has an inside. */
  readonly isConvex: boolean;
  triangles(collider: Rapier.Collider): Triangles;
}

/** Metres. Against a face this wide, Rapier's casts are about a millimetre out. */
export const VAST = 64;

export function boundsOf(clouds: readonly Numbers[]): Bounds {
  if (clouds.length === 0) return { min: [-0.5, -0.5, -0.5], max: [0.5, 0.5, 0.5] };
  const bounds = emptyBounds();
  for (const points of clouds) {
    for (let at = 0; at < points.length; at += 3) includePoint(bounds, points, at);
  }
  return bounds;
}

export const reachOf = ({ min, max }: Bounds): number =>
  vec3n.length(vec3n.max(vec3n.negate(min), max));

export const boxOf = (...half: Vec3): Bounds => ({ min: vec3n.negate(half) as Vec3, max: half });

export function convex(
  description: Rapier.ColliderDesc,
  centre: Vec3,
  bounds: Bounds,
  triangles: VastSurface["triangles"],
  reach: number = reachOf(bounds),
): Shape {
  const vast = reach * 2 > VAST ? { isConvex: true, triangles } : undefined;
  return { description, centre, reach, bounds, vast };
}
