import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { type Rapier, rapier } from "./rapier.ts";
import { simulationOf } from "./simulation.ts";

/** Rapier itself, for what the components do not offer. */
export interface RapierAccess {
  /** The module, with its classes. */
  readonly rapier: typeof Rapier;
  /** Rapier's `World`. The engine steps it, and replaces it when a save is loaded. */
  readonly scene: Rapier.World;
  bodyOf(entity: Entity): Rapier.RigidBody | undefined;
  /** `NO_ENTITY` for a collider that the game has made itself. */
  entityOf(collider: Rapier.Collider): Entity;
}

/** Brings Rapier up to date with the components, and gives it. Ask again in each step. */
export function rapierOf(world: World): RapierAccess {
  const { scene, replica, finder } = simulationOf(world);
  replica.refresh();
  return {
    rapier,
    scene,
    bodyOf(entity) {
      replica.refresh();
      const body = replica.bodies.get(entity);
      if (body?.isMassOutdated) body.spreadMass();
      return body?.handle;
    },
    entityOf: (collider) => finder.ownerOf(collider).entity,
  };
}
