// Left to right: a height map, a derivative map under a second layer, noise, and displacement.
import {
  Bump,
  Displacement,
  definePlugin,
  Material,
  MeshRenderer,
  NoiseBump,
  sphereMesh,
  Transform,
} from "minamo";
import { addSlider } from "./gallery/controls.ts";
import { clouds, cobbles, paint } from "./scenery/paint.ts";
import { setStage } from "./scenery/stage.ts";

export default definePlugin(({ world }) => {
  setStage(world, [0, 0.55, 0], 4.6, 0, 0.2);
  const { heightMap } = cobbles({ scale: [3, 1.5] });
  const grain = paint((u, v) => clouds(u, v, 16), { scale: [6, 3] });
  const slope = (along: number): number => 0.5 + 0.4 * Math.sin(along * Math.PI * 8);
  const derivativeMap = paint((u, v) => [slope(u), slope(v), 0], { scale: [6, 3] });

  const materials = [
    new Material({ color: "#c9b8a0", surface: [Bump({ heightMap })] }),
    new Material({
      color: "#e0a060",
      roughness: 0.35,
      surface: [Bump({ derivativeMap }), Bump({ heightMap: grain })],
    }),
    new Material({ color: "#6f9fc8", roughness: 0.3, surface: [NoiseBump({ size: 0.12 })] }),
    new Material({ color: "#c9b8a0", surface: [Displacement({ heightMap })] }),
  ];
  const mesh = sphereMesh({ radius: 0.55, segments: 192 });
  for (const [index, material] of materials.entries()) {
    world.spawn(
      MeshRenderer({ mesh, material }),
      Transform({ position: [index * 1.3 - 1.95, 0.6, 0] }),
    );
  }

  const setDepth = (share: number): void => {
    materials[0].tune(Bump({ strength: share * 14 }));
    materials[1].tune(Bump({ strength: share * 1.2 }));
    materials[2].tune(NoiseBump({ depth: share * 0.04 }));
    materials[3].tune(Displacement({ depth: share * 0.12 }));
  };
  setDepth(0.5);
  addSlider("Depth", 0.5, setDepth);
});
