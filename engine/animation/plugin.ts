import { definePlugin } from "../app/app.ts";
import { errorIn } from "../ecs/messages.ts";
import { defineSystem } from "../ecs/system.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { TransformState } from "../transform/transform-state.ts";
import { Animator, advanceLayers, syncLayers } from "./animator.ts";
import { Biped } from "./biped/components.ts";
import { placeFeet } from "./biped/footing.ts";
import { steerBiped } from "./biped/steering.ts";
import { GraphAnimator } from "./graph/graph-animator.ts";
import { followRoot } from "./graph/root-motion.ts";
import { ChainIk, LookAtIk, TwoBoneIk } from "./ik/components.ts";
import { playerOf, poseFromClips, poseRig } from "./posing.ts";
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
      advanceLayers(world, animators, entity, armature);
    }
  },
});

const advanceGraphs = defineSystem({
  name: "advanceGraphs",
  phase: "postUpdate",
  query: [GraphAnimator, Rig],
  run(world, entities) {
    for (const entity of entities) {
      const rig = world.resource(Poses).instances[entity];
      const player = rig && playerOf(world, entity, rig);
      if (!player) continue;
      player.advance(world.time.delta);
      const { rootMotion } = player.graph;
      if (rootMotion) followRoot(world, entity, rig, rootMotion, player.playing[0]);
    }
  },
});

const steerBipeds = defineSystem({
  name: "steerBipeds",
  phase: "postUpdate",
  before: ["advanceGraphs"],
  query: [Biped, Rig],
  run(world, entities) {
    for (const entity of entities) {
      const armature = world.resource(Poses).instances[entity]?.armature;
      try {
        if (armature) steerBiped(world, entity, armature);
      } catch (error) {
        throw errorIn(`The Biped of ${labelOf(world, entity)}`, error);
      }
    }
  },
});

const plantFeet = defineSystem({
  name: "plantFeet",
  phase: "postUpdate",
  after: ["advanceGraphs"],
  query: [Biped, Rig],
  run(world, entities) {
    for (const entity of entities) {
      const rig = world.resource(Poses).instances[entity];
      const { plantsFeet, airborne, feet } = world.store(Biped);
      if (airborne[entity]) feet[entity].length = 0;
      if (!rig || !plantsFeet[entity] || airborne[entity]) continue;
      poseFromClips(world, entity, rig, 1);
      placeFeet(world, entity, rig);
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
  app.addComponent(
    Animator,
    MorphWeights,
    Socket,
    GraphAnimator,
    Biped,
    TwoBoneIk,
    LookAtIk,
    ChainIk,
  );
  app.addSystem(advanceAnimators, steerBipeds, advanceGraphs, plantFeet, poseRigs, placeSockets);
  world.resource(TransformState).simulatedOffset = (entity) => simulatedOffset(world, entity);
});
