import { mat4, vec3 } from "wgpu-matrix";
import { currentPose } from "../animation/posing.ts";
import { Deformed, Poses } from "../animation/rig.ts";
import type { Mesh } from "../assets/mesh.ts";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { Name } from "../ecs/name.ts";
import type { World } from "../ecs/world.ts";
import { AFFINE_FLOATS, mat4FromAffine } from "../math/affine.ts";
import { type Bounds, emptyBounds, includePoint } from "../math/bounds.ts";
import { MeshRenderer } from "../render/geometry/mesh-renderer.ts";
import { getDescendants } from "../transform/hierarchy.ts";
import { getWorldMatrix } from "../transform/world-space.ts";

/** The nearest entity under `root` with that Name, such as a model's node; else `NO_ENTITY`. */
export function findDescendant(world: World, root: Entity, name: string): Entity {
  const names = world.store(Name).value;
  return getDescendants(world, root).find((entity) => names[entity] === name) ?? NO_ENTITY;
}

interface Deformation {
  readonly morphWeights?: Float32Array;
  readonly skinMatrices?: Float32Array[];
}

function deformationOf(world: World, entity: Entity): Deformation {
  if (!world.has(entity, Deformed)) return {};
  const { rig: owner, skin: skinIndex, firstMorph } = world.get(entity, Deformed);
  const { heap, instances } = world.resource(Poses);
  if (!instances[owner]) return {};
  const rig = currentPose(world, owner);
  const skin = rig.armature.skins[skinIndex];
  return {
    morphWeights:
      firstMorph < 0
        ? undefined
        : heap.floats.slice(rig.morphWeightsAt + firstMorph, rig.matricesAt),
    skinMatrices:
      skin &&
      Array.from(skin.joints, (row, joint) =>
        mat4.multiply(
          mat4FromAffine(heap.floats, rig.matricesAt + row * AFFINE_FLOATS),
          mat4FromAffine(skin.inverseBindMatrices, joint * AFFINE_FLOATS),
        ),
      ),
  };
}

function includeMesh(bounds: Bounds, mesh: Mesh, matrix: Float32Array, pose: Deformation): void {
  const { positions, morphTargets, joints, weights } = mesh;
  const { morphWeights, skinMatrices } = pose;
  const point = vec3.create();
  const moved = vec3.create();
  const skinned = vec3.create();
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    for (let axis = 0; axis < 3; axis++) {
      point[axis] = positions[vertex * 3 + axis];
      for (let target = 0; morphWeights && target < morphTargets.length; target++) {
        point[axis] +=
          morphWeights[target] * (morphTargets[target].positions?.[vertex * 3 + axis] ?? 0);
      }
    }
    if (skinMatrices && joints && weights) {
      skinned.fill(0);
      for (let at = vertex * 4; at < vertex * 4 + 4; at++) {
        if (weights[at] === 0) continue;
        vec3.transformMat4(point, skinMatrices[joints[at]], moved);
        vec3.addScaled(skinned, moved, weights[at], skinned);
      }
      point.set(skinned);
    }
    includePoint(bounds, vec3.transformMat4(point, matrix, point));
  }
}

/**
 * The exact world-space box around the meshes of an entity and its descendants, as now posed, or
 * undefined if there are none. It visits every vertex, so it is not for every frame.
 */
export function getBounds(world: World, root: Entity): Bounds | undefined {
  const bounds = emptyBounds();
  for (const entity of [root, ...getDescendants(world, root)]) {
    const mesh = world.store(MeshRenderer).mesh[entity];
    if (!mesh) continue;
    const pose = deformationOf(world, entity);
    const placedBy = pose.skinMatrices ? world.store(Deformed).rig[entity] : entity;
    includeMesh(bounds, mesh, getWorldMatrix(world, placedBy), pose);
  }
  return bounds.min[0] <= bounds.max[0] ? bounds : undefined;
}
