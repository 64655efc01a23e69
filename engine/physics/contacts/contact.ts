import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import type { Piece } from "../piece.ts";
import { fromVector } from "../rapier.ts";

/** Metres within which Rapier holds a body off what it is near. */
export const CONTACT_RANGE = 0.02;

/** Where a body's collider is nearest to a piece of scenery, or deepest in it. */
export interface Contact {
  readonly other: Piece;
  /** On `other`, and out of it. */
  readonly point: Vec3;
  readonly normal: Vec3;
  readonly distance: number;
}

export function contactOf(own: Piece, other: Piece, range: number): Contact | undefined {
  const contact = other.handle.contactCollider(own.handle, range);
  if (!contact) return undefined;
  const { point1, normal1, distance } = contact;
  const [point, normal] = [fromVector(point1), fromVector(normal1)];
  // At no gap from a triangle, Rapier's normal may be that of either side.
  const toBody = vec3n.subtract(fromVector(own.handle.translation()), point);
  if (other.isMesh && vec3n.dot(normal, toBody) < 0) vec3n.negate(normal, normal);
  return { other, point, normal, distance };
}
