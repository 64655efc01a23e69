import { Material } from "../../assets/material.ts";
import { Mesh } from "../../assets/mesh.ts";
import { defineBuiltInComponent } from "../../ecs/component.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { PhysicsUse } from "../../physics/components.ts";
import { rapier } from "../../physics/rapier.ts";
import { simulationOf } from "../../physics/simulation.ts";
import { Unsaved } from "../../scene/files/components.ts";
import { MeshRenderer } from "../../scene/mesh-renderer.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { NoShadow } from "../shadows/components.ts";

const colliderLinesPlugin = definePresentationPlugin("collider-lines", (app) => {
  app.addSystem(traceColliders);
});

const ColliderLines = defineBuiltInComponent(
  "ColliderLines",
  {},
  { requires: [Unsaved, NoShadow, MeshRenderer], derived: true, plugin: colliderLinesPlugin },
);

/** Draws the outline of every collider. */
export function showColliders(world: World, isShown = true): void {
  for (const entity of world.query(ColliderLines)) world.destroy(entity);
  if (!isShown) return;
  world.spawn(
    ColliderLines(),
    MeshRenderer({ material: new Material({ color: "#39ff88", unlit: true }) }),
  );
}

const traceColliders = defineSystem({
  name: "traceColliders",
  phase: "frame",
  query: [ColliderLines],
  runIf: (world) => rapier !== undefined && world.resource(PhysicsUse).isInUse,
  run(world, [entity]) {
    if (!entity) return;
    const simulation = simulationOf(world);
    simulation.replica.refresh();
    const positions = simulation.scene.debugRender().vertices;
    const mesh =
      positions.length > 0 ? new Mesh({ name: "colliders", positions, topology: "lines" }) : null;
    world.set(entity, MeshRenderer, { mesh });
  },
});
