import { mat4 } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { AFFINE_FLOATS, mat4FromAffine } from "../math/affine.ts";
import type { Vec3 } from "../math/types.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { getWorldMatrix } from "../transform/world-space.ts";
import { Animator, syncLayers } from "./animator.ts";
import type { ClipLayer } from "./clip-layer.ts";
import { MorphWeights, Poses } from "./rig.ts";
import type { RigInstance } from "./rig-instance.ts";

const NO_LAYERS: readonly ClipLayer[] = [];

/** Evaluates the entity's pose at `alpha` through the latest step. */
export function poseRig(world: World, entity: Entity, rig: RigInstance, alpha: number): void {
  let layers = NO_LAYERS;
  if (world.has(entity, Animator)) {
    const animators = world.store(Animator);
    syncLayers(world, animators, entity, rig.armature);
    layers = animators.layers[entity];
  }
  rig.evaluate(layers, alpha);
  if (world.has(entity, MorphWeights))
    rig.overrideMorphs(world.store(MorphWeights).weights[entity]);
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
