// Entities that follow a rig: Sockets, and a model's own animated nodes.
import { mat4, quat, vec3 } from "wgpu-matrix";
import { POSE_FLOATS_PER_JOINT, POSE_OFFSETS } from "../assets/skeleton.ts";
import { defineBuiltInComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { entityRef, i32, text } from "../ecs/field.ts";
import type { World } from "../ecs/world.ts";
import { AFFINE_FLOATS, affineFromMat4, mat4FromAffine } from "../math/affine.ts";
import { composeMatrix } from "../math/trs.ts";
import { reportFault } from "../transform/faults.ts";
import { getParent } from "../transform/hierarchy.ts";
import { Transform } from "../transform/transform.ts";
import { TransformState } from "../transform/transform-state.ts";
import { poseRig } from "./posing.ts";
import { Poses } from "./rig.ts";

const rows = new Float32Array(AFFINE_FLOATS);
const offset = mat4.create();
const link = mat4.create();
const position = vec3.create();
const rotation = quat.create();
const scale = vec3.create();

function storeOffset(world: World, entity: Entity, matrix: Float32Array): void {
  affineFromMat4(matrix, rows, 0);
  world.resource(TransformState).setOffset(entity, rows, 0);
}

const following = {
  requires: [Transform],
  onWrite: (world: World, entity: Entity): void =>
    storeOffset(world, entity, mat4.identity(offset)),
  onErase: (world: World, entity: Entity): void =>
    world.resource(TransformState).clearOffset(entity),
};

/** Makes the entity's Transform relative to a joint of its parent's model, once that has loaded. */
export const Socket = defineBuiltInComponent("Socket", { joint: text() }, following);

/** The entity stands for a skeleton's `row`, and its parent for `parentRow`, or −1 for the model. */
export const AnimatedNode = defineBuiltInComponent(
  "AnimatedNode",
  { rig: entityRef(), row: i32(), parentRow: i32(-1) },
  { ...following, derived: true },
);

function rigOf(world: World, entity: Entity): Entity {
  return world.has(entity, Socket)
    ? getParent(world, entity)
    : world.store(AnimatedNode).rig[entity];
}

/** The matrix between the entity and its parent, in the pose that its rig holds. */
function offsetOf(world: World, entity: Entity): Float32Array {
  const { heap, instances } = world.resource(Poses);
  const rig = instances[rigOf(world, entity)];
  mat4.identity(offset);
  if (!rig) return offset;
  if (world.has(entity, Socket)) {
    try {
      const row = rig.armature.jointRow(world.store(Socket).joint[entity]);
      return mat4FromAffine(heap.floats, rig.matricesAt + row * AFFINE_FLOATS, offset);
    } catch (error) {
      reportFault(world, entity, "Socket", error);
      return offset;
    }
  }

  // Local transforms are multiplied out, as the parent's matrix may have no inverse.
  const { row, parentRow } = world.store(AnimatedNode);
  const { parents } = rig.armature.skeleton;
  for (let joint = row[entity]; joint >= 0 && joint !== parentRow[entity]; joint = parents[joint]) {
    const at = rig.pose / 4 + joint * POSE_FLOATS_PER_JOINT;
    for (let part = 0; part < 4; part++)
      rotation[part] = heap.floats[at + POSE_OFFSETS.rotation + part];
    for (let axis = 0; axis < 3; axis++) {
      position[axis] = heap.floats[at + POSE_OFFSETS.position + axis];
      scale[axis] = heap.floats[at + POSE_OFFSETS.scale + axis];
    }
    mat4.multiply(composeMatrix(position, rotation, scale, link), offset, offset);
  }
  return offset;
}

/** For drawing: the rigs have just been posed. */
export function placeOnRig(world: World, entity: Entity): void {
  storeOffset(world, entity, offsetOf(world, entity));
}

/** The same matrix as simulated, which depends on no frame having run, nor on the frame rate. */
export function simulatedOffset(world: World, entity: Entity): Float32Array | undefined {
  if (!world.has(entity, Socket) && !world.has(entity, AnimatedNode)) return undefined;
  const owner = rigOf(world, entity);
  const rig = world.resource(Poses).instances[owner];
  if (rig) poseRig(world, owner, rig, 1);
  return offsetOf(world, entity);
}
