import type { GLTF } from "@gltf-transform/core";
import { mat4 } from "wgpu-matrix";
import { AFFINE_FLOATS, affineFromMat4 } from "../../math/affine.ts";
import { BOX_FLOATS, type Bounds, emptyBounds, includePoint, packBox } from "../../math/bounds.ts";
import type { Mesh } from "../mesh.ts";
import type { Skin } from "../skeleton.ts";
import type { GltfFile } from "./gltf-file.ts";

/** Grows each joint's bounds around the vertices that it moves, at any morph weights in 0..1. */
function includeMesh(jointBounds: Bounds[], mesh: Mesh): void {
  const { joints, weights, positions } = mesh;
  if (!joints || !weights) return;
  const low = [0, 0, 0];
  const high = [0, 0, 0];
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    for (let axis = 0; axis < 3; axis++) {
      low[axis] = positions[vertex * 3 + axis];
      high[axis] = low[axis];
      for (const target of mesh.morphTargets) {
        const offset = target.positions?.[vertex * 3 + axis] ?? 0;
        if (offset < 0) low[axis] += offset;
        else high[axis] += offset;
      }
    }
    for (let at = vertex * 4; at < vertex * 4 + 4; at++) {
      if (weights[at] === 0) continue;
      const bounds = jointBounds[joints[at]];
      if (!bounds) {
        const fault = `uses joint ${joints[at]}, but its skin has ${jointBounds.length} joints`;
        throw new Error(`Mesh "${mesh.name}" ${fault}.`);
      }
      includePoint(bounds, low);
      includePoint(bounds, high);
    }
  }
}

export function convertSkin(
  file: GltfFile,
  { joints: jointNodes, inverseBindMatrices: accessor, name = "" }: GLTF.ISkin,
  meshes: Iterable<Mesh>,
  rows: ReadonlyMap<number, number>,
): Skin {
  const count = jointNodes.length;
  const given = file.floats(accessor);
  if (given && (given.length < count * 16 || !given.every(Number.isFinite))) {
    throw new Error(`skin "${name}" lacks a valid inverse bind matrix for each joint.`);
  }
  const jointBounds = jointNodes.map(emptyBounds);
  for (const mesh of meshes) includeMesh(jointBounds, mesh);

  const inverseBindMatrices = new Float32Array(count * AFFINE_FLOATS);
  const boxes = new Float32Array(count * BOX_FLOATS);
  for (let joint = 0; joint < count; joint++) {
    const matrix = given?.subarray(joint * 16, joint * 16 + 16) ?? mat4.identity();
    affineFromMat4(matrix, inverseBindMatrices, joint * AFFINE_FLOATS);
    packBox(jointBounds[joint], boxes, joint * BOX_FLOATS);
  }
  const joints = Int32Array.from(jointNodes, (node) => rows.get(node) ?? 0);
  return { joints, inverseBindMatrices, boxes };
}
