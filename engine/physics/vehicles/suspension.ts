import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import { isUnder } from "../../scene/raycast.ts";
import type { Body } from "../body.ts";
import type { Filter } from "../finder.ts";
import { fromVector, type Rapier, rapier, toVector } from "../rapier.ts";
import type { Simulation } from "../simulation.ts";
import { pointOutside, rotationOf } from "../world-pose.ts";
import { sharesOf } from "./controls.ts";
import type { Mount } from "./mount.ts";
import { Tread } from "./tread.ts";

const DOWN: Vec3 = [0, -1, 0];
/** With this axle, Rapier's wheels drive along +Z. */
const AXLE: Vec3 = [-1, 0, 0];
/** Of one over the step: the most that a spring's radians a second, and its damping, may be. */
const STABLE = 0.55;
const UNLIMITED = 1e30;
const ALL_GROUPS = 0xffffffff;

/** Rapier's ray-cast vehicle, with springs that hold each wheel where it was placed. */
export class Suspension {
  readonly controller: Rapier.DynamicRayCastVehicleController;
  /** By wheel: metres by which it hangs below its place with no load. */
  sags: number[] = [];

  constructor(
    private readonly simulation: Simulation,
    readonly body: Body,
    readonly wheelCount: number,
  ) {
    this.controller = simulation.scene.createVehicleController(body.handle);
    for (let wheel = 0; wheel < wheelCount; wheel++) {
      this.controller.addWheel(toVector([0, 0, 0]), toVector(DOWN), toVector(AXLE), 1, 1);
      this.controller.setWheelMaxSuspensionForce(wheel, UNLIMITED);
      this.controller.setWheelMaxSuspensionTravel(wheel, UNLIMITED);
    }
  }

  tune(wheels: readonly Mount[], gravity: number, delta: number): void {
    const { controller } = this;
    const shares = sharesOf(wheels, fromVector(this.body.handle.localCom()));
    this.sags = wheels.map(({ settings, home }, wheel) => {
      const rate = Math.min(2 * Math.PI * settings.frequency, STABLE / delta);
      const damping = Math.min(2 * settings.damping * rate, STABLE / delta) * shares[wheel];
      const sag = gravity / rate ** 2;
      const top = vec3n.addScaled(home, DOWN, -settings.travel);
      controller.setWheelChassisConnectionPointCs(wheel, toVector(top));
      controller.setWheelRadius(wheel, settings.radius);
      controller.setWheelSuspensionRestLength(wheel, settings.travel + sag);
      // Rapier takes these for each kilogram of the chassis.
      controller.setWheelSuspensionStiffness(wheel, rate ** 2 * shares[wheel]);
      controller.setWheelSuspensionCompression(wheel, damping);
      controller.setWheelSuspensionRelaxation(wheel, damping);
      controller.setWheelSteering(wheel, settings.yaw);
      return sag;
    });
  }

  /** Gives the chassis the wheels' impulses over `delta` seconds. At 0 it only casts the rays. */
  update(delta: number): void {
    const { finder } = this.simulation;
    const { groups, accepts } = this.filter();
    const meets = (collider: Rapier.Collider): boolean =>
      collider === finder.ownerOf(collider).handle && accepts(finder.ownerOf(collider));
    this.controller.updateVehicle(delta, rapier.QueryFilterFlags.EXCLUDE_SENSORS, groups, meets);
  }

  /** After `update`. */
  treadOf(wheel: number, mount: Mount): Tread | undefined {
    const { controller, simulation } = this;
    const ground = controller.wheelIsInContact(wheel) && controller.wheelGroundObject(wheel);
    if (!ground) return mount.settings.grounded ? this.freshTread(wheel, mount) : undefined;
    return new Tread(
      simulation.finder.ownerOf(ground),
      fromVector(controller.wheelContactPoint(wheel) as Rapier.Vector),
      fromVector(controller.wheelContactNormal(wheel) as Rapier.Vector),
      controller.wheelSuspensionLength(wheel) ?? 0,
      controller.wheelSuspensionForce(wheel) ?? 0,
      false,
    );
  }

  free(): void {
    this.simulation.scene.removeVehicleController(this.controller);
  }

  /** After a load, or on a road that has been rebuilt, the wheel bears what it last did. */
  private freshTread(wheel: number, { settings, home }: Mount): Tread | undefined {
    const { pose } = this.body;
    const { travel, radius, load } = settings;
    const top = pointOutside(pose, vec3n.addScaled(home, DOWN, -travel));
    const down = vec3n.transformQuat(DOWN, rotationOf(pose)) as Vec3;
    const reach = travel + this.sags[wheel] + radius;
    const hit = this.simulation.finder.castRay(top, down, reach, this.filter());
    return hit && new Tread(hit.owner, hit.point, hit.normal, hit.distance - radius, load, true);
  }

  /** Wheels meet what the chassis does, but not people, nor what hangs on the vehicle. */
  private filter(): Filter {
    const { world } = this.simulation;
    const { entity, pieces, passes } = this.body;
    const solid = pieces.values().find(({ isTrigger }) => !isTrigger);
    return {
      groups: solid?.groups ?? ALL_GROUPS,
      accepts: (other) =>
        !other.isCharacter &&
        !passes.includes(other.entity) &&
        !isUnder(world, other.anchor, entity),
    };
  }
}
