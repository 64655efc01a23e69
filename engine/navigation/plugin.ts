import { Pending } from "../app/pending.ts";
import { defineBuiltInPlugin } from "../app/plugin.ts";
import { SystemSets } from "../app/systems.ts";
import { defineSystem } from "../ecs/system.ts";
import { Collider, RigidBody } from "../physics/components.ts";
import { physicsPlugin } from "../physics/plugin.ts";
import { Tracers } from "../physics/tracing.ts";
import { LoadListeners } from "../scene/saves/game-loaded.ts";
import { type SnapshotKeeper, SnapshotKeepers } from "../scene/snapshots/keepers.ts";
import { OriginListeners } from "../transform/origin-shifts.ts";
import { Transform } from "../transform/transform.ts";
import { AgentSets } from "./agents/agents.ts";
import { NavAgent } from "./agents/component.ts";
import { Atlases } from "./atlas.ts";
import { MeshWriteListeners, NavLink, NavMesh, NavObstacle, noteEdit } from "./components.ts";
import { followOrigin } from "./origin.ts";
import { loadRecast, recast } from "./recast.ts";
import { traceMarks } from "./sketches.ts";

export const LOADING_ADVICE = "Begin the game with: await app.use(navigationPlugin).";

const buildNavMeshes = defineSystem({
  name: "buildNavMeshes",
  set: SystemSets.navigation,
  runIf: () => recast !== undefined,
  run: (world) => world.resource(Atlases).step(),
});

const moveAgents = defineSystem({
  name: "moveAgents",
  set: SystemSets.navigation,
  after: ["buildNavMeshes"],
  query: [NavAgent, Transform],
  run(world, entities) {
    if (recast) world.resource(AgentSets).step(entities);
    else world.log.warn(`Agents stand still while navigation loads. ${LOADING_ADVICE}`);
  },
});

/** It keeps nothing: restored agents find their routes again from their components. */
const navigationKeeper: SnapshotKeeper<null> = {
  name: "minamo:navigation",
  components: [NavAgent],
  take: () => null,
  restore(world, _, { affected }) {
    for (const entity of affected) world.resource(AgentSets).unseat(entity);
  },
};

/** Loads Recast and physics. The first `NavMesh` or agent sets it up; await it to have it sooner. */
export const navigationPlugin = defineBuiltInPlugin("navigation", async (app) => {
  const { world } = app;
  const [atlas, agents] = [world.resource(Atlases), world.resource(AgentSets)];
  app.addSystem(buildNavMeshes, moveAgents);
  for (const component of [NavAgent, Transform]) {
    world.onRemove(component, (_, entity) => agents.release(entity));
  }
  for (const component of [NavMesh, NavObstacle, NavLink]) world.onAdd(component, noteEdit);
  app.extend(MeshWriteListeners, (entity) => atlas.territoryOf(entity).fetchFile());
  world.onRemove(Collider, (_, entity) => {
    if (!world.has(entity, RigidBody)) noteEdit(world);
  });
  // Starting afresh makes what follows a load depend on the save alone.
  app.extend(LoadListeners, () => {
    agents.free();
    noteEdit(world);
  });
  app.extend(SnapshotKeepers, navigationKeeper);
  app.extend(OriginListeners, followOrigin);
  app.extend(Tracers, traceMarks);
  app.onDispose(() => {
    agents.free();
    atlas.free();
  });

  const loading = loadRecast();
  world.resource(Pending).track(loading.catch(() => {}));
  await Promise.all([loading, app.use(physicsPlugin)]);
});
