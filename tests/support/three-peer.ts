// three.js as an independent reader and player of glTF.
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import { AnimationMixer } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

globalThis.ProgressEvent ??= class extends Event {};

export async function loadInThree(source) {
  const isPath = typeof source === "string";
  const bytes = isPath ? await Bun.file(source).arrayBuffer() : source.slice().buffer;
  const loader = new GLTFLoader().register(() => ({
    name: "no-images",
    loadTexture: async () => null,
  }));
  return loader.parseAsync(bytes, isPath ? `${pathToFileURL(dirname(source))}/` : "");
}

/** `weights` is by clip index. Returns the mixer, which must be stopped before another pose. */
export function poseInThree(gltf, weights, time) {
  const mixer = new AnimationMixer(gltf.scene);
  for (const [index, weight] of Object.entries(weights)) {
    mixer.clipAction(gltf.animations[index]).setEffectiveWeight(weight).play();
  }
  mixer.update(time);
  gltf.scene.updateMatrixWorld(true);
  return mixer;
}
