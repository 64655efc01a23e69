import type { GLTF } from "@gltf-transform/core";
import { parseNumbers } from "../../ecs/field.ts";
import { decomposeMatrix, type Trs } from "../../math/trs.ts";
import type { Quat, Vec3 } from "../../math/types.ts";
import type { GltfFile } from "./gltf-file.ts";

export function transformOf(file: GltfFile, index: number): Trs {
  const [node, label] = [file.nodes[index], file.nameOf(index)];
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
