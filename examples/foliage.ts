// A meadow against a low sun. Its 3,000 tufts are one draw call.
import {
  AntiAliasing,
  Camera,
  cylinderMesh,
  definePlugin,
  Fog,
  Foliage,
  Material,
  MeshRenderer,
  NoShadow,
  OrbitCamera,
  planeMesh,
  quatFromEuler,
  Shadows,
  Sky,
  Transform,
  Wind,
} from "minamo";
import { addSlider } from "./gallery/controls.ts";
import { crownMesh, grassTexture, leafTexture, tuftMesh } from "./scenery/plants.ts";

export default definePlugin(({ world }) => {
  const { random } = world;
  world.spawn(Sky({ hour: 16.2 }), Shadows({ distance: 25 }), Fog({ color: "#c5cfd6", start: 12 }));
  const view = OrbitCamera({ target: [0, 1.7, 0], distance: 9, yaw: 1.7, pitch: 0.02 });
  world.spawn(Camera({ fov: 0.75, exposure: 1.3 }), view, AntiAliasing());
  const ground = new Material({ color: "#55702c", roughness: 1 });
  world.spawn(
    MeshRenderer({ mesh: planeMesh({ width: 400, depth: 400 }), material: ground }),
    NoShadow(),
  );

  const grass = new Material({ colorMap: grassTexture, surface: [Foliage({ height: 0.5 })] });
  const tuft = MeshRenderer({ mesh: tuftMesh(), material: grass });
  for (let count = 0; count < 3000; count++) {
    const position = [random.range(-9, 7), 0, random.range(-8, 8)];
    const rotation = quatFromEuler([0, random.range(0, 6), 0], "xyz");
    world.spawn(
      tuft,
      NoShadow(),
      Transform({ position, rotation, scale: [1, random.range(0.6, 1.3), 1] }),
    );
  }

  const leaves = new Material({
    colorMap: leafTexture,
    surface: [Foliage({ height: 4.5, flutter: 0.06 })],
  });
  const crown = MeshRenderer({ mesh: crownMesh(random), material: leaves });
  const trunk = MeshRenderer({
    mesh: cylinderMesh({ radius: 0.16, topRadius: 0.06, height: 3 }),
    tint: "#6b513a",
  });
  for (const [x, z] of [
    [0, 1.6],
    [-3, -2.2],
    [-6, 6],
  ]) {
    world.spawn(trunk, Transform({ position: [x, 1.5, z] }));
    world.spawn(
      crown,
      Transform({ position: [x, 0, z], rotation: quatFromEuler([0, x, 0], "xyz") }),
    );
  }

  const wind = world.spawn(Wind({ velocity: [0, 4] }));
  addSlider("Wind", 0.25, (share) => world.set(wind, Wind, { velocity: [0, share * 16] }));
  addSlider("Translucency", 0.5, (translucency) => {
    for (const material of [grass, leaves]) material.tune(Foliage({ translucency }));
  });
});
