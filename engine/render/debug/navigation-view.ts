import { Material } from "../../assets/material.ts";
import { Mesh } from "../../assets/mesh.ts";
import { defineBuiltInComponent } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { oneOf, text } from "../../ecs/field.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { Atlases } from "../../navigation/atlas.ts";
import { recast } from "../../navigation/recast.ts";
import { type Sketch, sketchEdges, sketchGround, sketchMarks } from "../../navigation/sketches.ts";
import { Unsaved } from "../../scene/files/components.ts";
import { MeshRenderer } from "../../scene/mesh-renderer.ts";
import { teleport } from "../../transform/motion.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { NoShadow } from "../shadows/components.ts";

const SKETCHES = { ground: sketchGround, edges: sketchEdges, marks: sketchMarks };

const navigationViewPlugin = definePresentationPlugin("navigation-view", (app) => {
  app.addSystem(traceNavigation);
});

const NavigationView = defineBuiltInComponent(
  "NavigationView",
  {
    part: oneOf("ground", "edges", "marks"),
    /** The state of the meshes that it shows. */
    shown: text(),
  },
  { requires: [Unsaved, NoShadow, MeshRenderer], derived: true, plugin: navigationViewPlugin },
);

/** Draws the meshes, obstacles and links, and each agent with the way ahead of it. */
export function showNavigation(world: World, isShown = true): void {
  for (const entity of world.query(NavigationView)) world.destroy(entity);
  if (!isShown) return;
  const veil = new Material({ unlit: true, opacity: 0.35, alphaMode: "blend", doubleSided: true });
  const ink = new Material({ unlit: true });
  world.spawn(NavigationView({ part: "ground" }), MeshRenderer({ material: veil }));
  world.spawn(NavigationView({ part: "edges" }), MeshRenderer({ material: ink }));
  world.spawn(NavigationView({ part: "marks" }), MeshRenderer({ material: ink }));
}

function show(world: World, entity: Entity, sketch: Sketch): void {
  const mesh = sketch.positions.length > 0 ? new Mesh({ name: "navigation", ...sketch }) : null;
  world.set(entity, MeshRenderer, { mesh });
}

const traceNavigation = defineSystem({
  name: "traceNavigation",
  phase: "frame",
  query: [NavigationView],
  runIf: () => recast !== undefined,
  run(world, entities) {
    if (entities.length === 0) return;
    const atlas = world.resource(Atlases);
    // In a pause, no step follows the scenery.
    if (world.time.scale === 0) atlas.catchUp();
    const meshes = Array.from(atlas.territories.values(), ({ mesh }) => mesh);
    const state = meshes.map((mesh) => `${mesh?.recipe.hash} ${mesh?.version}`).join();
    const { part, shown } = world.store(NavigationView);
    for (const entity of entities) {
      teleport(world, entity, ...atlas.origin);
      if (part[entity] !== "marks" && shown[entity] === state) continue;
      shown[entity] = state;
      show(world, entity, SKETCHES[part[entity]](world));
    }
  },
});
