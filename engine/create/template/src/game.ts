import {
  AmbientLight,
  AntiAliasing,
  BlobShadow,
  Bloom,
  Camera,
  DirectionalLight,
  definePlugin,
  Fog,
  FollowCamera,
  lookFrom,
  Material,
  MeshRenderer,
  Model,
  planeMesh,
} from "minamo";
import { scatterEmbers } from "./embers.ts";
import { hudPlugin } from "./hud.ts";
import { Player } from "./player.ts";
import { countDown } from "./round.ts";

export default definePlugin((app) => {
  const { world } = app;
  app.addSystem(countDown);
  app.use(hudPlugin);

  const player = world.spawn(Player(), Model({ src: "keeper.glb" }), BlobShadow());
  world.spawn(
    Camera({ background: "#0b1020" }),
    FollowCamera({ target: player, offset: [0, 1, 0], distance: 4.5, pitch: 0.3 }),
    Bloom(),
    AntiAliasing(),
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
  scatterEmbers(world);
});
