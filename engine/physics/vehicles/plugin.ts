import { quatn } from "wgpu-matrix";
import { defineBuiltInPlugin } from "../../app/plugin.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { getParent } from "../../transform/hierarchy.ts";
import { Transform } from "../../transform/transform.ts";
import { Features, MovingParts } from "../features.ts";
import { physicsPlugin } from "../plugin.ts";
import { Physics } from "../simulation.ts";
import { type DrawLine, Tracers, traceArc } from "../tracing.ts";
import { newPose, readPose, rotationOf } from "../world-pose.ts";
import { Vehicle, Wheel } from "./components.ts";
import { Mount } from "./mount.ts";
import { Vehicles } from "./vehicles.ts";

/** Draws each wheel's rim, with a spoke that turns. */
function traceWheels(world: World, line: DrawLine): void {
  for (const wheel of world.query(Wheel, Transform)) {
    let chassis = getParent(world, wheel);
    while (chassis && !world.has(chassis, Vehicle)) chassis = getParent(world, chassis);
    const [own, outer] = [newPose(), newPose()];
    if (!chassis || !readPose(world, wheel, own) || !readPose(world, chassis, outer)) continue;
    const { radius, yaw, roll } = new Mount(world, chassis, wheel).settings;
    const frame = [...own.slice(0, 3), ...quatn.rotateY(rotationOf(outer), yaw)];
    traceArc(line, frame, [roll, roll + 2 * Math.PI], radius);
  }
}

/** A collider above it must let go of its meshes, or take them up again. */
function refitChassis(world: World, wheel: Entity): void {
  world.resource(Physics).simulation?.replica.noteRole(wheel);
}

export const vehiclesPlugin = defineBuiltInPlugin("vehicles", async (app) => {
  app.extend(Features, (simulation) => new Vehicles(simulation));
  app.extend(MovingParts, Wheel);
  app.extend(Tracers, traceWheels);
  app.world.onAdd(Wheel, refitChassis);
  app.world.onRemove(Wheel, refitChassis);
  await app.use(physicsPlugin);
});
