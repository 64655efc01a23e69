// Rapier measures in 32-bit floats, and against a face a kilometre wide it is a hand's breadth out.
// So a short query meets, in place of such a collider, a copy of the part that is near it.
import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../math/types.ts";
import type { Owner } from "./owner.ts";
import { poseOf, type Rapier, rapier } from "./rapier.ts";
import type { VastSurface } from "./shapes/shape.ts";
import type { Triangles } from "./shapes/triangles.ts";
import { combinePoses, invertPose, type Pose, pointOutside } from "./world-pose.ts";

/** Metres. A query that reaches no farther from its origin can use a patch. */
export const PATCH_REACH = 12;
/** Metres. The queries from one cube of this side share a patch. */
const CELL = 8;
const HALF_SIDE = CELL / 2 + PATCH_REACH;
const MOST_PATCHES = 4096;

/** A collider at the origin, and the pose that it stands for. Without one, nothing is near. */
export interface StandIn {
  readonly collider?: Rapier.Collider;
  readonly pose: Pose;
}

interface Patch {
  readonly collider?: Rapier.Collider;
  /** Of a convex shape's faces in it: the outward normal, and the distance along that. */
  readonly planes: { normal: Vec3; distance: number }[];
}

/** The part of a convex polygon where `sign` times its coordinate on `axis` is within the patch. */
function cut(polygon: Vec3[], axis: number, sign: number): Vec3[] {
  return polygon.flatMap((from, index) => {
    const to = polygon[(index + 1) % polygon.length];
    const [near, far] = [from, to].map((corner) => corner[axis] * sign - HALF_SIDE);
    const crossing = near * far < 0 ? [vec3n.lerp(from, to, near / (near - far)) as Vec3] : [];
    return near <= 0 ? [from, ...crossing] : crossing;
  });
}

function isClear({ positions, indices }: Triangles, first: number, centre: Vec3): boolean {
  for (let axis = 0; axis < 3; axis++) {
    const a = positions[indices[first] * 3 + axis];
    const b = positions[indices[first + 1] * 3 + axis];
    const c = positions[indices[first + 2] * 3 + axis];
    if (Math.min(a, b, c) > centre[axis] + HALF_SIDE) return true;
    if (Math.max(a, b, c) < centre[axis] - HALF_SIDE) return true;
  }
  return false;
}

export class Patches {
  private readonly patches = new Map<string, Patch>();
  private readonly surfaces = new WeakMap<VastSurface, Triangles>();
  /** Holds their colliders, and is never stepped. */
  private holder: Rapier.World | undefined;

  /** Undefined if the point may be inside the collider, as a patch is hollow. */
  around(owner: Owner, surface: VastSurface, point: Vec3): StandIn | undefined {
    const pose = poseOf(owner.handle);
    const local = pointOutside(invertPose(pose), point);
    const centre = local.map((part) => Math.round(part / CELL) * CELL) as Vec3;
    const key = `${owner.handle.handle} ${centre}`;
    const patch = this.patches.get(key) ?? this.cutOut(owner, surface, centre);
    this.patches.set(key, patch);
    const offset = vec3n.subtract(local, centre);
    const isInside = patch.planes.every(
      ({ normal, distance }) => vec3n.dot(normal, offset) < distance,
    );
    if (surface.isConvex && isInside) return undefined;
    return { collider: patch.collider, pose: combinePoses(pose, [...centre, 0, 0, 0, 1]) };
  }

  free(): void {
    this.holder?.free();
    this.holder = undefined;
    this.patches.clear();
  }

  private cutOut(owner: Owner, surface: VastSurface, centre: Vec3): Patch {
    if (this.patches.size >= MOST_PATCHES) this.free();
    const triangles = this.surfaces.get(surface) ?? surface.triangles(owner.handle);
    this.surfaces.set(surface, triangles);
    const { positions, indices } = triangles;
    const planes: Patch["planes"] = [];
    const points: number[] = [];
    for (let first = 0; first < indices.length; first += 3) {
      if (isClear(triangles, first, centre)) continue;
      const [a, b, c] = Array.from(
        indices.subarray(first, first + 3),
        (vertex) => vec3n.subtract(positions.subarray(vertex * 3), centre) as Vec3,
      );
      const polygon = [0, 1, 2].reduce(
        (left, axis) => cut(cut(left, axis, 1), axis, -1),
        [a, b, c],
      );
      if (polygon.length < 3) continue;
      for (let corner = 2; corner < polygon.length; corner++)
        points.push(...polygon[0], ...polygon[corner - 1], ...polygon[corner]);
      if (!surface.isConvex) continue;
      const normal = vec3n.normalize(vec3n.cross(vec3n.subtract(b, a), vec3n.subtract(c, a)));
      planes.push({ normal: normal as Vec3, distance: vec3n.dot(normal, a) });
    }
    if (points.length === 0) return { planes };
    const corners = new Uint32Array(points.length / 3).map((_, at) => at);
    this.holder ??= new rapier.World({ x: 0, y: 0, z: 0 });
    const description = rapier.ColliderDesc.trimesh(Float32Array.from(points), corners);
    return { collider: this.holder.createCollider(description), planes };
  }
}
