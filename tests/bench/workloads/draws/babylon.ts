import {
  Constants,
  DirectionalLight,
  FreeCamera,
  Mesh,
  PBRMaterial,
  Vector3,
  VertexData,
} from "@babylonjs/core";
import { cpuOnly } from "../../cpu-only.ts";
import { frameClock } from "../../frame.ts";
import { drawnScene } from "../../peers/babylon.ts";
import { CAMERA, COLORS, instanceSets, MESHES, moveSets } from "./scene.ts";

/** Thin instances for each mesh and material, replayed from a snapshot. They leave culling to the GPU. */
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

  const materials = COLORS.map((color) => {
    const material = Object.assign(new PBRMaterial("", scene), { metallic: 0, roughness: 1 });
    material.albedoColor.fromArray(color);
    return material;
  });
  const sets = instanceSets();
  const meshes = sets.map(({ mesh: shape, color, matrices }) => {
    const mesh = Object.assign(new Mesh("", scene), {
      material: materials[color],
      sideOrientation: 1,
      alwaysSelectAsActiveMesh: true,
      doNotSyncBoundingInfo: true,
    });
    const { positions, normals, indices } = MESHES[shape];
    Object.assign(new VertexData(), { positions, normals, indices }).applyToMesh(mesh);
    mesh.thinInstanceSetBuffer("matrix", matrices, 16, false);
    return mesh.freezeWorldMatrix();
  });
  await scene.whenReadyAsync();
  // Its reflectance table is unpacked on the GPU, which must happen before commands stop running.
  while (!scene.environmentBRDFTexture?.isReady()) {
    draw();
    await device.queue.onSubmittedWorkDone();
  }
  draw();
  for (const material of materials) material.freeze();
  Object.assign(scene.getEngine(), {
    snapshotRenderingMode: Constants.SNAPSHOTRENDERING_FAST,
    snapshotRendering: true,
  });
  const tick = frameClock();
  return cpuOnly(device, () => {
    moveSets(sets, tick());
    for (const mesh of meshes) mesh.thinInstanceBufferUpdated("matrix");
    draw();
  });
}
