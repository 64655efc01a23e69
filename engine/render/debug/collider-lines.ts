import { Material } from "../../assets/material.ts";
import { Mesh } from "../../assets/mesh.ts";
import { defineBuiltInComponent } from "../../ecs/component.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { isPhysicsReady, simulationOf } from "../../physics/simulation.ts";
import { type DrawLine, outlinesOf, Tracers } from "../../physics/tracing.ts";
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

/** Draws the outline of every collider, and every joint and wheel. */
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
  run(world, [entity]) {
    if (!entity) return;
    // The editor has no physics, and still shows what the components alone tell.
    const simulation = isPhysicsReady(world) ? simulationOf(world) : undefined;
    simulation?.replica.refresh();
    const ends: number[] = [];
    const line: DrawLine = (from, to) =>
      void ends.push(from[0], from[1], from[2], to[0], to[1], to[2]);
    for (const trace of world.extensions(Tracers)) trace(world, line);
    const outlines = simulation ? outlinesOf(simulation.scene) : [];
    const positions = new Float32Array(outlines.length + ends.length);
    positions.set(outlines);
    positions.set(ends, outlines.length);
    const mesh =
      positions.length > 0 ? new Mesh({ name: "colliders", positions, topology: "lines" }) : null;
    world.set(entity, MeshRenderer, { mesh });
  },
});
