import { defineBuiltInPlugin } from "../app/plugin.ts";
import { defineSystem } from "../ecs/system.ts";
import { SimulatedOffsets } from "../transform/transform-state.ts";
import { Animator, advanceLayers, dropLostLayers, syncLayers } from "./animator.ts";
import { Poses, Rig } from "./rig.ts";
import { simulatedOffset } from "./sockets.ts";

const advanceAnimators = defineSystem({
  name: "advanceAnimators",
  phase: "postUpdate",
  query: [Animator, Rig],
  run(world, entities) {
    const animators = world.store(Animator);
    const { instances } = world.resource(Poses);
    for (const entity of entities) {
      const armature = instances[entity]?.armature;
      if (!armature) continue;
      syncLayers(world, animators, entity, armature);
      try {
        advanceLayers(world, animators, entity, armature);
      } catch {
        dropLostLayers(animators, entity, armature);
      }
    }
  },
});

/** Plays clips. It poses a rig only when something asks for one of its joints. */
export const animationPlugin = defineBuiltInPlugin("animation", (app) => {
  app.addSystem(advanceAnimators);
  app.extend(SimulatedOffsets, simulatedOffset);
  app.onDispose(() => app.world.resource(Poses).dispose());
});
