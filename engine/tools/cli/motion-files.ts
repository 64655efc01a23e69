import { realpath } from "node:fs/promises";
import { writeBvh } from "../../animation/write-bvh.ts";
import type { Motion } from "../../assets/clip.ts";
import { writeMotionGlb } from "../../assets/gltf/write-glb.ts";
import type { ModelAsset } from "../../assets/model-asset.ts";
import { POSE_FLOATS_PER_JOINT } from "../../assets/skeleton.ts";
import { describe } from "../../ecs/messages.ts";
import type { Arguments, Option } from "./command.ts";
import { findClip } from "./open-file.ts";

export const MOTION_OPTIONS: Record<string, Option> = {
  out: { value: "FILE", help: "The .glb or .bvh file to write. Required." },
  clip: {
    value: "NAME",
    help: "The clip to take, by name or by number from 0. Default the first.",
  },
};

export const isGlb = (path: string): boolean => /\.glb$/i.test(path);

export function outputPath(args: Arguments): string {
  const out = args.required("out");
  if (/\.(glb|bvh)$/i.test(out)) return out;
  throw new Error(`--out must name a .glb or .bvh file, not ${describe(out)}.`);
}

/** Leaves out what moves apart from the joints, such as the cameras of the scene that they were in. */
function withOnly(joints: readonly number[], { skeleton, clip }: Motion): Motion {
  const { parents, names, restPose, limits } = skeleton;
  const kept = new Set(joints);
  for (const [row, parent] of parents.entries()) if (kept.has(parent)) kept.add(row);
  for (const row of kept) if (parents[row] >= 0) kept.add(parents[row]);
  const rows = [...kept].sort((a, b) => a - b);
  const restOf = (row: number): number[] => [
    ...restPose.subarray(row * POSE_FLOATS_PER_JOINT, (row + 1) * POSE_FLOATS_PER_JOINT),
  ];
  const tracks = clip.tracks
    .filter(({ property, target }) => property !== "weights" && kept.has(target))
    .map((track) => ({ ...track, target: rows.indexOf(track.target) }));
  return {
    skeleton: {
      names: rows.map((row) => names[row]),
      parents: Int32Array.from(rows, (row) => rows.indexOf(parents[row])),
      restPose: Float32Array.from(rows.flatMap(restOf)),
      limits,
    },
    clip: { ...clip, tracks },
  };
}

export function motionOf(model: ModelAsset, args: Arguments): Motion {
  const clip = findClip(model, args.text("clip") ?? "0");
  if (model.skeleton.names.length === 0) throw new Error(`${model.src} has no joints that move.`);
  const motion = { skeleton: model.skeleton, clip };
  const joints = model.armature?.joints ?? [];
  const isBare = model.nodes.length > 0 && model.nodes.every(({ parts }) => parts.length === 0);
  return isBare && joints.length > 0 ? withOnly(joints, motion) : motion;
}

export async function encodeMotion(out: string, motion: Motion): Promise<Uint8Array | string> {
  return isGlb(out) ? writeMotionGlb(motion.skeleton, [motion.clip]) : writeBvh(motion);
}

export async function protectInput(file: string, out: string): Promise<void> {
  const [read, written] = await Promise.all(
    [file, out].map((path) => realpath(path).catch(() => path)),
  );
  if (read === written) throw new Error(`--out would replace ${file}, and lose what it holds.`);
}
