import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";
import { AnimationMixer, PointLight } from "three/webgpu";
import { show } from "./three-stage.ts";

const { scene, animations } = await new GLTFLoader().loadAsync("keeper.glb");
const mixer = new AnimationMixer(scene);
mixer.clipAction(animations.find(({ name }) => name === "Walk")).play();
await show([scene, new PointLight(0xffffff, 20).translateY(2).translateZ(2)], () =>
  mixer.update(1 / 60),
);
