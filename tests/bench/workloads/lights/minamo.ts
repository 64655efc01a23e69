import {
  Camera,
  createApp,
  lookFrom,
  Material,
  MeshRenderer,
  RenderSettings,
  Transform,
} from "minamo";
import { SHAPES } from "../../../support/light-oracle.ts";
import { drawToCanvas } from "../../minamo-canvas.ts";
import { CAMERA, LIGHT_SETS, SURFACE, terrain } from "./scene.ts";

export function litTerrain({ culling = "fine", lights = "points", without }) {
  const app = createApp();
  const { world } = app;
  const { position, target, degrees, near, far } = CAMERA;
  world.resource(RenderSettings).set({ culling });
  world.spawn(
    Camera({ fov: (degrees * Math.PI) / 180, near, far, toneMapping: "none" }),
    lookFrom(position, target),
  );
  world.spawn(MeshRenderer({ mesh: terrain(), material: new Material(SURFACE) }));
  if (without === "lights") return app;
  for (const { shape, position, rotation, values } of LIGHT_SETS[lights]) {
    world.spawn(Transform({ position, rotation }), SHAPES[shape](values));
  }
  return app;
}

export default (options) => drawToCanvas(litTerrain(options));
