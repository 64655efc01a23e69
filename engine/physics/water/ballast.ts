// Water can push a light body far harder than a step can follow. Scaling the force down would sink
// a loaded raft too deep, so the body is made heavier instead, as the water that moves with it does.
import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import { fromVector, type Rapier, rapier, toVector } from "../rapier.ts";

/** Mass that bodies carry through one of Rapier's steps. Between steps they have none of it. */
export class Ballast {
  /** They are emptied rather than removed, as that would wake whatever the body touches. */
  private readonly tanks = new WeakMap<Rapier.RigidBody, Rapier.Collider>();
  private readonly filled: Rapier.Collider[] = [];

  constructor(private readonly scene: Rapier.World) {}

  /** Makes the body at least so heavy, about its own centre of mass. Gives the kilograms added. */
  raise(body: Rapier.RigidBody, leastMass: number, leastInertia: Vec3): number {
    const mass = Math.max(0, leastMass - body.mass());
    const lacking = vec3n.subtract(leastInertia, fromVector(body.principalInertia()));
    const inertia = vec3n.max(lacking, [0, 0, 0]);
    if (mass === 0 && vec3n.lengthSq(inertia) === 0) return 0;
    // Rapier ignores the inertia of what has no mass.
    const kilograms = Math.max(mass, body.mass() * 1e-3);
    const tank = this.tankOf(body);
    const frame = body.principalInertiaLocalFrame();
    tank.setMassProperties(kilograms, body.localCom(), toVector(inertia), frame);
    this.filled.push(tank);
    return kilograms;
  }

  drop(): void {
    for (const tank of this.filled.splice(0)) {
      // It has gone if its body has.
      if (!tank.isValid()) continue;
      tank.setMass(0);
      tank.parent()?.recomputeMassPropertiesFromColliders();
    }
  }

  /** A collider that meets nothing. */
  private tankOf(body: Rapier.RigidBody): Rapier.Collider {
    const known = this.tanks.get(body);
    if (known) return known;
    const description = rapier.ColliderDesc.ball(1e-3).setSensor(true).setCollisionGroups(0);
    const tank = this.scene.createCollider(description, body);
    this.tanks.set(body, tank);
    return tank;
  }
}
