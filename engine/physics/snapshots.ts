// What physics remembers between steps and no component holds, for snapshots.
import type { Entity } from "../ecs/entity.ts";
import type { SnapshotKeeper } from "../scene/snapshots/keepers.ts";
import type { CharacterMemory } from "./character/character.ts";
import { CharacterController } from "./character/component.ts";
import { Collider, RigidBody } from "./components.ts";
import { rapier } from "./rapier.ts";
import { Physics, simulationOf } from "./simulation.ts";
import type { ToldTouch } from "./touches.ts";

interface PhysicsMemory {
  readonly touches: readonly ToldTouch[];
  readonly characters: readonly (readonly [Entity, CharacterMemory])[];
}

export const physicsKeeper: SnapshotKeeper<PhysicsMemory> = {
  name: "minamo:physics",
  components: [RigidBody, Collider, CharacterController],

  take(world, entities, refer) {
    const { simulation } = world.resource(Physics);
    const characters = [...entities].flatMap((entity) => {
      const character = simulation?.replica.characters.get(entity);
      return character ? [[entity, character.remember(refer)] as const] : [];
    });
    return { touches: simulation?.touches.remember(entities, refer) ?? [], characters };
  },

  restore(world, { touches, characters }, restoration) {
    if (!rapier) return;
    const simulation = simulationOf(world);
    const { replica } = simulation;
    const { affected, entityFor } = restoration;
    replica.putBack(affected);
    simulation.touches.recall(touches, restoration);
    for (const [old, memory] of characters) {
      replica.characters.get(entityFor(old))?.recall(memory, entityFor);
    }
  },
};
