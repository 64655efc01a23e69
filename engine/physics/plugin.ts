import { Pending } from "../app/pending.ts";
import { defineBuiltInPlugin } from "../app/plugin.ts";
import { SystemSets } from "../app/systems.ts";
import type { Entity } from "../ecs/entity.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { LoadListeners } from "../scene/saves/game-loaded.ts";
import { SnapshotKeepers } from "../scene/snapshots/keepers.ts";
import { type Sweep, Sweepers } from "../scene/sweeps.ts";
import { Ground, type GroundHit } from "../transform/locomotion.ts";
import { Transform } from "../transform/transform.ts";
import { CharacterController } from "./character/component.ts";
import { Collider, PhysicsUse, RigidBody } from "./components.ts";
import { castRay, castShape } from "./queries.ts";
import { loadRapier, rapier } from "./rapier.ts";
import { LOADING_ADVICE, Physics, simulationOf } from "./simulation.ts";
import { physicsKeeper } from "./snapshots.ts";

/** How far above and below a foot the ground is looked for. */
const FOOT_REACH = 0.6;

const noteTeleports = defineSystem({
  name: "noteTeleports",
  phase: "preUpdate",
  before: ["rememberTransforms"],
  run: (world) => world.resource(Physics).simulation?.replica.watch.noteTeleportsBetweenSteps(),
});

const stepPhysics = defineSystem({
  name: "stepPhysics",
  set: SystemSets.physics,
  run(world) {
    if (rapier) simulationOf(world).step(world.time.delta);
    else world.log.warn(`Bodies stand still while physics loads. ${LOADING_ADVICE}`);
  },
});

function groundUnder(world: World, [x, y, z]: Vec3): GroundHit | undefined {
  const filter = (entity: Entity): boolean => !world.has(entity, CharacterController);
  const ray = { origin: [x, y + FOOT_REACH, z], direction: [0, -1, 0] };
  const hit = castRay(world, ray, { maxDistance: FOOT_REACH * 3, filter });
  return hit?.distance ? { height: hit.point[1], normal: hit.normal } : undefined;
}

/** Loose things and people are no walls. */
function sweepColliders(world: World, { from, direction, length, radius, ignore }: Sweep): number {
  const filter = (entity: Entity): boolean =>
    !world.has(entity, CharacterController) &&
    !(world.has(entity, RigidBody) && world.store(RigidBody).type[entity] === "dynamic");
  const options = { maxDistance: length, ignore, filter };
  return castShape(world, { radius }, { origin: from, direction }, options)?.distance ?? length;
}

/** Loads Rapier and steps it. The first collider sets it up; await it to have it ready sooner. */
export const physicsPlugin = defineBuiltInPlugin("physics", async (app) => {
  const { world } = app;
  const physics = world.resource(Physics);
  world.resource(PhysicsUse).isInUse = true;
  app.addSystem(noteTeleports, stepPhysics);
  for (const component of [Collider, RigidBody, CharacterController, Transform]) {
    world.onRemove(component, (_, entity) =>
      physics.simulation?.replica.removeComponent(entity, component),
    );
    if (component === Transform) continue;
    world.onAdd(component, () => {
      if (physics.simulation) physics.simulation.replica.isBehind = true;
    });
  }
  // Starting afresh makes what follows a load depend on the save alone.
  const discard = (): void => {
    physics.simulation?.free();
    physics.simulation = undefined;
  };
  app.extend(LoadListeners, discard);
  app.extend(SnapshotKeepers, physicsKeeper);
  app.onDispose(discard);

  const loading = loadRapier();
  world.resource(Pending).track(loading.catch(() => {}));
  await loading;
  world.resource(Ground).query ??= (point) => groundUnder(world, point);
  app.extend(Sweepers, sweepColliders);
});
