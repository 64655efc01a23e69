import { Ground, type GroundHit } from "../animation/biped/components.ts";
import { definePlugin } from "../app/app.ts";
import { Pending } from "../app/pending.ts";
import { Obstacles, type Sweep } from "../cameras/obstacles.ts";
import type { Entity } from "../ecs/entity.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { LoadHooks } from "../scene/saves/game-loaded.ts";
import { Transform } from "../transform/transform.ts";
import { CharacterController, Collider, PhysicsUse, RigidBody } from "./components.ts";
import { traceColliders } from "./debug-lines.ts";
import { castRay, castShape } from "./queries.ts";
import { loadRapier, rapier } from "./rapier.ts";
import { Physics, simulationOf } from "./simulation.ts";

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
  phase: "postUpdate",
  before: ["steerBipeds", "followCameras"],
  runIf: () => rapier !== undefined,
  run: (world) => simulationOf(world).step(world.time.delta),
});

function groundUnder(world: World, [x, y, z]: Vec3): GroundHit | undefined {
  const filter = (entity: Entity): boolean => !world.has(entity, CharacterController);
  const ray = { origin: [x, y + FOOT_REACH, z], direction: [0, -1, 0] };
  const hit = castRay(world, ray, { maxDistance: FOOT_REACH * 3, filter });
  return hit?.distance ? { height: hit.point[1], normal: hit.normal } : undefined;
}

/** Loose things and people do not push the camera about. */
function sweepColliders(world: World, { from, direction, length, radius, ignore }: Sweep): number {
  const filter = (entity: Entity): boolean =>
    !world.has(entity, CharacterController) &&
    !(world.has(entity, RigidBody) && world.store(RigidBody).type[entity] === "dynamic");
  const options = { maxDistance: length, ignore, filter };
  return castShape(world, { radius }, { origin: from, direction }, options)?.distance ?? length;
}

/** Loads Rapier and steps it. Await it before spawning a collider. */
export const physicsPlugin = definePlugin(async (app) => {
  const { world } = app;
  const physics = world.resource(Physics);
  world.resource(PhysicsUse).isInUse = true;
  app.addSystem(noteTeleports, stepPhysics, traceColliders);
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
  world.resource(LoadHooks).push(discard);
  app.onDispose(discard);

  const loading = loadRapier();
  world.resource(Pending).track(loading.catch(() => {}));
  await loading;
  world.resource(Ground).query ??= (point) => groundUnder(world, point);
  world.resource(Obstacles).sweep = sweepColliders;
});
