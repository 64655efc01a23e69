import * as pc from "playcanvas";
import { cpuOnly } from "../../cpu-only.ts";
import * as peer from "../../peers/playcanvas.ts";
import { CAMERA, COLORS, colorOf, MESHES, meshOf, mover, STARTS } from "./scene.ts";

export default async function setUp() {
  const { app, draw, device } = await peer.drawnApp();
  peer.addCamera(app, CAMERA);
  peer.addEntity(app, "light", { type: "directional" }).setEulerAngles(90, 0, 0);
  const meshes = MESHES.map((mesh) => peer.meshOf(app, mesh));
  const materials = COLORS.map((color) => peer.materialOf(color, 1));
  const entities = STARTS.map((_, index) => {
    const meshInstances = [new pc.MeshInstance(meshes[meshOf(index)], materials[colorOf(index)])];
    return peer.addEntity(app, "render", { meshInstances, castShadows: false });
  });
  const move = mover((index, x, y, z) => entities[index].setLocalPosition(x, y, z));
  return cpuOnly(device, () => {
    move();
    draw();
  });
}
