// World-space questions and edits. They walk up the hierarchy, so the answer is never a frame old.
import { mat4, quat, vec3 } from "wgpu-matrix";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { missingComponent, type World } from "../ecs/world.ts";
import { AFFINE_FLOATS, mat4FromAffine } from "../math/affine.ts";
import { composeMatrix, decomposeMatrix, lookRotation } from "../math/trs.ts";
import type { MutableNumbers, Numbers, Vec3 } from "../math/types.ts";
import { checkParent, getParent, Parent } from "./hierarchy.ts";
import { HAS_OFFSET, PRESENT } from "./kernel/flags.ts";
import { areFinite, reportNotFinite } from "./not-finite.ts";
import { Transform } from "./transform.ts";
import { type TransformMemory, TransformState } from "./transform-state.ts";

const position = vec3.create();
const rotation = quat.create();
const scale = vec3.create();
const link = mat4.create();
const chain = mat4.create();
const first = vec3.create();
const second = vec3.create();

export function transformsHolding(world: World, entity: Entity): TransformMemory {
  const transforms = world.resource(TransformState);
  if (transforms.flags[entity] & PRESENT) return transforms;
  throw missingComponent(world, entity, Transform);
}

function localMatrix(transforms: TransformMemory, entity: Entity): Float32Array {
  for (let axis = 0; axis < 3; axis++) {
    position[axis] = transforms.position[entity * 3 + axis];
    scale[axis] = transforms.scale[entity * 3 + axis];
  }
  for (let part = 0; part < 4; part++) rotation[part] = transforms.rotation[entity * 4 + part];
  return composeMatrix(position, rotation, scale, link);
}

/** Multiplies `matrix` from the left by everything that lies above the entity's own Transform. */
function applyAncestors(transforms: TransformMemory, entity: Entity, matrix: Float32Array): void {
  for (let node = entity; node !== NO_ENTITY; node = transforms.parents[node]) {
    if (node !== entity) mat4.multiply(localMatrix(transforms, node), matrix, matrix);
    const offset = transforms.flags[node] & HAS_OFFSET && transforms.simulatedOffset(node);
    if (offset) mat4.multiply(offset, matrix, matrix);
  }
}

export function parentFromWorld(world: World, entity: Entity): Float32Array {
  applyAncestors(transformsHolding(world, entity), entity, mat4.identity(chain));
  return mat4.inverse(chain, chain);
}

/** The entity's simulated world matrix, column-major. */
export function getWorldMatrix(
  world: World,
  entity: Entity,
  out: Float32Array = mat4.create(),
): Float32Array {
  const transforms = transformsHolding(world, entity);
  applyAncestors(transforms, entity, mat4.copy(localMatrix(transforms, entity), out));
  return out;
}

/** The world matrix as it is drawn, between two fixed steps. For use in the per-frame phases. */
export function getDisplayedMatrix(
  world: World,
  entity: Entity,
  out: Float32Array = mat4.create(),
): Float32Array {
  const { kernel, matrices } = transformsHolding(world, entity);
  kernel.updateOne(entity, world.time.alpha);
  return mat4FromAffine(matrices, entity * AFFINE_FLOATS, out);
}

/** Where the entity is, as simulated. Give `out` to allocate nothing. */
export function getWorldPosition<Out extends MutableNumbers = Vec3>(
  world: World,
  entity: Entity,
  out: Out = [0, 0, 0] as MutableNumbers as Out,
): Out {
  const transforms = transformsHolding(world, entity);
  const isRoot = !transforms.parents[entity] && !(transforms.flags[entity] & HAS_OFFSET);
  const source = isRoot ? transforms.position : getWorldMatrix(world, entity, chain);
  const start = isRoot ? entity * 3 : 12;
  for (let axis = 0; axis < 3; axis++) out[axis] = source[start + axis];
  return out;
}

/** Metres between two entities' origins, in world space. */
export function distanceBetween(world: World, a: Entity, b: Entity): number {
  return vec3.distance(getWorldPosition(world, a, first), getWorldPosition(world, b, second));
}

/** Turns the entity so that its −Z, the way that cameras and lights face, points at `target`. */
export function lookAt(world: World, entity: Entity, target: Numbers): void {
  const toParent = parentFromWorld(world, entity);
  if (!areFinite(target[0], target[1], target[2])) {
    reportNotFinite(world, entity, "lookAt");
    return;
  }
  // Under a parent of zero scale there is no way to face.
  if (!toParent.every(Number.isFinite)) return;
  const localTarget = vec3.transformMat4(target as Vec3, toParent, first);
  const localUp = vec3.transformMat4Upper3x3([0, 1, 0], toParent, second);
  const direction = vec3.subtract(localTarget, world.get(entity, Transform).position);
  world.set(entity, Transform, { rotation: lookRotation(direction, vec3.normalize(localUp)) });
}

export interface ReparentOptions {
  /** Adjusts the child's Transform so that it stays where it is. Shear cannot be kept. */
  keepWorldPose?: boolean;
}

/** Moves `child` under `parent`, or makes it a root if that is `NO_ENTITY`. Refuses a cycle. */
export function setParent(
  world: World,
  child: Entity,
  parent: Entity,
  { keepWorldPose = false }: ReparentOptions = {},
): void {
  checkParent(world, child, parent);
  const worldFromChild = keepWorldPose ? getWorldMatrix(world, child) : undefined;
  if (parent !== NO_ENTITY || getParent(world, child) !== NO_ENTITY) {
    world.add(child, Parent({ entity: parent }));
  }
  if (!worldFromChild) return;
  const parentFromChild = mat4.multiply(parentFromWorld(world, child), worldFromChild);
  // A parent of zero scale has no inverse, and no local pose could undo it.
  if (parentFromChild.every(Number.isFinite)) {
    world.set(child, Transform, decomposeMatrix(parentFromChild));
  }
}
