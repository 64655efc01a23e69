import { NullEngine, Scene, WebGPUEngine } from "@babylonjs/core";

function sceneOn(engine) {
  const scene = new Scene(engine);
  scene.useRightHandedSystem = true;
  scene.skipPointerMovePicking = true;
  scene.clearColor.set(0, 0, 0, 1);
  return scene;
}

export const undrawnScene = () => sceneOn(new NullEngine());

export async function drawnScene() {
  const engine = new WebGPUEngine(document.querySelector("canvas"), {
    antialias: false,
    useExactSrgbConversions: true,
  });
  await engine.initAsync();
  const scene = sceneOn(engine);
  const draw = () => {
    engine.beginFrame();
    scene.render();
    engine.endFrame();
  };
  return { scene, draw, device: engine._device };
}
