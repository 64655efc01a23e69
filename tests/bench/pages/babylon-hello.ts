import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { CreateBox } from "@babylonjs/core/Meshes/Builders/boxBuilder.js";
import { run, scene } from "./babylon-stage.ts";

const box = CreateBox("", {}, scene);
box.material = Object.assign(new PBRMaterial("", scene), { metallic: 0, roughness: 0.35 });
scene.onBeforeRenderObservable.add(() => box.addRotation(0, 0.01, 0));
run();
