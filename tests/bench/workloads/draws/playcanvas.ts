import * as pc from "playcanvas";
import { cpuOnly } from "../../cpu-only.ts";
import { frameClock } from "../../frame.ts";
import * as peer from "../../peers/playcanvas.ts";
import { CAMERA, COLORS, instanceSets, MESHES, moveSets } from "./scene.ts";

/** Hardware instancing for each mesh and material. It leaves culling to the GPU. */
export default async function setUp() {
  const { app, draw, device } = await peer.drawnApp();
  peer.addCamera(app, CAMERA);
  peer.addEntity(app, "light", { type: "directional" }).setEulerAngles(90, 0, 0);
  const meshes = MESHES.map((mesh) => peer.meshOf(app, mesh));
  const materials = COLORS.map((color) => peer.materialOf(color, 1));
  const format = pc.VertexFormat.getDefaultInstancingFormat(app.graphicsDevice);
  const sets = instanceSets();
  const buffers = sets.map(({ mesh, color, count, matrices }) => {
    const options = { data: matrices.buffer, usage: pc.BUFFER_DYNAMIC };
    const buffer = new pc.VertexBuffer(app.graphicsDevice, format, count, options);
    const instance = new pc.MeshInstance(meshes[mesh], materials[color]);
    peer.addEntity(app, "render", { meshInstances: [instance], castShadows: false });
    instance.setInstancing(buffer);
    return buffer;
  });
  const tick = frameClock();
  return cpuOnly(device, () => {
    moveSets(sets, tick());
    for (const buffer of buffers) buffer.unlock();
    draw();
  });
}
