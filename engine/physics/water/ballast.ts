// Water can push a light body far harder than a step can follow. Scaling the force down would sink
// a loaded raft too deep, so the body is made heavier instead, as the water that moves with it does.
import { vec3n } from "wgpu-matrix";
import type { Body } from "../body.ts";
import { fromVector, toVector } from "../rapier.ts";

/**
 * Makes the body so many times as heavy, until its mass is next spread. Its inertia grows in step,
 * or drag could trade a slow spin for a fast flight.
 */
export function addBallast({ handle, pieces }: Body, heaviness: number): void {
  const colliders = Array.from(pieces, (piece) => piece.handle);
  if (colliders.some((collider) => collider.mass() > 0)) {
    for (const collider of colliders) collider.setMass(collider.mass() * heaviness);
  } else {
    // With a `centerOfMass`, the body holds its mass itself.
    const mass = handle.mass() * heaviness;
    const inertia = toVector(vec3n.scale(fromVector(handle.principalInertia()), heaviness));
    const frame = handle.principalInertiaLocalFrame();
    handle.setAdditionalMassProperties(mass, handle.localCom(), inertia, frame, true);
  }
  handle.recomputeMassPropertiesFromColliders();
}
