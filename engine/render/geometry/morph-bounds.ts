import type { Mesh } from "../../assets/mesh.ts";
import { BOX_FLOATS, emptyBounds, includePoint, packBox } from "../../math/bounds.ts";

const offsetBoxes = new WeakMap<Mesh, Float32Array>();

/** For each morph target, a packed box around its offsets. */
function offsetBoxesOf(mesh: Mesh): Float32Array {
  let boxes = offsetBoxes.get(mesh);
  if (boxes) return boxes;
  boxes = new Float32Array(mesh.morphTargets.length * BOX_FLOATS);
  for (const [index, { positions }] of mesh.morphTargets.entries()) {
    if (!positions) continue;
    const bounds = emptyBounds();
    for (let at = 0; at < positions.length; at += 3) includePoint(bounds, positions, at);
    packBox(bounds, boxes, index * BOX_FLOATS);
  }
  offsetBoxes.set(mesh, boxes);
  return boxes;
}

/** Writes a packed box around the mesh under the morph weights at `weights[at]`. */
export function morphedBox(mesh: Mesh, weights: Float32Array, at: number, out: Float32Array): void {
  const boxes = offsetBoxesOf(mesh);
  out.set(mesh.box);
  for (let target = 0; target < mesh.morphTargets.length; target++) {
    const weight = weights[at + target];
    for (let axis = 0; axis < 3; axis++) {
      out[axis] += weight * boxes[target * BOX_FLOATS + axis];
      out[4 + axis] += Math.abs(weight) * boxes[target * BOX_FLOATS + 4 + axis];
    }
  }
}
