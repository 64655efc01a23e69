import { mat4 } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import { defineExtension } from "../ecs/extension.ts";
import type { World } from "../ecs/world.ts";
import { AFFINE_FLOATS, mat4FromAffine } from "../math/affine.ts";
import type { Vec3 } from "../math/types.ts";
import { reportFault } from "../transform/faults.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { getWorldMatrix } from "../transform/world-space.ts";
import { Animator, dropLostLayers, syncLayers } from "./animator.ts";
import type { ClipLayer } from "./clip-layer.ts";
import { MorphWeights, Poses } from "./rig.ts";
import type { RigInstance } from "./rig-instance.ts";

const NO_LAYERS: readonly ClipLayer[] = [];

/** A change to a rig's pose, as `editPose` makes. */
export type RigEdit = (rig: RigInstance) => void;

/** Something that takes part in posing rigs, as graphs and IK do. */
export interface Poser {
  /** Poses the rig in place of an `Animator`. False if it has nothing to do with this entity. */
  play?(world: World, entity: Entity, rig: RigInstance, alpha: number): boolean;
  /** The changes to make once the clips have posed it. It may ask where other entities are. */
  editsOf?(world: World, entity: Entity, rig: RigInstance, alpha: number): readonly RigEdit[];
}

/** What takes part in posing a world's rigs. */
export const Posers = defineExtension<Poser>("Posers");

export const NO_EDITS: readonly RigEdit[] = [];

function editsOf(
  world: World,
  entity: Entity,
  rig: RigInstance,
  alpha: number,
): readonly RigEdit[] {
  let all = NO_EDITS;
  const posers = world.extensions(Posers);
  for (let index = 0; index < posers.length; index++) {
    const edits = posers[index].editsOf?.(world, entity, rig, alpha);
    if (edits?.length) all = all.concat(edits);
  }
  return all;
}

/** The pose that the clips alone give, at `alpha` through the latest step. */
export function poseFromClips(world: World, entity: Entity, rig: RigInstance, alpha: number): void {
  const posers = world.extensions(Posers);
  for (let index = 0; index < posers.length; index++) {
    if (posers[index].play?.(world, entity, rig, alpha)) return;
  }
  if (world.has(entity, Animator)) {
    const animators = world.store(Animator);
    syncLayers(world, animators, entity, rig.armature);
    try {
      rig.evaluate(animators.layers[entity], alpha);
    } catch {
      dropLostLayers(animators, entity, rig.armature);
      rig.evaluate(animators.layers[entity], alpha);
    }
  } else {
    rig.evaluate(NO_LAYERS, alpha);
  }
}

/** Evaluates the entity's pose at `alpha` through the latest step. */
export function poseRig(world: World, entity: Entity, rig: RigInstance, alpha: number): void {
  // Placing a goal may pose this rig, so that comes first.
  const edits = editsOf(world, entity, rig, alpha);
  poseFromClips(world, entity, rig, alpha);
  for (let index = 0; index < edits.length; index++) edits[index](rig);
  if (!world.has(entity, MorphWeights)) return;
  const weights = world.store(MorphWeights).weights[entity];
  for (const name in weights) {
    try {
      rig.overrideMorph(name, weights[name]);
    } catch (error) {
      reportFault(world, entity, "MorphWeights", error);
    }
  }
}

/** The entity's rig in its simulated pose, whether or not a frame has run. */
export function currentPose(world: World, entity: Entity): RigInstance {
  const rig = world.resource(Poses).instances[entity];
  if (!rig) {
    const advice = "Its Model has not loaded yet, or has no skin and no animation.";
    throw new Error(`There is no skeleton on ${labelOf(world, entity)}. ${advice}`);
  }
  poseRig(world, entity, rig, 1);
  return rig;
}

/** The world matrix of a skeleton row, in the pose that `rig` holds. */
export function jointWorldMatrix(world: World, entity: Entity, row: number): Float32Array {
  const { heap, instances } = world.resource(Poses);
  const { matricesAt } = instances[entity] as RigInstance;
  const modelFromJoint = mat4FromAffine(heap.floats, matricesAt + row * AFFINE_FLOATS);
  return mat4.multiply(getWorldMatrix(world, entity), modelFromJoint);
}

/** Where a joint of the entity's model is, in world space. */
export function getJointPosition(world: World, entity: Entity, joint: string): Vec3 {
  const row = currentPose(world, entity).armature.jointRow(joint);
  const matrix = jointWorldMatrix(world, entity, row);
  return [matrix[12], matrix[13], matrix[14]];
}
