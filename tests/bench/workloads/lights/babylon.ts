import {
  ClusteredLightContainer,
  FreeCamera,
  Light,
  Mesh,
  PBRMaterial,
  PointLight,
  Vector3,
  VertexData,
} from "@babylonjs/core";
import { drawnScene } from "../../peers/babylon.ts";
import { CAMERA, LIGHTS, SURFACE, terrain } from "./scene.ts";

export default async function setUp() {
  const { scene, draw, device } = await drawnScene();
  const camera = new FreeCamera("", Vector3.FromArray(CAMERA.position), scene);
  Object.assign(camera, {
    fov: (CAMERA.degrees * Math.PI) / 180,
    minZ: CAMERA.near,
    maxZ: CAMERA.far,
  });
  camera.setTarget(Vector3.FromArray(CAMERA.target));

  const { positions, normals, indices } = terrain();
  const ground = new Mesh("", scene);
  Object.assign(new VertexData(), { positions, normals, indices }).applyToMesh(ground);
  ground.sideOrientation = 1;
  ground.material = Object.assign(new PBRMaterial("", scene), {
    metallic: 0,
    roughness: SURFACE.roughness,
    useGLTFLightFalloff: true,
  });
  ground.material.albedoColor.fromArray(SURFACE.color);

  const lights = LIGHTS.map(({ position, color, intensity, range }) => {
    const light = new PointLight("", Vector3.FromArray(position), scene, true);
    light.diffuse.fromArray(color);
    return Object.assign(light, { intensity, range, falloffType: Light.FALLOFF_DEFAULT });
  });
  // Eight times its default, which is faster in this scene.
  new ClusteredLightContainer("", lights, scene).depthSlices = 128;
  await scene.whenReadyAsync();
  ground.material.freeze();
  return {
    frame() {
      draw();
      return device.queue.onSubmittedWorkDone();
    },
  };
}
