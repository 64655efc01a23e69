import type { Vec3 } from "../math/types.ts";
import type { Piece } from "./piece.ts";
import { type Rapier, toVector } from "./rapier.ts";

/** Shares the mass among the solid colliders, by volume. */
export function spreadMass(body: Rapier.RigidBody, pieces: readonly Piece[], mass: number): void {
  const volumes = pieces.map((piece) => (piece.isTrigger ? 0 : piece.handle.volume()));
  const total = volumes.reduce((sum, volume) => sum + volume, 0);
  for (const [index, piece] of pieces.entries())
    piece.handle.setMass((mass * volumes[index]) / (total || 1));
  body.setAdditionalMass(total > 0 ? 0 : mass, true);
  body.recomputeMassPropertiesFromColliders();
}

/** After `spreadMass`. `centre` is in metres, in the body's space. It stays as hard to turn. */
export function moveMass(body: Rapier.RigidBody, pieces: readonly Piece[], centre: Vec3): void {
  const [mass, inertia] = [body.mass(), body.principalInertia()];
  const frame = body.principalInertiaLocalFrame();
  for (const { handle } of pieces) handle.setMass(0);
  body.setAdditionalMassProperties(mass, toVector(centre), inertia, frame, true);
  body.recomputeMassPropertiesFromColliders();
}

/** The product of one of Rapier's symmetric matrices, such as a body's inertia, and a vector. */
export function applyTensor(tensor: Rapier.SdpMatrix3, [x, y, z]: Vec3): Vec3 {
  return [
    tensor.m11 * x + tensor.m12 * y + tensor.m13 * z,
    tensor.m21 * x + tensor.m22 * y + tensor.m23 * z,
    tensor.m31 * x + tensor.m32 * y + tensor.m33 * z,
  ];
}
