// Where two colliders lie flush, Rapier knows nothing of the one when it looks at the other. So a
// body that slides up to the seam meets the next one's edge, which is really buried, and is thrown.
import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import type { Piece } from "../piece.ts";
import { fromVector, toVector } from "../rapier.ts";
import { CONTACT_RANGE, type Contact, contactOf } from "./contact.ts";

/** Metres by which two surfaces may differ in height, and be one floor. */
const FLUSH = 0.004;
/** Metres. */
const TOUCHING = 0.005;
/** How far, in metres, a body is tried beyond an edge to see what surface follows it. */
const TRIAL_DEPTH = 0.05;
/** Cosines: of normals that need no mending, and of those that count as one surface's. */
const SAME = 0.99999;
const ALIKE = 0.9995;
/** The cosine of the steepest ramp that carries a floor on. */
const RAMP = 0.75;

function contactAfter(own: Piece, other: Piece, shift: Vec3): Contact | undefined {
  const origin = own.handle.translation();
  own.handle.setTranslation(toVector(vec3n.add(fromVector(origin), shift)));
  const contact = contactOf(own, other, TRIAL_DEPTH + CONTACT_RANGE);
  own.handle.setTranslation(origin);
  return contact;
}

/** Whether, with the piece moved by `shift`, it would be on a face that begins level with `support`. */
function isCarriedOn(own: Piece, support: Contact, edge: Contact, shift: Vec3): boolean {
  // Rapier's normals are surest where the two are a little apart.
  const lift = vec3n.scale(support.normal, CONTACT_RANGE - support.distance);
  const face = contactAfter(own, edge.other, vec3n.add(shift, lift) as Vec3);
  if (!face || vec3n.dot(face.normal, support.normal) < RAMP) return false;
  const isLevel = vec3n.dot(face.normal, support.normal) > ALIKE;
  // A ramp that is met by its face, and not by the edge at its foot, is met rightly.
  if (!isLevel && vec3n.dot(face.normal, edge.normal) > ALIKE) return false;
  const height = vec3n.dot(vec3n.subtract(edge.point, support.point), support.normal);
  const foot = vec3n.addScaled(edge.point, support.normal, -height);
  return Math.abs(vec3n.dot(vec3n.subtract(face.point, foot), face.normal)) < FLUSH;
}

/** Whether what lies beyond `edge` only carries on the surface that `support` is on. */
function continues(own: Piece, support: Contact, edge: Contact): boolean {
  const facing = vec3n.dot(edge.normal, support.normal);
  if (facing > SAME || facing < -0.5) return false;
  const outward = vec3n.addScaled(edge.normal, support.normal, -facing);
  const inward = vec3n.normalize(vec3n.negate(outward));
  // A flat face is over the edge once the gap is closed; a round one, once its lowest point is.
  const ways = [edge.distance, vec3n.dot(vec3n.subtract(edge.point, support.point), inward)];
  return ways.some((way) => {
    const shift = vec3n.scale(inward, Math.max(0, way) + TRIAL_DEPTH) as Vec3;
    return isCarriedOn(own, support, edge, shift);
  });
}

/** The scenery that the piece would meet only by a buried edge. */
export function findBuried(own: Piece, contacts: readonly Contact[], velocity: Vec3): Set<Piece> {
  const back = vec3n.scale(vec3n.normalize(velocity), -CONTACT_RANGE) as Vec3;
  const near = contacts
    .filter(({ distance }) => distance < CONTACT_RANGE * 1.5)
    .sort((a, b) => a.distance - b.distance);
  const buried = new Set<Piece>();
  for (const support of near) {
    if (support.distance > CONTACT_RANGE || buried.has(support.other)) continue;
    for (const contact of near) {
      if (contact === support || buried.has(contact.other)) continue;
      // Until the piece is well over an edge, Rapier may still meet the side below it.
      const edge = contact.distance < TOUCHING ? contactAfter(own, contact.other, back) : contact;
      if (edge && continues(own, support, edge)) buried.add(contact.other);
    }
  }
  return buried;
}
