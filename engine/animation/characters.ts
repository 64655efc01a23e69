import { definePlugin } from "../app/app.ts";
import { offerFeature } from "../app/features.ts";
import type { Entity } from "../ecs/entity.ts";
import { errorIn } from "../ecs/messages.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { Biped } from "./biped/components.ts";
import { footingEdit, placeFeet } from "./biped/footing.ts";
import { steerBiped } from "./biped/steering.ts";
import { GraphAnimator } from "./graph/graph-animator.ts";
import { GraphPlayer } from "./graph/graph-player.ts";
import { poseGraph } from "./graph/graph-pose.ts";
import { followRoot, pinRoot } from "./graph/root-motion.ts";
import { ChainIk, GoalsByRig, LookAtIk, TwoBoneIk } from "./ik/components.ts";
import { goalEdits, type PoseEdit } from "./ik/goals.ts";
import { NO_EDITS, PoseSteps, poseFromClips } from "./posing.ts";
import { Poses, Rig } from "./rig.ts";
import type { RigInstance } from "./rig-instance.ts";

export { Biped, ChainIk, GraphAnimator, LookAtIk, TwoBoneIk };

function playerOf(world: World, entity: Entity, rig: RigInstance): GraphPlayer | undefined {
  const graph = world.has(entity, GraphAnimator) && world.store(GraphAnimator).graph[entity];
  try {
    return graph ? new GraphPlayer(world, entity, graph, rig.armature) : undefined;
  } catch (error) {
    throw errorIn(`The GraphAnimator of ${labelOf(world, entity)}`, error);
  }
}

function playGraph(world: World, entity: Entity, rig: RigInstance, alpha: number): boolean {
  const player = playerOf(world, entity, rig);
  if (player) poseGraph(player, rig, alpha);
  if (player?.graph.rootMotion) pinRoot(rig, player.graph.rootMotion);
  return player !== undefined;
}

function editsOf(
  world: World,
  entity: Entity,
  rig: RigInstance,
  alpha: number,
): readonly PoseEdit[] {
  const hasFooting = world.has(entity, Biped) && world.store(Biped).plantsFeet[entity] !== 0;
  const hasGoals = world.resource(GoalsByRig).has(entity);
  if (rig.isFindingGoals || !(hasFooting || hasGoals)) return NO_EDITS;
  rig.isFindingGoals = true;
  try {
    return [
      ...(hasFooting ? [footingEdit(world, entity, rig.armature, alpha)] : []),
      ...(hasGoals ? goalEdits(world, entity, rig.armature, alpha) : []),
    ];
  } catch (error) {
    throw errorIn(`The IK of ${labelOf(world, entity)}`, error);
  } finally {
    rig.isFindingGoals = false;
  }
}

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

const charactersPlugin = definePlugin((app) => {
  app.addComponent(GraphAnimator, Biped, TwoBoneIk, LookAtIk, ChainIk);
  app.addSystem(steerBipeds, advanceGraphs, plantFeet);
  Object.assign(app.world.resource(PoseSteps), { playGraph, editsOf });
});

offerFeature("characters", charactersPlugin);
