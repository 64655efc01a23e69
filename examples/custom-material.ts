// One WGSL file, with typed parameters. Lights, shadows and the mirror need nothing more.
import {
  definePlugin,
  defineSurface,
  f32,
  Material,
  MeshRenderer,
  Mirror,
  planeMesh,
  quatFromEuler,
  rgb,
  Transform,
  torusMesh,
} from "minamo";
import source from "../shaders/examples/lava.wgsl" with { type: "text" };
import { addSlider } from "./gallery/controls.ts";
import { setStage } from "./scenery/stage.ts";

const Lava = defineSurface(
  "Lava",
  { glow: rgb("#ff7a08"), heat: f32(3, { min: 0 }), crackWidth: f32(0.2, { min: 0.01 }) },
  { file: "lava.wgsl", source },
);

export default definePlugin(({ world }) => {
  setStage(world, [0, 0.6, 0], 4.8, 0.3, 0.3);
  const material = new Material({ color: "#4a4340", roughness: 0.7, surface: [Lava()] });
  world.spawn(
    MeshRenderer({ mesh: torusMesh({ radius: 0.6, thickness: 0.28, segments: 64 }), material }),
    Transform({ position: [0, 0.9, 0], rotation: quatFromEuler([Math.PI / 2, 0, 0], "xyz") }),
  );
  world.spawn(
    MeshRenderer({ mesh: planeMesh({ width: 2.4, depth: 2 }) }),
    Mirror({ tint: "#dfe6ea" }),
    Transform({
      position: [-1.7, 1, -1.3],
      rotation: quatFromEuler([Math.PI / 2, 0.8, 0], "yxz"),
    }),
  );
  addSlider("Heat", 0.3, (share) => material.tune(Lava({ heat: share * 10 })));
  addSlider("Cracks", 0.3, (share) => material.tune(Lava({ crackWidth: 0.02 + share * 0.6 })));
});
