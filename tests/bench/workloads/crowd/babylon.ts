import { LoadAssetContainerAsync } from "@babylonjs/core";
import { FRAME } from "../../frame.ts";
import "@babylonjs/loaders/glTF/2.0";
import { undrawnScene } from "../../peers/babylon.ts";
import {
  CHARACTER_COUNT,
  characterFile,
  JOINT_COUNT,
  phaseOf,
  placeOf,
  runWeightOf,
} from "./scene.ts";

export default async function setUp() {
  const scene = undrawnScene();
  const options = {
    pluginExtension: ".glb",
    pluginOptions: { gltf: { animationStartMode: 0, skipMaterials: true } },
  };
  const container = await LoadAssetContainerAsync(await characterFile(), scene, options);
  const groups = [];
  const skeletons = Array.from({ length: CHARACTER_COUNT }, (_, character) => {
    const { rootNodes, skeletons, animationGroups } = container.instantiateModelsToScene(
      String,
      false,
      { doNotInstantiate: true },
    );
    rootNodes[0].position.fromArray(placeOf(character));
    for (const group of animationGroups) {
      const run = runWeightOf(character);
      group.start(true).weight = group.name === "Run" ? run : 1 - run;
      groups.push([group, (phaseOf(character) * 60) % group.to]);
    }
    skeletons[0].useTextureToStoreBoneMatrices = false;
    return skeletons[0];
  });
  scene._animate(FRAME * 1000);
  for (const [group, frame] of groups) group.goToFrame(frame);

  return {
    frame() {
      scene.incrementRenderId();
      scene._animate(FRAME * 1000);
      for (const skeleton of skeletons) skeleton.prepare();
    },
    points: () =>
      skeletons.flatMap((skeleton, character) =>
        Array.from({ length: JOINT_COUNT }, (_, joint) =>
          placeOf(character).map(
            (start, axis) => start + skeleton.getTransformMatrices(null)[joint * 16 + 12 + axis],
          ),
        ),
      ),
  };
}
