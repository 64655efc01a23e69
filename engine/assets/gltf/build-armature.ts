import { parseNumbers } from "../../ecs/field.ts";
import { roundUp } from "../../math/scalar.ts";
import { Armature } from "../armature.ts";
import type { ModelPart } from "../model-asset.ts";
import {
  type MorphSlots,
  POSE_FLOATS_PER_JOINT,
  POSE_OFFSETS,
  type Skeleton,
} from "../skeleton.ts";
import { uniqueNames } from "../unique-names.ts";
import { convertClip, type PoseLayout } from "./clips.ts";
import type { GltfFile } from "./gltf-file.ts";
import { transformOf } from "./node-transform.ts";
import { convertSkin } from "./skins.ts";

export interface BuiltArmature extends PoseLayout {
  readonly armature: Armature | undefined;
  /** Joints and animated nodes. The skeleton also holds their ancestors. */
  readonly moving: ReadonlySet<number>;
}

/** Other tools may use the same name in `extras` for something else. */
function areLimits(extra: unknown): boolean {
  const entries = Object.entries(Object(extra));
  const isLimit = ([key, value]: [string, unknown]): boolean =>
    ["min", "max", "stiffness"].includes(key) && parseNumbers(value, 3) !== undefined;
  return entries.length > 0 && entries.every(isLimit);
}

function buildSkeleton(file: GltfFile, rows: ReadonlyMap<number, number>): Skeleton {
  const nodes = [...rows.keys()];
  const restPose = new Float32Array(nodes.length * POSE_FLOATS_PER_JOINT);
  for (const [node, row] of rows) {
    const transform = transformOf(file, node);
    for (const property of ["position", "rotation", "scale"] as const) {
      restPose.set(transform[property], row * POSE_FLOATS_PER_JOINT + POSE_OFFSETS[property]);
    }
  }
  const names = uniqueNames(nodes.map((node) => file.nameOf(node)));
  const limited = nodes.flatMap((node, row) => {
    const limits = file.nodes[node].extras?.limits;
    return areLimits(limits) ? [[names[row], limits]] : [];
  });
  return {
    names,
    ...(limited.length > 0 && { limits: Object.fromEntries(limited) }),
    parents: Int32Array.from(nodes, (node) => rows.get(file.parents[node]) ?? -1),
    restPose,
    nodes,
  };
}

function layOutMorphs(
  file: GltfFile,
  shown: readonly number[],
): { slots: MorphSlots; morphs: PoseLayout["morphs"] } {
  const morphs = new Map<number, { first: number; count: number }>();
  const names: string[] = [];
  const weights: number[] = [];
  for (const node of shown) {
    const mesh = file.meshOf(node);
    const count = (mesh?.primitives ?? []).reduce(
      (most, { targets = [] }) => Math.max(most, targets.length),
      0,
    );
    if (count === 0) continue;
    morphs.set(node, { first: names.length, count });
    const defaults = file.nodes[node].weights ?? mesh?.weights ?? [];
    const given = (mesh?.extras?.targetNames ?? []) as string[];
    for (let slot = 0; slot < roundUp(count, 4); slot++) {
      names.push(slot < count ? String(given[slot] || slot) : "");
      weights.push(Number(defaults[slot]) || 0);
    }
  }
  return { slots: { names, restWeights: new Float32Array(weights) }, morphs };
}

export function buildArmature(
  file: GltfFile,
  src: string,
  shown: readonly number[],
  partsOf: (node: number) => readonly ModelPart[],
  /** Nodes that are joints though no skin lists them. */
  bareJoints: readonly number[] = [],
): BuiltArmature {
  const { skins: skinList = [], animations = [] } = file.json;
  const moving = new Set(skinList.flatMap((skin) => skin.joints));
  for (const { target } of animations.flatMap(({ channels = [] }) => channels)) {
    if (target.node !== undefined && target.path !== "weights") moving.add(target.node);
  }
  const needed = new Set([...moving, ...bareJoints]);
  for (const node of needed) if (file.parents[node] >= 0) needed.add(file.parents[node]);
  const rows = new Map(
    file
      .flatten()
      .filter((node) => needed.has(node))
      .map((node, row) => [node, row]),
  );
  const { slots, morphs } = layOutMorphs(file, shown);
  const layout = { rows, morphs, moving };
  if (rows.size + morphs.size + animations.length === 0) return { ...layout, armature: undefined };

  const skins = skinList.map((skin, index) => {
    const users = shown.filter((node) => file.nodes[node].skin === index);
    return convertSkin(
      file,
      skin,
      new Set(users.flatMap((node) => partsOf(node).map(({ mesh }) => mesh))),
      rows,
    );
  });
  const clipNames = uniqueNames(
    animations.map(({ name }, index) => String(name || `animation_${index}`)),
  );
  const clips = animations.map((animation, index) =>
    convertClip(file, animation, clipNames[index], layout),
  );
  const jointNodes = new Set([...skinList.flatMap((skin) => skin.joints), ...bareJoints]);
  const joints = Array.from(jointNodes, (node) => rows.get(node) as number);
  return {
    ...layout,
    armature: new Armature(src, buildSkeleton(file, rows), skins, slots, clips, joints),
  };
}
