// Shows a model as its ragdoll's parts lie.
import { mat4, quatn, vec3n } from "wgpu-matrix";
import { editPose } from "../../animation/edit-pose.ts";
import { guardEdits } from "../../animation/guard-edits.ts";
import { matrixAt } from "../../animation/ik/goals.ts";
import type { Pose } from "../../animation/pose.ts";
import { NO_EDITS, type RigEdit } from "../../animation/posing.ts";
import type { RigInstance } from "../../animation/rig-instance.ts";
import { POSE_FLOATS_PER_JOINT, POSE_OFFSETS } from "../../assets/skeleton.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { chain, type Rotation } from "../../math/rotations.ts";
import { decomposeMatrix } from "../../math/trs.ts";
import { Ragdoll, RagdollPart } from "./components.ts";
import { Doll } from "./doll.ts";
import type { Part } from "./plan.ts";

/** Takes `pose` back towards `animated`, until only `weight` of it is left. */
function blend(pose: Pose, animated: Float32Array, weight: number): void {
  const { local } = pose;
  for (let at = 0; at < local.length; at += POSE_FLOATS_PER_JOINT) {
    const { position, rotation, scale } = POSE_OFFSETS;
    for (const offset of [at + position, at + scale])
      local.set(vec3n.lerp(animated.subarray(offset), local.subarray(offset), weight), offset);
    const turn = quatn.slerp(
      animated.subarray(at + rotation),
      local.subarray(at + rotation),
      weight,
    );
    local.set(turn, at + rotation);
  }
  pose.touch();
}

/** Only the hips are placed. The other joints are turned, so that no bone is ever stretched. */
function followParts(doll: Doll, alpha: number): (pose: Pose) => void {
  const { world, entity, entities } = doll;
  const modelMatrix = matrixAt(world, entity, alpha);
  const placed = Array.from(entities, ([part, own]) => {
    const { position, rotation } = decomposeMatrix(matrixAt(world, own, alpha));
    return { part, position, turn: chain(rotation, world.get(own, RagdollPart).offset) };
  });
  const isWhole = world.store(Ragdoll).active[entity] === "body";
  return (pose) => {
    let inward: Rotation = quatn.conjugate(decomposeMatrix(modelMatrix).rotation);
    for (const { part, position, turn } of placed) {
      const isTop = !entities.has(part.parent as Part);
      if (isTop && !isWhole) {
        // The part that a region hangs on trails the animation by a step, so the rest go by it.
        inward = chain(pose.rotation(part.row), quatn.conjugate(turn));
        continue;
      }
      pose.setRotation(part.row, chain(inward, turn));
      if (isTop)
        pose.setPosition(part.row, vec3n.transformMat4(position, mat4.inverse(modelMatrix)));
    }
  };
}

function weightAt(world: World, entity: Entity, alpha: number): number {
  const { weight, blendTime, limp } = world.store(Ragdoll);
  const faded = limp[entity] ? 0 : ((1 - alpha) * world.time.fixedStep) / blendTime[entity] || 0;
  const share = Math.min(1, weight[entity] + faded);
  return share * share * (3 - 2 * share);
}

export function ragdollEdits(
  world: World,
  entity: Entity,
  rig: RigInstance,
  alpha: number,
): readonly RigEdit[] {
  if (!world.has(entity, Ragdoll) || world.store(Ragdoll).weight[entity] === 0) return NO_EDITS;
  const edits = guardEdits(world, entity, "Ragdoll", () => {
    const frozen = world.store(Ragdoll).pose[entity];
    const follow = followParts(Doll.of(world, entity) as Doll, alpha);
    const weight = weightAt(world, entity, alpha);
    const edit = (pose: Pose): void => {
      const animated = weight < 1 && pose.local.slice();
      if (frozen.length === pose.local.length) pose.local.set(frozen);
      pose.touch();
      follow(pose);
      if (animated) blend(pose, animated, weight);
    };
    return [edit];
  });
  return edits.map((edit) => () => editPose(rig, edit));
}
