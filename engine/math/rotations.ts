// Double-precision helpers over plain arrays, for solving poses.
import { quatn, vec3n } from "wgpu-matrix";
import { clamp } from "./scalar.ts";

export type Vector = number[];
export type Rotation = number[];

export const noRotation = (): Rotation => [0, 0, 0, 1];

/** The product of rotations, of which the last is applied first. */
export function chain(...rotations: Rotation[]): Rotation {
  return rotations.reduce((product, next) => quatn.multiply(product, next));
}

export function directionTo(from: Vector, to: Vector): Vector {
  return unit(vec3n.subtract(to, from));
}

/** Unlike wgpu-matrix's, it keeps the direction of a very short vector. */
export function unit(vector: Vector, out: Vector = [0, 0, 0]): Vector {
  return vec3n.scale(vector, 1 / (vec3n.length(vector) || 1), out);
}

/** The part of `vector` at right angles to the unit vector `axis`. */
export function across(vector: Vector, axis: Vector, out: Vector = [0, 0, 0]): Vector {
  return vec3n.addScaled(vector, axis, -vec3n.dot(vector, axis), out);
}

export function angleBetween(a: Vector, b: Vector): number {
  return Math.acos(clamp(vec3n.dot(a, b) / (vec3n.length(a) * vec3n.length(b) || 1), -1, 1));
}

/** A unit vector at right angles to the unit vector `axis`. */
export function anyAcross(axis: Vector, out: Vector = [0, 0, 0]): Vector {
  return unit(across(Math.abs(axis[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0], axis, out), out);
}

/** The shortest rotation from one unit vector to another, exact however small. */
export function swing(from: Vector, to: Vector, out: Rotation = noRotation()): Rotation {
  const cosine = vec3n.dot(from, to);
  if (cosine < -1 + 1e-12) anyAcross(from, out);
  else vec3n.cross(from, to, out);
  out[3] = 1 + cosine;
  const length = quatn.length(out);
  return length > 0 ? quatn.scale(out, 1 / length, out) : quatn.identity(out);
}

/** The rotation that takes X to `x`, and Y as near to `y` as it can. */
export function frameOf(x: Vector, y: Vector): Rotation {
  const first = unit(x);
  const rest = across(y, first);
  const second = vec3n.length(rest) > 1e-9 * vec3n.length(y) ? unit(rest) : anyAcross(first);
  return quatn.fromMat([...first, 0, ...second, 0, ...vec3n.cross(first, second), 0]);
}

/** The angle, in −π..π, by which a rotation turns about the unit vector `axis`. */
export function twistOf(rotation: Rotation, axis: Vector): number {
  const sign = rotation[3] < 0 ? -1 : 1;
  return 2 * Math.atan2(sign * vec3n.dot(rotation, axis), sign * rotation[3]);
}

/** Negates the quaternion at `at` if that brings it nearer the one before, so keys take the short way. */
export function continueSign(values: Float32Array, at: number): void {
  if (at < 4) return;
  let agreement = 0;
  for (let part = at; part < at + 4; part++) agreement += values[part] * values[part - 4];
  for (let part = at; agreement < 0 && part < at + 4; part++) values[part] *= -1;
}
