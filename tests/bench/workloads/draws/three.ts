import * as THREE from "three/webgpu";
import { cpuOnly } from "../../cpu-only.ts";
import { CAMERA, COLORS, COUNT, colorOf, MESHES, meshOf, mover, STARTS } from "./scene.ts";

/** One `BatchedMesh` for each material: what its manual offers for many objects that are culled one by one. */
export default async function setUp() {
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
  const batches = COLORS.map((color) => {
    const material = new THREE.MeshStandardMaterial({
      color: new THREE.Color(...color),
      roughness: 1,
    });
    const batch = Object.assign(new THREE.BatchedMesh(COUNT / 8 + 16, 2000, 8000, material), {
      sortObjects: false,
      frustumCulled: false,
    });
    for (const geometry of geometries) batch.addGeometry(geometry);
    scene.add(batch);
    return batch;
  });
  const ids = STARTS.map((_, index) => batches[colorOf(index)].addInstance(meshOf(index)));
  const matrix = new THREE.Matrix4();
  const move = mover((index, x, y, z) =>
    batches[colorOf(index)].setMatrixAt(ids[index], matrix.setPosition(x, y, z)),
  );
  return cpuOnly(renderer.backend.device, () => {
    move();
    renderer.render(scene, camera);
  });
}
