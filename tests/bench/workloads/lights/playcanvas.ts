import * as pc from "playcanvas";
import {
  addCamera,
  addEntity,
  colorOf,
  drawnApp,
  materialOf,
  meshOf,
} from "../../peers/playcanvas.ts";
import { CAMERA, LIGHTS, SURFACE, terrain } from "./scene.ts";

/** `extend` may add to the scene, with the component `systems` that it needs. */
export default async function setUp({ systems, extend, cells = 128, maxLightsPerCell = 12 }) {
  const { app, draw, device } = await drawnApp(systems);
  // Its own curve is 16 / (d² + 1). This makes it the inverse square that the others have.
  const chunks = pc.ShaderChunks.get(app.graphicsDevice, pc.SHADERLANGUAGE_WGSL);
  chunks.set(
    "falloffInvSquaredPS",
    chunks.get("falloffInvSquaredPS").replace("sqrDist + 1.0", "sqrDist").replace("16.0", "1.0"),
  );
  const { lighting } = app.scene;
  Object.assign(lighting, {
    cells: new pc.Vec3(cells, 1, cells),
    maxLightsPerCell,
    shadowsEnabled: false,
    cookiesEnabled: false,
  });
  if ("maxLights" in lighting) lighting.maxLights = LIGHTS.length;

  addCamera(app, CAMERA);
  const meshInstances = [
    new pc.MeshInstance(meshOf(app, terrain()), materialOf(SURFACE.color, SURFACE.roughness)),
  ];
  addEntity(app, "render", { meshInstances, castShadows: false });
  for (const { position, color, intensity, range } of LIGHTS) {
    const light = colorOf(color.map((part) => (part * intensity) / Math.PI));
    addEntity(
      app,
      "light",
      { type: "omni", color: light, range, falloffMode: pc.LIGHTFALLOFF_INVERSESQUARED },
      position,
    );
  }
  extend?.(app);
  return {
    frame() {
      draw();
      return device.queue.onSubmittedWorkDone();
    },
  };
}
