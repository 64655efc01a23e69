import { definePlugin } from "../app/app.ts";
import { defineSystem } from "../ecs/system.ts";
import { TransformState } from "../transform/transform-state.ts";
import { Animator, advanceLayers, dropLostLayers, syncLayers } from "./animator.ts";
import { poseRig } from "./posing.ts";
import { MorphWeights, Poses, Rig } from "./rig.ts";
import { AnimatedNode, placeOnRig, Socket, simulatedOffset } from "./sockets.ts";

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

const poseRigs = defineSystem({
  name: "poseRigs",
  phase: "pose",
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
  phase: "pose",
  after: ["poseRigs"],
  before: ["updateTransforms"],
  query: [Socket],
  run(world, entities) {
    for (const entity of entities) placeOnRig(world, entity);
    for (const entity of world.query(AnimatedNode)) placeOnRig(world, entity);
  },
});

export const animationPlugin = definePlugin((app) => {
  const { world } = app;
  app.addComponent(Animator, MorphWeights, Socket);
  app.addSystem(advanceAnimators, poseRigs, placeSockets);
  world.resource(TransformState).simulatedOffset = (entity) => simulatedOffset(world, entity);
});
