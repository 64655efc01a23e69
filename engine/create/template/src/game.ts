import {
  AmbientLight,
  Animator,
  AntiAliasing,
  BlobShadow,
  Bloom,
  Camera,
  DirectionalLight,
  definePlugin,
  Fog,
  lookFrom,
  Material,
  MeshRenderer,
  Model,
  OrbitCamera,
  planeMesh,
} from "minamo";
import { collectEmbers, spawnEmber } from "./embers.ts";
import { movePlayer, Player } from "./player.ts";

const ROWS = 32;
const SPACING = 2.5;

export default definePlugin((app) => {
  const { world } = app;
  app.addSystem(movePlayer, collectEmbers);

  const player = world.spawn(
    Player(),
    BlobShadow(),
    Model({ src: "keeper.glb" }),
    Animator({ clip: "Idle" }),
  );
  world.spawn(
    Camera({ background: "#0b1020" }),
    Bloom(),
    AntiAliasing(),
    OrbitCamera({ follow: player, target: [0, 1, 0], distance: 4.5, pitch: 0.3, draggable: false }),
  );

  world.spawn(Fog({ color: "#141c33", density: 0.035, start: 6 }));
  world.spawn(AmbientLight({ color: "#7f9cff", intensity: 0.12 }));
  world.spawn(DirectionalLight({ color: "#c4d4ff", intensity: 1.6 }), lookFrom([2, 1.6, 5]));
  world.spawn(
    MeshRenderer({
      mesh: planeMesh({ width: 400, depth: 400 }),
      material: new Material({ color: "#59616e", roughness: 0.55 }),
    }),
  );

  // 32 × 32 embers: 1,024 lights.
  const scatter = (cell: number): number =>
    (cell - ROWS / 2 + world.random.range(0.3, 0.7)) * SPACING;
  for (let row = 0; row < ROWS; row++) {
    for (let column = 0; column < ROWS; column++) spawnEmber(world, scatter(column), scatter(row));
  }
});
