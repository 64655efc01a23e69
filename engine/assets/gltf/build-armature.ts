import type { GLTF, Node, Root } from "@gltf-transform/core";
import { Armature } from "../../animation/armature.ts";
import {
  type MorphSlots,
  POSE_FLOATS_PER_JOINT,
  POSE_OFFSETS,
  type Skeleton,
} from "../../animation/skeleton.ts";
import { parseNumbers } from "../../ecs/field.ts";
import { roundUp } from "../../math/scalar.ts";
import type { Trs } from "../../math/trs.ts";
import type { ModelPart } from "../model-asset.ts";
import { uniqueNames } from "../unique-names.ts";
import { convertClip, type PoseLayout } from "./clips.ts";
import { flatten } from "./node-tree.ts";
import { convertSkin } from "./skins.ts";

export interface ArmatureSource {
  readonly src: string;
  readonly root: Root;
  readonly json: GLTF.IGLTF;
  readonly shown: readonly Node[];
  transformOf(node: Node): Trs;
  partsOf(node: Node): readonly ModelPart[];
}

export interface BuiltArmature extends PoseLayout {
  readonly armature: Armature | undefined;
  /** Joints and animated nodes. The skeleton also holds their ancestors. */
  readonly moving: ReadonlySet<Node>;
}

/** Other tools may use the same name in `extras` for something else. */
function areLimits(extra: unknown): boolean {
  const entries = Object.entries(Object(extra));
  const isLimit = ([key, value]: [string, unknown]): boolean =>
    ["min", "max", "stiffness"].includes(key) && parseNumbers(value, 3) !== undefined;
  return entries.length > 0 && entries.every(isLimit);
}

function buildSkeleton(source: ArmatureSource, rows: ReadonlyMap<Node, number>): Skeleton {
  const nodes = [...rows.keys()];
  const indices = new Map(source.root.listNodes().map((node, index) => [node, index]));
  const restPose = new Float32Array(nodes.length * POSE_FLOATS_PER_JOINT);
  for (const [node, row] of rows) {
    const transform = source.transformOf(node);
    for (const property of ["position", "rotation", "scale"] as const) {
      restPose.set(transform[property], row * POSE_FLOATS_PER_JOINT + POSE_OFFSETS[property]);
    }
  }
  const names = uniqueNames(nodes.map((node) => node.getName()));
  const limited = nodes.flatMap((node, row) => {
    const { limits } = node.getExtras();
    return areLimits(limits) ? [[names[row], limits]] : [];
  });
  return {
    names,
    ...(limited.length > 0 && { limits: Object.fromEntries(limited) }),
    parents: Int32Array.from(nodes, (node) => rows.get(node.getParentNode() as Node) ?? -1),
    restPose,
    nodes: nodes.map((node) => indices.get(node) as number),
  };
}

function layOutMorphs(shown: readonly Node[]): { slots: MorphSlots; morphs: PoseLayout["morphs"] } {
  const morphs = new Map<Node, { first: number; count: number }>();
  const names: string[] = [];
  const weights: number[] = [];
  for (const node of shown) {
    const mesh = node.getMesh();
    const targetLists = mesh?.listPrimitives().map((primitive) => primitive.listTargets()) ?? [];
    const [targets = []] = targetLists.sort((a, b) => b.length - a.length);
    if (targets.length === 0) continue;
    morphs.set(node, { first: names.length, count: targets.length });
    const defaults = node.getWeights().length > 0 ? node.getWeights() : (mesh?.getWeights() ?? []);
    for (let slot = 0; slot < roundUp(targets.length, 4); slot++) {
      names.push(String(targets[slot]?.getName() ?? ""));
      weights.push(Number(defaults[slot]) || 0);
    }
  }
  return { slots: { names, restWeights: new Float32Array(weights) }, morphs };
}

export function buildArmature(source: ArmatureSource): BuiltArmature {
  const { root, json, shown } = source;
  const allNodes = root.listNodes();
  // Read from the JSON, because the library drops a joint that a skin lists twice.
  const jointLists = (json.skins ?? []).map((skin) => skin.joints.map((node) => allNodes[node]));

  const moving = new Set(jointLists.flat());
  for (const channel of root.listAnimations().flatMap((animation) => animation.listChannels())) {
    const node = channel.getTargetNode();
    if (node && channel.getTargetPath() !== "weights") moving.add(node);
  }
  const needed = new Set(moving);
  for (const node of needed) needed.add(node.getParentNode() ?? node);
  const ordered = flatten(allNodes.filter((node) => !node.getParentNode()));
  const rows = new Map(ordered.filter((node) => needed.has(node)).map((node, row) => [node, row]));

  const { slots, morphs } = layOutMorphs(shown);
  const layout = { rows, morphs, moving };
  const animations = root.listAnimations();
  if (rows.size + morphs.size + animations.length === 0) return { ...layout, armature: undefined };

  const skins = root.listSkins().map((skin, index) => {
    const users = shown.filter((node) => node.getSkin() === skin);
    const meshes = new Set(users.flatMap((node) => source.partsOf(node).map(({ mesh }) => mesh)));
    return convertSkin(skin, jointLists[index], meshes, rows);
  });
  const clipNames = uniqueNames(
    animations.map((animation, index) => String(animation.getName() || `animation_${index}`)),
  );
  const clips = animations.map((animation, index) =>
    convertClip(animation, clipNames[index], layout),
  );
  const joints = [...new Set(skins.flatMap((skin) => [...skin.joints]))];
  const armature = new Armature(
    source.src,
    buildSkeleton(source, rows),
    skins,
    slots,
    clips,
    joints,
  );
  return { ...layout, armature };
}
