import { poseRig } from "../animation/posing.ts";
import { Poses, Rig } from "../animation/rig.ts";
import { AnimatedNode, placeOnRig, Socket } from "../animation/sockets.ts";
import { defineBuiltInPlugin, type Plugin } from "../app/plugin.ts";
import { SystemSets } from "../app/systems.ts";
import { hasPlugin } from "../ecs/plugins.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";

const poseRigs = defineSystem({
  name: "poseRigs",
  set: SystemSets.posing,
  query: [Rig],
  run(world, entities) {
    const poses = world.resource(Poses);
    let offset = 0;
    for (const entity of entities) {
      const rig = poses.instances[entity];
      if (!rig) continue;
      poseRig(world, entity, rig, world.time.alpha);
      rig.deformationOffset = offset;
      rig.writeDeformation(poses.deformation + offset * 4);
      offset += rig.packed.deformationFloats;
    }
  },
});

const placeSockets = defineSystem({
  name: "placeSockets",
  set: SystemSets.posing,
  after: ["poseRigs"],
  query: [Socket],
  run(world, entities) {
    for (const entity of entities) placeOnRig(world, entity);
    for (const entity of world.query(AnimatedNode)) placeOnRig(world, entity);
  },
});

/**
 * Marks an app whose world is seen or heard, and poses its rigs in every frame. Without it, the
 * components of drawing, sound, cameras and the HUD are mere data.
 */
export const presentationPlugin = defineBuiltInPlugin("presentation", (app) => {
  app.addSystem(poseRigs, placeSockets);
});

/** A plugin that only an app with `presentationPlugin` sets up. */
export function definePresentationPlugin(name: string, setUp: Plugin): Plugin {
  return defineBuiltInPlugin(name, setUp, presentationPlugin);
}

export const isPresented = (world: World): boolean => hasPlugin(world, presentationPlugin);
