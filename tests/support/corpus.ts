import { test } from "bun:test";
import { join } from "node:path";

const folder = process.env.MINAMO_CORPUS;

/** Real files made by other people. Tests that need them report a skip where there are none. */
export const corpusTest = test.skipIf(!folder);

export const corpusPath = (path) => join(folder ?? "", path);

export const CORPUS_MODELS = [
  "Fox.glb",
  "NormalTangentTest.glb",
  "box_animated.gltf",
  "cesium_man.gltf",
  "draco/2CylinderEngine.gltf",
  "house.glb",
  "interpolation_test.gltf",
  "morph-cube/AnimatedMorphCube.gltf",
  "rigged_simple.gltf",
  "texture-transform/TextureTransformTest.gltf",
].map((name) => `gltf/${name}`);
