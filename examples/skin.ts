// The same head twice. On the right, light spreads under the surface, and red the farthest.
import {
  AmbientLight,
  AntiAliasing,
  Camera,
  DirectionalLight,
  definePlugin,
  lookFrom,
  Material,
  MeshRenderer,
  NoiseBump,
  OrbitCamera,
  Shadows,
  Skin,
  Transform,
} from "minamo";
import { addSlider } from "./gallery/controls.ts";
import { headMesh } from "./scenery/head.ts";

export default definePlugin(({ world }) => {
  const view = OrbitCamera({ distance: 0.48, yaw: 0, pitch: 0 });
  world.spawn(Camera({ fov: 0.55, near: 0.02, background: "#1b1f27" }), view, AntiAliasing());
  world.spawn(
    DirectionalLight({ intensity: 3 }),
    Shadows({ distance: 2 }),
    lookFrom([-5, 2.5, 2.5]),
  );
  world.spawn(AmbientLight({ color: "#b9c8ff", intensity: 0.12 }));

  const mesh = headMesh();
  const pores = NoiseBump({ size: 0.004, depth: 0.0004, octaves: 2 });
  const [, skin] = [[pores], [pores, Skin({ radius: 12 })]].map((surface, side) => {
    const material = new Material({ color: "#dfa98c", roughness: 0.45, surface });
    world.spawn(
      MeshRenderer({ mesh, material }),
      Transform({ position: [side * 0.22 - 0.11, 0, 0] }),
    );
    return material;
  });
  addSlider("Radius", 0.4, (share) => skin.tune(Skin({ radius: 0.5 + share * 29 })));
});
