import * as pc from "playcanvas";
import { FRAME } from "../../frame.ts";
import { undrawnApp } from "../../peers/playcanvas.ts";
import {
  CHARACTER_COUNT,
  characterFile,
  JOINT_COUNT,
  phaseOf,
  placeOf,
  runWeightOf,
} from "./scene.ts";

export default async function setUp() {
  const app = undrawnApp();
  const url = URL.createObjectURL(new Blob([await characterFile()]));
  const { resource } = await new Promise((resolve, reject) =>
    app.assets.loadFromUrlAndFilename(url, "a.glb", "container", (error, asset) =>
      error ? reject(error) : resolve(asset),
    ),
  );
  const [evaluators, skins] = [[], []];
  for (let character = 0; character < CHARACTER_COUNT; character++) {
    const root = resource.instantiateRenderEntity();
    root.setLocalPosition(...placeOf(character));
    app.root.addChild(root);
    // What its anim component drives, without that one's state graph.
    const evaluator = new pc.AnimEvaluator(new pc.DefaultAnimBinder(root));
    for (const { resource: track } of resource.animations) {
      const clip = new pc.AnimClip(track, phaseOf(character) % track.duration, 1, true, true);
      clip.blendWeight = track.name === "Run" ? runWeightOf(character) : 1;
      evaluator.addClip(clip);
    }
    evaluators.push(evaluator);
    skins.push(root.findComponent("render").meshInstances[0]);
  }
  let frameCount = 0;
  return {
    frame() {
      frameCount++;
      for (const evaluator of evaluators) evaluator.update(FRAME);
      app.root.syncHierarchy();
      for (const { skinInstance, node } of skins)
        skinInstance.updateMatrixPalette(node, frameCount);
    },
    points: () =>
      skins.flatMap(({ skinInstance }, character) =>
        Array.from({ length: JOINT_COUNT }, (_, joint) =>
          placeOf(character).map(
            (start, axis) => start + skinInstance.matrixPalette[joint * 12 + axis * 4 + 3],
          ),
        ),
      ),
  };
}
