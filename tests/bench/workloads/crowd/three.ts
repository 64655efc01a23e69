import { AnimationMixer, Scene } from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { clone } from "three/addons/utils/SkeletonUtils.js";
import { FRAME } from "../../frame.ts";
import {
  CHARACTER_COUNT,
  characterFile,
  JOINT_COUNT,
  phaseOf,
  placeOf,
  runWeightOf,
} from "./scene.ts";

export default async function setUp() {
  const gltf = await new GLTFLoader().parseAsync((await characterFile()).slice().buffer, "");
  const scene = new Scene();
  const mixers = [];
  const skeletons = [];
  for (let character = 0; character < CHARACTER_COUNT; character++) {
    const root = clone(gltf.scene);
    root.position.fromArray(placeOf(character));
    scene.add(root);
    const mixer = new AnimationMixer(root);
    for (const clip of gltf.animations) {
      const run = runWeightOf(character);
      const action = mixer.clipAction(clip).setEffectiveWeight(clip.name === "Run" ? run : 1 - run);
      action.play().time = phaseOf(character) % clip.duration;
    }
    mixers.push(mixer);
    skeletons.push(root.getObjectByName("body").skeleton);
  }
  return {
    frame() {
      for (const mixer of mixers) mixer.update(FRAME);
      scene.updateMatrixWorld();
      for (const skeleton of skeletons) skeleton.update();
    },
    points: () =>
      skeletons.flatMap(({ boneMatrices }) =>
        Array.from({ length: JOINT_COUNT }, (_, joint) => [
          ...boneMatrices.subarray(joint * 16 + 12, joint * 16 + 15),
        ]),
      ),
  };
}
