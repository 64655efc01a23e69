import { Material } from "../assets/material.ts";
import { Mesh } from "../assets/mesh.ts";
import { defineComponent } from "../ecs/component.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import { MeshRenderer } from "../render/geometry/mesh-renderer.ts";
import { NoShadow } from "../render/shadows/components.ts";
import { Unsaved } from "../scene/files/components.ts";
import { rapier } from "./rapier.ts";
import { simulationOf } from "./simulation.ts";

const ColliderLines = defineComponent(
  "ColliderLines",
  {},
  { requires: [Unsaved, NoShadow, MeshRenderer], derived: true },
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

export const traceColliders = defineSystem({
  name: "traceColliders",
  phase: "frame",
  query: [ColliderLines],
  runIf: () => rapier !== undefined,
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
