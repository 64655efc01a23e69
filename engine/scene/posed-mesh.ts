import { mat4, vec3 } from "wgpu-matrix";
import { currentPose } from "../animation/posing.ts";
import { Deformed, Poses } from "../animation/rig.ts";
import type { Mesh } from "../assets/mesh.ts";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { AFFINE_FLOATS, mat4FromAffine } from "../math/affine.ts";
import { getWorldMatrix } from "../transform/world-space.ts";

interface Deformation {
  readonly morphWeights?: Float32Array;
  readonly skinMatrices?: Float32Array[];
}

/** Whether a rig's skin or morph weights shape the entity's mesh. */
export const isDeformed = (world: World, entity: Entity): boolean => world.has(entity, Deformed);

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

/** Whether `posedPositions` turns the mesh's triangles inside out, as the renderer judges it. */
export function isPosedMirrored(world: World, entity: Entity, { joints }: Mesh): boolean {
  const { skinMatrices } = deformationOf(world, entity);
  const matrix = getWorldMatrix(world, skinMatrices ? world.store(Deformed).rig[entity] : entity);
  const skinning = skinMatrices && joints ? mat4.determinant(skinMatrices[joints[0]]) : 1;
  return mat4.determinant(matrix) * skinning < 0;
}

/** The mesh's vertices in world space, as the entity is now posed. */
export function posedPositions(world: World, entity: Entity, mesh: Mesh): Float32Array {
  const { positions, morphTargets, joints, weights } = mesh;
  const { morphWeights, skinMatrices } = deformationOf(world, entity);
  const matrix = getWorldMatrix(world, skinMatrices ? world.store(Deformed).rig[entity] : entity);
  const posed = new Float32Array(positions.length);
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
    posed.set(vec3.transformMat4(point, matrix, point), vertex * 3);
  }
  return posed;
}
