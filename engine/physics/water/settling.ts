// Rapier keeps a body awake while any force is put on it, so what floats is put to sleep from here.
import { vec3n } from "wgpu-matrix";
import { fromVector, type Rapier } from "../rapier.ts";

/** Metres a second, and radians a second, below which a body lies still. */
const STILL = 0.004;

export function isStill(body: Rapier.RigidBody, strictness = 1): boolean {
  const speeds = [body.linvel(), body.angvel()].map((vector) => vec3n.length(fromVector(vector)));
  return Math.max(...speeds) < STILL / strictness;
}

function neighboursOf(scene: Rapier.World, body: Rapier.RigidBody): Rapier.RigidBody[] {
  const found: (Rapier.RigidBody | null)[] = [];
  for (let index = 0; index < body.numColliders(); index++) {
    scene.contactPairsWith(body.collider(index), (other) => found.push(other.parent()));
  }
  scene.impulseJoints.forEachJointHandleAttachedToRigidBody(body.handle, (handle) => {
    const joint = scene.getImpulseJoint(handle);
    found.push(joint.body1(), joint.body2());
  });
  return found.filter((other): other is Rapier.RigidBody => other !== null && !other.isFixed());
}

/** The body with all that it touches or is joined to, and so on. They can only sleep together. */
export function islandOf(scene: Rapier.World, body: Rapier.RigidBody): Set<Rapier.RigidBody> {
  const island = new Set([body]);
  for (const member of island) {
    if (!member.isDynamic()) continue;
    for (const other of neighboursOf(scene, member)) island.add(other);
  }
  return island;
}
