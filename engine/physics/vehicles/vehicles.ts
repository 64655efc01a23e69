import { vec3n } from "wgpu-matrix";
import type { Entity } from "../../ecs/entity.ts";
import { isModelLoading } from "../../scene/model.ts";
import { reportFault } from "../../transform/faults.ts";
import { labelOf } from "../../transform/hierarchy.ts";
import { Transform } from "../../transform/transform.ts";
import type { Body } from "../body.ts";
import type { Feature } from "../features.ts";
import { fromVector } from "../rapier.ts";
import { familyOf } from "../shapes/sources.ts";
import type { Simulation } from "../simulation.ts";
import { Vehicle, Wheel } from "./components.ts";
import { Drive } from "./drive.ts";
import { Mount } from "./mount.ts";
import { Suspension } from "./suspension.ts";

/** Drives each Vehicle on the Wheels under it. All their state is in the components. */
export class Vehicles implements Feature {
  private readonly suspensions = new Map<Body, Suspension>();

  constructor(private readonly simulation: Simulation) {}

  beginStep(delta: number): void {
    const { world } = this.simulation;
    const wheelsByBody = this.findWheels();
    for (const [body, suspension] of this.suspensions) {
      if (wheelsByBody.get(body)?.length === suspension.wheelCount) continue;
      suspension.free();
      this.suspensions.delete(body);
      if (body.handle.isValid()) body.wake();
    }
    for (const [body, wheels] of wheelsByBody) {
      try {
        this.drive(body, wheels, delta);
      } catch (error) {
        reportFault(world, body.entity, "Vehicle", error);
      }
    }
  }

  private findWheels(): Map<Body, Entity[]> {
    const { world, replica } = this.simulation;
    const wheelsByBody = new Map<Body, Entity[]>();
    const isLoading = (entity: Entity): boolean => isModelLoading(world, entity);
    // In order of their numbers, which a save keeps.
    for (const wheel of world.query(Wheel, Transform).toSorted((a, b) => a - b)) {
      const body = replica.bodyOver(wheel);
      if (body && body.entity !== wheel && world.has(body.entity, Vehicle)) {
        wheelsByBody.set(body, [...(wheelsByBody.get(body) ?? []), wheel]);
      } else {
        const fault =
          "it must be under an entity with a Vehicle, and have no RigidBody of its own.";
        reportFault(world, wheel, "Wheel", fault);
      }
    }
    for (const vehicle of world.query(Vehicle)) {
      const body = replica.bodies.get(vehicle);
      if (!body || wheelsByBody.has(body) || familyOf(world, vehicle).some(isLoading)) continue;
      world.log.warn(`The Vehicle of ${labelOf(world, vehicle)} has no Wheel under it.`);
    }
    return wheelsByBody;
  }

  private drive(body: Body, entities: Entity[], delta: number): void {
    const { simulation, suspensions } = this;
    const { world, scene } = simulation;
    if (body.type !== "dynamic" || body.isHeld) return;
    const vehicle = world.get(body.entity, Vehicle);
    const wheels = entities.map((entity) => new Mount(world, body.entity, entity));
    if (wheels.some(({ settings }) => settings.radius === 0)) return;
    // What was written to the arrays has had no check.
    Vehicle(vehicle);
    for (const { settings } of wheels) Wheel(settings);

    const suspension = suspensions.get(body) ?? new Suspension(simulation, body, wheels.length);
    suspensions.set(body, suspension);
    const gravity = vec3n.scale(fromVector(scene.gravity), body.handle.gravityScale());
    const drive = new Drive(suspension, vehicle, wheels, gravity, delta);
    if (!body.isAwake && !drive.isUndisturbed) body.wake();
    if (body.isAwake) drive.run();
    else drive.rest();
    for (const wheel of wheels) wheel.show();
    world.set(body.entity, Vehicle, vehicle);
  }
}
