import {
  AmbientLight,
  DirectionalLight,
  PerspectiveCamera,
  Scene,
  WebGPURenderer,
} from "three/webgpu";

export async function show(objects, update) {
  const renderer = new WebGPURenderer({ canvas: document.querySelector("canvas") });
  const camera = new PerspectiveCamera(60, 16 / 9);
  camera.position.set(0, 1.5, 3);
  camera.lookAt(0, 0.8, 0);
  const scene = new Scene().add(new DirectionalLight(), new AmbientLight(), ...objects);
  await renderer.setAnimationLoop(() => {
    update();
    renderer.render(scene, camera);
  });
}
