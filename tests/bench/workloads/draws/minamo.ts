import { Camera, createApp, DirectionalLight, Material, MeshRenderer, setPosition } from "minamo";
import { cpuOnly } from "../../cpu-only.ts";
import { drawToCanvas } from "../../minamo-canvas.ts";
import { CAMERA, COLORS, COUNT, colorOf, MESHES, meshOf, mover, STARTS } from "./scene.ts";

export default async function setUp({ without }) {
  const app = createApp({ capacity: COUNT + 2 });
  const { world } = app;
  world.spawn(
    Camera({
      fov: (CAMERA.degrees * Math.PI) / 180,
      near: CAMERA.near,
      far: CAMERA.far,
      toneMapping: "none",
    }),
  );
  world.spawn(DirectionalLight({ intensity: Math.PI }));
  const materials = COLORS.map((color) => new Material({ color, roughness: 1 }));
  const entities = STARTS.map((_, index) =>
    world.spawn(MeshRenderer({ mesh: MESHES[meshOf(index)], material: materials[colorOf(index)] })),
  );
  const move = mover((index, x, y, z) => setPosition(world, entities[index], x, y, z));
  app.addSystem({ name: "move", run: () => move(without === "movement" ? 0 : world.time.elapsed) });
  const { adapter, device, draw } = await drawToCanvas(app);
  return { adapter, ...cpuOnly(device, draw) };
}
