import { AssetInternals } from "../assets/asset-cache.ts";
import type { Clip } from "../assets/clip.ts";
import type { ModelAsset } from "../assets/model-asset.ts";
import type { Skeleton } from "../assets/skeleton.ts";
import type { World } from "../ecs/world.ts";

export interface ExportOptions {
  /** The bytes that the model was loaded from. By default they are read again. */
  readonly file?: Uint8Array;
  /** By joint, in place of the skeleton's own. */
  readonly limits?: Skeleton["limits"];
}

/** A loaded model's file as one GLB, with `clips` in place of its own. */
export async function exportModel(
  world: World,
  model: ModelAsset,
  clips: readonly Clip[],
  { file, limits }: ExportOptions = {},
): Promise<Uint8Array> {
  const { writeGlbWithClips, writeMotionGlb } = await import("../assets/gltf/write-glb.ts");
  const skeleton = { ...model.skeleton, limits: limits ?? model.skeleton.limits };
  if (!skeleton.nodes) return writeMotionGlb(skeleton, clips);
  const assets = world.resource(AssetInternals);
  const bytes = file ?? (await assets.readFile(model.src));
  return writeGlbWithClips(bytes, assets.contextFor(model.src, []), { ...model, skeleton }, clips);
}
