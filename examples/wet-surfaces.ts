// Cobbles after rain. What they mirror is found on the screen, with no second view of the scene.
import {
  Animator,
  AntiAliasing,
  Bloom,
  Bump,
  boxMesh,
  Camera,
  cylinderMesh,
  definePlugin,
  Fog,
  Material,
  MeshRenderer,
  Model,
  OrbitCamera,
  PointLight,
  planeMesh,
  RenderSettings,
  Sky,
  Transform,
  Wet,
} from "minamo";
import { addChoice, addSlider } from "./gallery/controls.ts";
import { cobbles } from "./scenery/paint.ts";

export default definePlugin(({ world }) => {
  world.spawn(Sky({ hour: 18.35 }), Fog({ color: "#2c3450", density: 0.03 }));
  const view = OrbitCamera({ target: [0, 0.6, 0], distance: 5.5, yaw: 0.15, pitch: 0.1 });
  world.spawn(Camera({ fov: 0.8, exposure: 1.6 }), view, Bloom(), AntiAliasing());

  const { colorMap, heightMap } = cobbles({ scale: [70, 70] });
  const street = new Material({
    colorMap,
    surface: [Bump({ heightMap, depth: 0.02 }), Wet({ puddles: 0.55 })],
  });
  world.spawn(MeshRenderer({ mesh: planeMesh({ width: 100, depth: 100 }), material: street }));
  world.spawn(Model({ src: "keeper.glb" }), Animator({ clip: "Wave" }));
  world.spawn(PointLight({ intensity: 9, range: 6 }), Transform({ position: [1, 2.2, 2] }));

  const pole = MeshRenderer({ mesh: cylinderMesh({ radius: 0.05, height: 1.8 }), tint: "#30343c" });
  const shade = boxMesh({ width: 0.3, height: 0.45, depth: 0.3 });
  const material = new Material({ unlit: true });
  for (const [index, color] of ["#ffb35c", "#ff5c7a", "#5cc8ff", "#ffb35c"].entries()) {
    const [x, z] = [index * 2.1 - 3.6, -2.5 - (index % 2) * 1.5];
    world.spawn(pole, Transform({ position: [x, 0.9, z] }));
    world.spawn(
      MeshRenderer({ mesh: shade, material, tint: color, glow: 4 }),
      PointLight({ color, intensity: 5, range: 5 }),
      Transform({ position: [x, 2, z] }),
    );
  }

  addSlider("Wetness", 1, (amount) => street.tune(Wet({ amount })));
  addSlider("Puddles", 0.55, (puddles) => street.tune(Wet({ puddles })));
  addChoice("View", ["lit", "wet-steps", "wet-failures"], (shown) => {
    world.resource(RenderSettings).set({ view: shown });
  });
});
