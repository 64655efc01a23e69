// Two flat squares with the same maps: a bump on the left, and parallax on the right.
import { Bump, definePlugin, Material, MeshRenderer, Parallax, planeMesh, Transform } from "minamo";
import { addSlider } from "./gallery/controls.ts";
import { cobbles } from "./scenery/paint.ts";
import { setStage } from "./scenery/stage.ts";

export default definePlugin(({ world }) => {
  setStage(world, [0, 0, 0.1], 3.4, 0, 0.5);
  const { colorMap, heightMap } = cobbles();
  const mesh = planeMesh({ width: 1.8, depth: 1.8 });
  const [flat, deep] = [Bump, Parallax].map((layer, side) => {
    const material = new Material({ colorMap, surface: [layer({ heightMap, depth: 0.1 })] });
    world.spawn(
      MeshRenderer({ mesh, material }),
      Transform({ position: [side * 1.9 - 0.95, 0.01, 0] }),
    );
    return material;
  });
  addSlider("Depth", 0.5, (share) => {
    flat.tune(Bump({ depth: 0.001 + share * 0.2 }));
    deep.tune(Parallax({ depth: share * 0.2 }));
  });
});
