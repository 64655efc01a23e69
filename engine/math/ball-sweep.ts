import { vec3n } from "wgpu-matrix";
import { clamp } from "./scalar.ts";
import type { Vec3 } from "./types.ts";

const MOST_ADVANCES = 12;
const TOUCHING = 1e-4;

function nearestOnEdge(point: Vec3, from: Vec3, to: Vec3): Vec3 {
  const edge = vec3n.subtract(to, from);
  const share = vec3n.dot(vec3n.subtract(point, from), edge) / vec3n.lengthSq(edge);
  return vec3n.addScaled(from, edge, clamp(share || 0, 0, 1)) as Vec3;
}

function nearestOnTriangle(point: Vec3, corners: readonly Vec3[]): Vec3 {
  const [a, b, c] = corners;
  const normal = vec3n.normalize(vec3n.cross(vec3n.subtract(b, a), vec3n.subtract(c, a)));
  const isOverFace = corners.every((from, index) => {
    const inward = vec3n.cross(normal, vec3n.subtract(corners[(index + 1) % 3], from));
    return vec3n.dot(inward, vec3n.subtract(point, from)) > 0;
  });
  if (isOverFace) {
    return vec3n.addScaled(point, normal, vec3n.dot(vec3n.subtract(a, point), normal)) as Vec3;
  }
  return corners
    .map((from, index) => nearestOnEdge(point, from, corners[(index + 1) % 3]))
    .reduce((best, next) => (vec3n.distSq(next, point) < vec3n.distSq(best, point) ? next : best));
}

/**
 * How far a ball moves along a unit direction before it touches a triangle; `limit` at most. It may
 * leave one that it already touches. Distance along a line is convex, so Newton's steps never overshoot.
 */
export function sweepBall(
  from: Vec3,
  direction: Vec3,
  radius: number,
  corners: readonly Vec3[],
  limit: number,
): number {
  let travelled = 0;
  for (let advance = 0; advance < MOST_ADVANCES; advance++) {
    const centre = vec3n.addScaled(from, direction, travelled) as Vec3;
    const toward = vec3n.subtract(nearestOnTriangle(centre, corners), centre);
    const distance = vec3n.length(toward);
    const closing = vec3n.dot(toward, direction) / distance;
    if (!(closing > TOUCHING)) return limit;
    if (distance - radius < TOUCHING) break;
    travelled += (distance - radius) / closing;
    if (travelled >= limit) return limit;
  }
  return travelled;
}
