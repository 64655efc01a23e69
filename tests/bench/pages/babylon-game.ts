import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { ImportMeshAsync } from "@babylonjs/core/Loading/sceneLoader.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import "@babylonjs/loaders/glTF/2.0/glTFLoader.js";
import { run, scene } from "./babylon-stage.ts";

new PointLight("", new Vector3(1, 2, 2), scene);
await ImportMeshAsync("keeper.glb", scene);
scene.getAnimationGroupByName("Walk").play(true);
run();
