import type { GLTF, Node, Root } from "@gltf-transform/core";
import { parseNumbers } from "../../ecs/field.ts";
import { decomposeMatrix, type Trs } from "../../math/trs.ts";
import type { Quat, Vec3 } from "../../math/types.ts";

/** `roots` and everything under them, each node after its parent. */
export function flatten(roots: readonly Node[]): Node[] {
  const nodes: Node[] = [];
  const stack = roots.toReversed();
  for (let node = stack.pop(); node; node = stack.pop()) {
    nodes.push(node);
    for (const child of node.listChildren().reverse()) stack.push(child);
  }
  return nodes;
}

/** The nodes of the scene to show: the default one, else the first, else all nodes. */
export function sceneNodes(root: Root): Node[] {
  const scene = root.getDefaultScene() ?? root.listScenes()[0];
  const tops = scene?.listChildren() ?? root.listNodes();
  return flatten(tops.filter((node) => !node.getParentNode()));
}

/** Read from the JSON, because the library's decomposition fails on a matrix of zero scale. */
export function transformOf(node: GLTF.INode, label: string): Trs {
  const numbers = (name: keyof GLTF.INode, fallback: number[]): number[] => {
    const parsed = parseNumbers(node[name] ?? fallback, fallback.length);
    if (parsed?.every((value) => Number.isFinite(Math.fround(value)))) return parsed;
    throw new Error(`node "${label}": its ${name} must be ${fallback.length} finite numbers.`);
  };
  if (node.matrix) return decomposeMatrix(new Float32Array(numbers("matrix", new Array(16))));
  const rotation = numbers("rotation", [0, 0, 0, 1]);
  const length = Math.hypot(...rotation);
  return {
    position: numbers("translation", [0, 0, 0]) as Vec3,
    rotation: length > 0 ? (rotation.map((part) => part / length) as Quat) : [0, 0, 0, 1],
    scale: numbers("scale", [1, 1, 1]) as Vec3,
  };
}
