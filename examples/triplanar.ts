// Rocks with no UVs: stone from the sides, and moss from above.
import {
  definePlugin,
  Material,
  Mesh,
  MeshRenderer,
  sphereMesh,
  Transform,
  Triplanar,
} from "minamo";
import { addSlider } from "./gallery/controls.ts";
import { clouds, cobbles, paint } from "./scenery/paint.ts";
import { setStage } from "./scenery/stage.ts";

function rockMesh(): Mesh {
  const { positions, indices } = sphereMesh({ radius: 1, segments: 64 });
  const lumpy = positions.map((value, at) => {
    const [x, y, z] = positions.subarray(at - (at % 3));
    return (
      value *
      (1 + 0.14 * Math.sin(x * 3.3 + y * 2) * Math.cos(z * 3.7) + 0.06 * Math.sin(y * 6 + z * 4))
    );
  });
  return new Mesh({ positions: lumpy, indices, normals: "smooth" });
}

export default definePlugin(({ world }) => {
  setStage(world, [0, 0.6, 0], 5.5, 0.2, 0.3);
  const moss = (u: number, v: number): number => clouds(u, v, 12, 5);
  const layer = Triplanar({
    ...cobbles(),
    topColorMap: paint((u, v) => [0.15 + 0.4 * moss(u, v), 0.28 + 0.42 * moss(u, v), 0.14]),
    topHeightMap: paint(moss),
    size: 1.5,
    depth: 0.04,
    sharpness: 10,
  });
  const rock = MeshRenderer({
    mesh: rockMesh(),
    material: new Material({ roughness: 0.85, surface: [layer] }),
  });
  const big = world.spawn(rock, Transform({ position: [-0.6, 0.5, 0], scale: [1.3, 1.1, 1.1] }));
  world.spawn(rock, Transform({ position: [1.5, 0.2, 0.4], scale: [0.9, 0.55, 0.7] }));

  const { material } = world.get(big, MeshRenderer);
  addSlider("Size", 0.33, (share) => material?.tune(Triplanar({ size: 0.5 + share * 3 })));
  addSlider("Sharpness", 0.3, (share) => material?.tune(Triplanar({ sharpness: 1 + share * 30 })));
});
