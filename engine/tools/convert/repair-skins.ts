import type { Document, Node, Primitive, Skin } from "@gltf-transform/core";
import { mat4 } from "wgpu-matrix";
import { readFloats } from "./accessors.ts";

/** Gives the skin a sound matrix for each joint. A new or faulty one binds where the joint now stands. */
function repairBindMatrices(document: Document, skin: Skin): void {
  const known = readFloats(skin.getInverseBindMatrices());
  if (!known) return;
  const matrices = new Float32Array(skin.listJoints().length * 16);
  for (const [index, joint] of skin.listJoints().entries()) {
    const given = known.subarray(index * 16, index * 16 + 16);
    const choices = [given, mat4.inverse(joint.getWorldMatrix()), mat4.identity()];
    const matrix = choices.find(
      (each) => each.length === 16 && each.every(Number.isFinite),
    ) as Float32Array;
    matrices.set(matrix, index * 16);
    for (const column of [0, 1, 2, 3]) matrices[index * 16 + column * 4 + 3] = Number(column === 3);
  }
  skin.setInverseBindMatrices(document.createAccessor().setType("MAT4").setArray(matrices));
}

/** The index of a joint that holds vertices still, relative to the node that has their mesh. */
function anchorOf(document: Document, skin: Skin, node: Node): number {
  const anchor = document.createNode(`${node.getName()} anchor`);
  node.addChild(anchor);
  const known = readFloats(skin.getInverseBindMatrices());
  if (known) {
    const matrices = Float32Array.of(
      ...known.subarray(0, skin.listJoints().length * 16),
      ...mat4.identity(),
    );
    skin.setInverseBindMatrices(document.createAccessor().setType("MAT4").setArray(matrices));
  }
  return skin.addJoint(anchor).listJoints().length - 1;
}

/** Each vertex gets joints that exist, each once, with weights that sum to 1. */
function repairWeights(
  document: Document,
  primitive: Primitive,
  jointCount: number,
  anchor: () => number,
): void {
  const count = primitive.getAttribute("POSITION")?.getCount() ?? 0;
  const setCount = Math.max(
    1,
    primitive.listSemantics().filter((name) => name.startsWith("JOINTS_")).length,
  );
  const sets = Array.from({ length: setCount }, (_, set) => ({
    joints: Uint16Array.from(
      primitive.getAttribute(`JOINTS_${set}`)?.getArray() ?? new Uint16Array(count * 4),
    ),
    weights: Float32Array.from(
      readFloats(primitive.getAttribute(`WEIGHTS_${set}`)) ?? new Float32Array(count * 4),
    ),
  }));
  for (let start = 0; start < count * 4; start += 4) {
    const byJoint = new Map<number, number>();
    for (const { joints, weights } of sets) {
      for (let at = start; at < start + 4; at++) {
        if (weights[at] > 0 && joints[at] < jointCount)
          byJoint.set(joints[at], weights[at] + (byJoint.get(joints[at]) ?? 0));
        joints[at] = 0;
        weights[at] = 0;
      }
    }
    if (byJoint.size === 0) byJoint.set(anchor(), 1);
    const total = [...byJoint.values()].reduce((sum, weight) => sum + weight);
    for (const [slot, [joint, weight]] of [...byJoint].entries()) {
      sets[slot >> 2].joints[start + (slot % 4)] = joint;
      sets[slot >> 2].weights[start + (slot % 4)] = weight / total;
    }
  }
  for (const [set, { joints, weights }] of sets.entries()) {
    primitive.setAttribute(
      `JOINTS_${set}`,
      document.createAccessor().setType("VEC4").setArray(joints),
    );
    primitive.setAttribute(
      `WEIGHTS_${set}`,
      document.createAccessor().setType("VEC4").setArray(weights),
    );
  }
}

export function repairSkins(document: Document): void {
  const root = document.getRoot();
  for (const skin of root.listSkins()) {
    if (skin.listJoints().length === 0) skin.dispose();
    else repairBindMatrices(document, skin.setSkeleton(null));
  }
  for (const node of root.listNodes()) {
    const [skin, primitives] = [node.getSkin(), node.getMesh()?.listPrimitives() ?? []];
    if (!skin) continue;
    if (!primitives.some((each) => each.getAttribute("JOINTS_0"))) {
      node.setSkin(null);
      continue;
    }
    let index: number | undefined;
    const anchor = (): number => {
      index ??= anchorOf(document, skin, node);
      return index;
    };
    const { length } = skin.listJoints();
    for (const primitive of primitives) repairWeights(document, primitive, length, anchor);
  }
}
