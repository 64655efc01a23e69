import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../math/types.ts";
import type { Body } from "./body.ts";
import type { Owner } from "./owner.ts";
import { fromVector, type Rapier, rapier, toVector } from "./rapier.ts";
import type { Touches } from "./touches.ts";

/** Metres in a step. What moves less is left to Rapier. */
const SHORTEST = 0.01;

/** Finds the triggers that continuous bodies cross within a step, which Rapier does not. */
export class TriggerSweep {
  private readonly starts = new Map<Rapier.RigidBody, Vec3>();
  /** Each counts as touching for a step, by when Rapier has reported it if it still does. */
  private readonly crossed: [Owner, Owner][] = [];

  constructor(
    private readonly scene: Rapier.World,
    private readonly touches: Touches,
    private readonly ownerOf: (collider: Rapier.Collider) => Owner,
  ) {}

  /** Before the step, and after any teleport, which crosses nothing. */
  begin(bodies: Iterable<Body>): void {
    this.starts.clear();
    for (const { isContinuous, handle } of bodies) {
      if (isContinuous) this.starts.set(handle, fromVector(handle.translation()));
    }
  }

  /** After the step. */
  end(): void {
    for (const [a, b] of this.crossed.splice(0)) this.touches.note(a, b, false);
    for (const [body, start] of this.starts) {
      const travel = vec3n.subtract(fromVector(body.translation()), start) as Vec3;
      if (vec3n.length(travel) < SHORTEST) continue;
      for (let index = 0; index < body.numColliders(); index++) {
        const collider = body.collider(index);
        for (const other of this.sweep(collider, travel))
          this.crossed.push([this.ownerOf(collider), this.ownerOf(other)]);
      }
    }
    for (const [a, b] of this.crossed) this.touches.note(a, b, true);
  }

  /** What it met on its way here, in order. One that is itself a trigger senses solids too. */
  private sweep(collider: Rapier.Collider, travel: Vec3): Rapier.Collider[] {
    const found: Rapier.Collider[] = [];
    const start = vec3n.subtract(fromVector(collider.translation()), travel);
    const castOn = (): Rapier.Collider | undefined =>
      this.scene.castShape(
        toVector(start),
        collider.rotation(),
        toVector(travel),
        collider.shape,
        0,
        1,
        true,
        collider.isSensor() ? undefined : rapier.QueryFilterFlags.EXCLUDE_SOLIDS,
        collider.collisionGroups(),
        undefined,
        collider.parent() ?? undefined,
        (other) => !found.includes(other),
      )?.collider;
    for (let other = castOn(); other; other = castOn()) found.push(other);
    return found;
  }
}
