// Clear, frosted and coloured glass before a row of posts.
import {
  AntiAliasing,
  Camera,
  cylinderMesh,
  definePlugin,
  Glass,
  hsl,
  Material,
  MeshRenderer,
  OrbitCamera,
  planeMesh,
  Shadows,
  Sky,
  sphereMesh,
  Transform,
} from "minamo";
import { addChoice, addSlider } from "./gallery/controls.ts";
import { paint } from "./scenery/paint.ts";

export default definePlugin(({ world }) => {
  world.spawn(Sky({ hour: 14 }), Shadows({ distance: 20 }));
  const view = OrbitCamera({ target: [0, 0.65, 0], distance: 4, yaw: 0.1, pitch: 0.15 });
  world.spawn(Camera({ fov: 0.7 }), view, AntiAliasing());
  const colorMap = paint((u, v) => (u < 0.5 === v < 0.5 ? 0.85 : 0.35), { scale: [200, 200] });
  const floor = planeMesh({ width: 200, depth: 200 });
  world.spawn(MeshRenderer({ mesh: floor, material: new Material({ colorMap }) }));
  const post = cylinderMesh({ radius: 0.1, height: 1.8 });
  for (let index = 0; index < 13; index++) {
    world.spawn(
      MeshRenderer({ mesh: post, tint: hsl(index / 13, 0.75, 0.5) }),
      Transform({ position: [index * 0.5 - 3.2, 0.9, -1.5] }),
    );
  }

  const materials = [
    new Material({ roughness: 0, surface: [Glass({ thickness: 1, dispersion: 3 })] }),
    new Material({ roughness: 0.35, surface: [Glass({ thickness: 1 })] }),
    new Material({ roughness: 0, surface: [Glass({ thickness: 1, absorptionColor: "#7fdcb0" })] }),
  ];
  const mesh = sphereMesh({ radius: 0.6, segments: 64 });
  for (const [index, material] of materials.entries()) {
    world.spawn(
      MeshRenderer({ mesh, material }),
      Transform({ position: [index * 1.45 - 1.45, 0.6, 0] }),
    );
  }

  const tuneAll = (parameters: Parameters<typeof Glass>[0]): void => {
    for (const material of materials) material.tune(Glass(parameters));
  };
  addSlider("Index", 0.33, (share) => tuneAll({ ior: 1 + share * 1.5 }));
  addSlider("Dispersion", 0.3, (share) => tuneAll({ dispersion: share * 10 }));
  addChoice("Shows", ["scene", "environment"], (what) => tuneAll({ showsScene: what === "scene" }));
});
