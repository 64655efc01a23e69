import { defineBuiltInPlugin } from "../app/plugin.ts";
import { SystemSets } from "../app/systems.ts";
import type { AnyComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { defineSystem, type System } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import { reportFault } from "../transform/faults.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { StrideListeners } from "../transform/locomotion.ts";
import { Animator } from "./animator.ts";
import { Biped } from "./biped/components.ts";
import { footingEdit, placeFeet } from "./biped/footing.ts";
import { holdsOnlyGaits } from "./biped/gaits.ts";
import { steerBiped } from "./biped/steering.ts";
import { followStride } from "./biped/strides.ts";
import { editPose } from "./edit-pose.ts";
import { GraphAnimator } from "./graph/graph-animator.ts";
import { GraphPlayer } from "./graph/graph-player.ts";
import { poseGraph } from "./graph/graph-pose.ts";
import { followRoot, pinRoot } from "./graph/root-motion.ts";
import { guardEdits } from "./guard-edits.ts";
import { GoalsByRig } from "./ik/components.ts";
import { goalEdits, type PoseEdit } from "./ik/goals.ts";
import { NO_EDITS, Posers, poseFromClips, type RigEdit } from "./posing.ts";
import { Poses, Rig, RigUsers } from "./rig.ts";
import type { RigInstance } from "./rig-instance.ts";

/** Undefined if there is no graph, or only one that gives way to the entity's Animator. */
function playerOf(world: World, entity: Entity, rig: RigInstance): GraphPlayer | undefined {
  const graph = world.has(entity, GraphAnimator) && world.store(GraphAnimator).graph[entity];
  if (!graph) return undefined;
  if (world.has(entity, Animator)) {
    const isBiped = world.has(entity, Biped);
    if (!isBiped && holdsOnlyGaits(graph)) return undefined;
    const winner = isBiped ? "Biped" : "GraphAnimator";
    const fault = `The Animator of ${labelOf(world, entity)} does not show, as its ${winner} poses it`;
    world.log.warn(`${fault}. Remove one, or make the clip a state of the graph.`);
  }
  return new GraphPlayer(world, entity, graph, rig.armature);
}

function playGraph(world: World, entity: Entity, rig: RigInstance, alpha: number): boolean {
  try {
    const player = playerOf(world, entity, rig);
    if (player) poseGraph(player, rig, alpha);
    if (player?.graph.rootMotion) pinRoot(rig, player.graph.rootMotion);
    return player !== undefined;
  } catch (error) {
    reportFault(world, entity, "GraphAnimator", error);
    return false;
  }
}

function editsOf(
  world: World,
  entity: Entity,
  rig: RigInstance,
  alpha: number,
): readonly RigEdit[] {
  const hasFooting = world.has(entity, Biped) && world.store(Biped).plantsFeet[entity] !== 0;
  const hasGoals = world.resource(GoalsByRig).has(entity);
  if (rig.isFindingGoals || !(hasFooting || hasGoals)) return NO_EDITS;
  const { armature } = rig;
  const footing = (): PoseEdit[] => [footingEdit(world, entity, armature, alpha)];
  const goals = (): PoseEdit[] => goalEdits(world, entity, armature, alpha);
  rig.isFindingGoals = true;
  try {
    const changes = [
      ...(hasFooting ? guardEdits(world, entity, "Biped", footing) : []),
      ...(hasGoals ? guardEdits(world, entity, "IK", goals) : []),
    ];
    return changes.map((change) => () => editPose(rig, change));
  } finally {
    rig.isFindingGoals = false;
  }
}

/** A system that visits each entity whose model has loaded. A fault stops that entity alone. */
function eachRig(
  component: AnyComponent,
  visit: (world: World, entity: Entity, rig: RigInstance) => void,
): Omit<System, "name"> {
  return {
    set: SystemSets.characters,
    query: [component, Rig],
    run(world, entities) {
      const { instances } = world.resource(Poses);
      for (const entity of entities) {
        const rig = instances[entity];
        try {
          if (rig) visit(world, entity, rig);
        } catch (error) {
          reportFault(world, entity, component.name, error);
        }
      }
    },
  };
}

const advanceGraphs = defineSystem({
  name: "advanceGraphs",
  ...eachRig(GraphAnimator, (world, entity, rig) => {
    const player = playerOf(world, entity, rig);
    if (!player) return;
    player.advance(world.time.delta);
    const { rootMotion } = player.graph;
    if (rootMotion) followRoot(world, entity, rig, rootMotion, player.playing[0]);
  }),
});

const steerBipeds = defineSystem({
  name: "steerBipeds",
  before: ["advanceGraphs"],
  ...eachRig(Biped, (world, entity, rig) => steerBiped(world, entity, rig.armature)),
});

const plantFeet = defineSystem({
  name: "plantFeet",
  after: ["advanceGraphs"],
  ...eachRig(Biped, (world, entity, rig) => {
    const { plantsFeet, airborne, feet } = world.store(Biped);
    if (airborne[entity]) feet[entity].length = 0;
    if (!plantsFeet[entity] || airborne[entity]) return;
    poseFromClips(world, entity, rig, 1);
    placeFeet(world, entity, rig);
  }),
});

/** Animation graphs, bipeds and inverse kinematics. */
export const charactersPlugin = defineBuiltInPlugin("characters", (app) => {
  app.addSystem(steerBipeds, advanceGraphs, plantFeet);
  app.extend(Posers, { play: playGraph, editsOf });
  app.extend(StrideListeners, followStride);
  app.extend(RigUsers, Biped);
});
