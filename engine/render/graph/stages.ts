import { OTHERS } from "../../ecs/placement.ts";

/**
 * The stages in running order, each with the engine's passes. `post` works on HDR `SceneColor`;
 * `display` on the tone-mapped `Output`. Games place their passes by these names, so each must be
 * known while its plugin is absent.
 */
export const BUILT_IN_PASSES = {
  prepare: [
    ...["upload-scene", "upload-lights", "bake-environment", "begin-reflections"],
    ...[OTHERS, "simulate-particles"],
  ],
  geometry: [
    ...["g-buffer", "sun-shadows", "shadow-atlas", "blob-shadows"],
    ...["ambient-occlusion", "water-depth"],
  ],
  lighting: [
    ...["light-bounds", "depth-ranges", "coarse-lists", "unculled-lists", "fine-pruning"],
    ...["forward-lists", "unculled-forward-lists", "deferred-lighting", "background"],
    ...["water-depth-ranges", "water-coarse-lists", "unculled-water-lists", "water-fine-pruning"],
    ...["selection-rings", OTHERS, "skin", "wet-reflections"],
  ],
  forward: [
    ...["transparents", "mirrors", "transparents-beyond-water", "water", "underwater"],
    ...[OTHERS, "particles"],
  ],
  post: ["store-reflection", "auto-exposure", "bloom"],
  toneMap: ["tone-map", "debug-view", OTHERS, "wet-calibration"],
  display: ["outlines", "anti-aliasing"],
  present: ["resample"],
};

export type Stage = keyof typeof BUILT_IN_PASSES;

export const STAGES = Object.keys(BUILT_IN_PASSES) as Stage[];
