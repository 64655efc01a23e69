// Moving entities in world space, by changing their local transforms in the document.
import { getWorldMatrix, mat4, type Quat, quat, Transform, type Vec3, vec3 } from "minamo";
import {
  composeMatrix,
  decomposeMatrix,
  fileValue,
  type SceneMirror,
  type Trs,
} from "minamo/editing";
import type { Movement } from "../viewport/gizmo-drag.ts";

export interface Placement {
  readonly local: Trs;
  readonly worldFromLocal: Float32Array;
  readonly worldFromParent: Float32Array;
}

export function placementOf(mirror: SceneMirror, path: string): Placement | undefined {
  const { world } = mirror;
  const entity = mirror.entityOf(path);
  if (!world.has(entity, Transform)) return undefined;
  const local = world.get(entity, Transform);
  const worldFromLocal = getWorldMatrix(world, entity);
  const localFromParent = mat4.inverse(composeMatrix(local.position, local.rotation, local.scale));
  const above = mat4.multiply(worldFromLocal, localFromParent);
  // An entity of no size hides where its parent is.
  const worldFromParent = above.every(Number.isFinite) ? above : mat4.identity();
  return { local, worldFromLocal, worldFromParent };
}

/** To a tenth of a millimetre, which keeps files readable. */
export const rounded = (values: ArrayLike<number>): Vec3 =>
  Array.from(values, (value) => Math.round(value * 1e4) / 1e4 + 0) as Vec3;

export const rotationField = (rotation: ArrayLike<number>): Quat =>
  fileValue(
    Transform.schema.rotation,
    Array.from(rotation, (part) => Math.round(part * 1e7) / 1e7),
  ) as Quat;

/** The Transform's fields that a gizmo's movement about `pivot` changes. */
export function moved(start: Placement, pivot: Vec3, movement: Movement): Partial<Trs> {
  const { translation = [0, 0, 0], rotation, scale } = movement;
  let offset = vec3.subtract(mat4.getTranslation(start.worldFromLocal), pivot);
  if (rotation) offset = vec3.transformQuat(offset, rotation);
  if (scale?.every((part) => part === scale[0])) offset = vec3.scale(offset, scale[0]);
  const inWorld = vec3.add(vec3.add(pivot, offset), translation);
  const position = rounded(vec3.transformMat4(inWorld, mat4.inverse(start.worldFromParent)));
  const hasMoved = vec3.distance(position, start.local.position) > 2e-4;
  const fields: Partial<Trs> = { position: hasMoved ? position : undefined };
  if (scale) fields.scale = rounded(vec3.multiply(start.local.scale, scale));
  if (rotation) {
    const above = decomposeMatrix(start.worldFromParent).rotation;
    const turn = quat.multiply(quat.inverse(above), quat.multiply(rotation, above));
    fields.rotation = rotationField(quat.normalize(quat.multiply(turn, start.local.rotation)));
  }
  return fields;
}

/** The Transform that keeps an entity where it is under a new parent. Undefined if none can. */
export function keptUnder(child: Placement, parent: Placement | undefined): Trs | undefined {
  const parentFromWorld = mat4.inverse(parent?.worldFromLocal ?? mat4.identity());
  const matrix = mat4.multiply(parentFromWorld, child.worldFromLocal);
  if (!matrix.every(Number.isFinite)) return undefined;
  const { position, rotation, scale } = decomposeMatrix(matrix);
  return { position: rounded(position), rotation: rotationField(rotation), scale: rounded(scale) };
}
