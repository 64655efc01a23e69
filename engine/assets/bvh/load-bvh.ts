import { Armature } from "../armature.ts";
import type { LoadContext, ModelAsset } from "../model-asset.ts";
import { parseBvh } from "./parse-bvh.ts";
import { END_SUFFIX } from "./read-hierarchy.ts";

/** A model with a skeleton and one clip, named after the file, but nothing to draw. */
export function loadBvh(
  bytes: Uint8Array,
  { src, warn }: LoadContext,
): Omit<ModelAsset, "warnings"> {
  const name = src.replace(/^.*\/|\.[^.]*$/g, "") || "motion";
  const { skeleton, clip } = parseBvh(bytes, { name, onWarning: warn });
  const joints = [...skeleton.names.keys()].filter(
    (row) => !skeleton.names[row].endsWith(END_SUFFIX),
  );
  const morphs = { names: [], restWeights: new Float32Array() };
  const armature = new Armature(src, skeleton, [], morphs, [clip], joints);
  return { src, nodes: [], clips: armature.clips, skeleton, armature };
}
