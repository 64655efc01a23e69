import {
  Camera,
  createApp,
  lookFrom,
  Material,
  MeshRenderer,
  PointLight,
  RenderSettings,
  Transform,
} from "minamo";
import { drawToCanvas } from "../../minamo-canvas.ts";
import { CAMERA, LIGHTS, SURFACE, terrain } from "./scene.ts";

export function litTerrain(culling = "fine") {
  const app = createApp();
  const { world } = app;
  const { position, target, degrees, near, far } = CAMERA;
  world.resource(RenderSettings).set({ culling });
  world.spawn(
    Camera({ fov: (degrees * Math.PI) / 180, near, far, toneMapping: "none" }),
    lookFrom(position, target),
  );
  world.spawn(MeshRenderer({ mesh: terrain(), material: new Material(SURFACE) }));
  for (const { position, ...light } of LIGHTS)
    world.spawn(Transform({ position }), PointLight(light));
  return app;
}

export default ({ culling }) => drawToCanvas(litTerrain(culling));
