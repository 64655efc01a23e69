import { defineBuiltInPlugin } from "../../app/plugin.ts";
import { SystemSets } from "../../app/systems.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { PhysicsUse, RigidBody } from "../components.ts";
import { rapier } from "../rapier.ts";
import { Physics, simulationOf } from "../simulation.ts";
import { Buoyancy } from "./components.ts";
import { Floating } from "./floating.ts";

const Floats = defineResource("Floats", (): { floating?: Floating } => ({}));

/** It is made anew with the simulation, as after a load. */
function floatingOf(world: World): Floating {
  const floats = world.resource(Floats);
  const simulation = simulationOf(world);
  if (floats.floating?.simulation !== simulation) floats.floating = new Floating(world, simulation);
  return floats.floating;
}

const isSimulating = (world: World): boolean =>
  rapier !== undefined && world.resource(PhysicsUse).isInUse;

const floatBodies = defineSystem({
  name: "floatBodies",
  set: SystemSets.physics,
  before: ["stepPhysics"],
  query: [Buoyancy, RigidBody],
  runIf: isSimulating,
  run: (world, entities) => floatingOf(world).lift(entities),
});

const settleFloatingBodies = defineSystem({
  name: "settleFloatingBodies",
  set: SystemSets.physics,
  after: ["stepPhysics"],
  runIf: isSimulating,
  run: (world) => floatingOf(world).settle(),
});

export const buoyancyPlugin = defineBuiltInPlugin("buoyancy", (app) => {
  app.addSystem(floatBodies, settleFloatingBodies);
  app.world.onRemove(Buoyancy, (world, entity) => {
    world.resource(Physics).simulation?.replica.bodies.get(entity)?.handle.wakeUp();
  });
});
