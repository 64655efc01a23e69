import * as THREE from "three/webgpu";
import { cpuOnly } from "../../cpu-only.ts";
import { frameClock } from "../../frame.ts";
import { CAMERA, COLORS, MESHES } from "./scene.ts";

/** `fill` adds to the scene, and returns what moves that to a time. */
export async function stage(fill) {
  const renderer = new THREE.WebGPURenderer({
    canvas: document.querySelector("canvas"),
    alpha: false,
  });
  renderer.setSize(640, 360);
  await renderer.init();
  const camera = new THREE.PerspectiveCamera(CAMERA.degrees, 640 / 360, CAMERA.near, CAMERA.far);
  const sun = new THREE.DirectionalLight(0xffffff, Math.PI);
  sun.position.set(0, 0, 1);
  const scene = new THREE.Scene().add(sun);

  const geometries = MESHES.map(({ positions, normals, indices }) =>
    new THREE.BufferGeometry()
      .setAttribute("position", new THREE.BufferAttribute(positions, 3))
      .setAttribute("normal", new THREE.BufferAttribute(normals, 3))
      .setIndex(new THREE.BufferAttribute(indices, 1)),
  );
  const materials = COLORS.map(
    (color) => new THREE.MeshStandardMaterial({ color: new THREE.Color(...color), roughness: 1 }),
  );
  const move = fill(scene, geometries, materials);
  const tick = frameClock();
  return cpuOnly(renderer.backend.device, () => {
    move(tick());
    renderer.render(scene, camera);
  });
}
