import { Posers } from "../../animation/posing.ts";
import { RigUsers } from "../../animation/rig.ts";
import { defineBuiltInPlugin } from "../../app/plugin.ts";
import { SystemSets } from "../../app/systems.ts";
import type { Entity } from "../../ecs/entity.ts";
import { Dependents } from "../../ecs/structure.ts";
import { defineSystem, type System } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { reportFault } from "../../transform/faults.ts";
import { jointsPlugin } from "../joints/plugin.ts";
import { isPhysicsReady } from "../simulation.ts";
import { partsOf, Ragdoll } from "./components.ts";
import { afterPhysics, beforePhysics, release } from "./control.ts";
import { ragdollEdits } from "./posing.ts";

/** A fault stops that entity alone. */
function eachRagdoll(visit: (world: World, entity: Entity) => void): Omit<System, "name"> {
  return {
    set: SystemSets.physics,
    query: [Ragdoll],
    runIf: isPhysicsReady,
    run(world, entities) {
      for (const entity of entities) {
        try {
          visit(world, entity);
        } catch (error) {
          reportFault(world, entity, "Ragdoll", error);
        }
      }
    },
  };
}

const prepareRagdolls = defineSystem({
  name: "prepareRagdolls",
  before: ["stepPhysics"],
  ...eachRagdoll(beforePhysics),
});

const followRagdolls = defineSystem({
  name: "followRagdolls",
  after: ["stepPhysics"],
  ...eachRagdoll(afterPhysics),
});

export const ragdollsPlugin = defineBuiltInPlugin("ragdolls", async (app) => {
  app.addSystem(prepareRagdolls, followRagdolls);
  app.extend(Posers, { editsOf: ragdollEdits });
  app.extend(Dependents, partsOf);
  app.extend(RigUsers, Ragdoll);
  app.world.onRemove(Ragdoll, release);
  await app.use(jointsPlugin);
});
