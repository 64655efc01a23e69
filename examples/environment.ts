// Light from the sky, or from a picture: drop an .hdr or a panorama on the page.
import {
  AmbientOcclusion,
  AntiAliasing,
  Assets,
  AutoExposure,
  Bloom,
  Camera,
  cylinderMesh,
  definePlugin,
  Environment,
  Fog,
  Hidden,
  Material,
  MeshRenderer,
  OrbitCamera,
  Shadows,
  Sky,
  sphereMesh,
  Transform,
} from "minamo";
import { addChoice, addFileDrop, addSlider, showStatus } from "./gallery/controls.ts";

export default definePlugin((app) => {
  const { world } = app;
  const sky = world.spawn(
    Sky({ hour: 15.6, heading: 0.3, clouds: 0.45 }),
    Shadows({ distance: 30 }),
  );
  const fog = world.spawn(Fog({ density: 0, falloff: 0.6 }));
  const camera = world.spawn(
    Camera({ fov: 0.8 }),
    OrbitCamera({ target: [0, 1, 0], distance: 7, yaw: 0.3, pitch: 0.1 }),
    AntiAliasing(),
    AmbientOcclusion(),
    Bloom(),
  );

  // Metal above and paint below, from polished to rough.
  const mesh = sphereMesh({ radius: 0.45, segments: 48 });
  for (let step = 0; step < 6; step++) {
    for (const [metallic, color] of ["#c8382e", "#f3d08a"].entries()) {
      const material = new Material({ color, metallic, roughness: step / 5 });
      const position = [step - 2.5, 0.45 + metallic, 0];
      world.spawn(MeshRenderer({ mesh, material }), Transform({ position }));
    }
  }
  world.spawn(
    MeshRenderer({
      mesh: cylinderMesh({ radius: 4, height: 0.3, segments: 96 }),
      material: new Material({ color: "#b9b4aa", roughness: 0.8 }),
    }),
    Transform({ position: [0, -0.15, 0] }),
  );

  addSlider("Time of day", 15.6 / 24, (share) => world.set(sky, Sky, { hour: share * 24 }));
  addSlider("Clouds", 0.45, (clouds) => world.set(sky, Sky, { clouds }));
  addSlider("Haze", 0.2, (haze) => world.set(sky, Sky, { haze }));
  addSlider("Fog", 0, (share) => world.set(fog, Fog, { density: share * 0.3 }));
  addChoice("Exposure", ["fixed", "automatic"], (mode) => {
    if (mode === "fixed") world.remove(camera, AutoExposure);
    else world.add(camera, AutoExposure());
  });

  const picture = world.spawn(Environment());
  addFileDrop("Open a panorama", async ([file]) => {
    const src = `${file.lastModified}/${file.name}`;
    world.resource(Assets).provide(src, file);
    world.set(picture, Environment, { src });
    try {
      await app.ready();
      // The picture has a sun of its own.
      world.add(sky, Hidden());
      showStatus(file.name);
    } catch (error) {
      showStatus((error as Error).message);
    }
  });
});
