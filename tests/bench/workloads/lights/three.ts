import { ClusteredLighting } from "three/addons/lighting/ClusteredLighting.js";
import * as THREE from "three/webgpu";
import { CAMERA, HEIGHT, LIGHTS, SURFACE, terrain, WIDTH } from "./scene.ts";

const TILE_PIXELS = 32;
/** Four times its default, which is faster in this scene. */
const DEPTH_SLICES = 96;

/** `extend` may add to the scene. */
export default async function setUp({ extend }) {
  const renderer = new THREE.WebGPURenderer({
    canvas: document.querySelector("canvas"),
    alpha: false,
  });
  renderer.lighting = new ClusteredLighting(LIGHTS.length, TILE_PIXELS, DEPTH_SLICES);
  renderer.setSize(WIDTH, HEIGHT);
  await renderer.init();

  const camera = new THREE.PerspectiveCamera(
    CAMERA.degrees,
    WIDTH / HEIGHT,
    CAMERA.near,
    CAMERA.far,
  );
  camera.position.fromArray(CAMERA.position);
  camera.lookAt(...CAMERA.target);

  const { positions, normals, indices } = terrain();
  const geometry = new THREE.BufferGeometry()
    .setAttribute("position", new THREE.BufferAttribute(positions, 3))
    .setAttribute("normal", new THREE.BufferAttribute(normals, 3))
    .setIndex(new THREE.BufferAttribute(indices, 1));
  const color = new THREE.Color(...SURFACE.color);
  const scene = new THREE.Scene();
  scene.add(new THREE.Mesh(geometry, new THREE.MeshStandardMaterial({ ...SURFACE, color })));
  for (const { position, color, intensity, range } of LIGHTS) {
    const light = new THREE.PointLight(new THREE.Color(...color), intensity, range);
    light.position.fromArray(position);
    light.updateMatrix();
    light.matrixAutoUpdate = false;
    scene.add(light);
  }
  extend?.(scene);
  return {
    frame() {
      renderer.render(scene, camera);
      return renderer.backend.device.queue.onSubmittedWorkDone();
    },
  };
}
