import {
  DirectionalLight,
  FreeCamera,
  Mesh,
  PBRMaterial,
  Vector3,
  VertexData,
} from "@babylonjs/core";
import { cpuOnly } from "../../cpu-only.ts";
import { drawnScene } from "../../peers/babylon.ts";
import { CAMERA, COLORS, colorOf, MESHES, meshOf, mover, STARTS } from "./scene.ts";

export default async function setUp() {
  const { scene, draw, device } = await drawnScene();
  const camera = new FreeCamera("", Vector3.Zero(), scene);
  Object.assign(camera, {
    fov: (CAMERA.degrees * Math.PI) / 180,
    minZ: CAMERA.near,
    maxZ: CAMERA.far,
  });
  camera.setTarget(Vector3.FromArray(CAMERA.target));
  new DirectionalLight("", new Vector3(0, 0, -1), scene).intensity = Math.PI;

  const sources = COLORS.map((color) => {
    const material = Object.assign(new PBRMaterial("", scene), { metallic: 0, roughness: 1 });
    material.albedoColor.fromArray(color);
    return MESHES.map(({ positions, normals, indices }) => {
      const mesh = Object.assign(new Mesh("", scene), {
        material,
        isVisible: false,
        sideOrientation: 1,
      });
      Object.assign(new VertexData(), { positions, normals, indices }).applyToMesh(mesh);
      return mesh;
    });
  });
  const instances = STARTS.map((_, index) => {
    const instance = sources[colorOf(index)][meshOf(index)].createInstance("");
    return Object.assign(instance, {
      isPickable: false,
      cullingStrategy: Mesh.CULLINGSTRATEGY_BOUNDINGSPHERE_ONLY,
    });
  });
  await scene.whenReadyAsync();
  // Its reflectance table is unpacked on the GPU, which must happen before commands stop running.
  while (!scene.environmentBRDFTexture?.isReady()) {
    draw();
    await device.queue.onSubmittedWorkDone();
  }
  draw();
  const move = mover((index, x, y, z) => instances[index].position.set(x, y, z));
  return cpuOnly(device, () => {
    move();
    draw();
  });
}
