import { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import { WebGPUEngine } from "@babylonjs/core/Engines/webgpuEngine.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";

const engine = new WebGPUEngine(document.querySelector("canvas"), { antialias: false });
await engine.initAsync();
export const scene = new Scene(engine);
scene.clearColor.set(0, 0, 0, 1);
new TargetCamera("", new Vector3(0, 1.5, 3), scene).setTarget(new Vector3(0, 0.8, 0));
new DirectionalLight("", new Vector3(1, -3, -2), scene);

export const run = () => scene.executeWhenReady(() => engine.runRenderLoop(() => scene.render()));
