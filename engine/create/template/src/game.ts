import {
  AntiAliasing,
  BlobShadow,
  Bloom,
  Camera,
  definePlugin,
  FollowCamera,
  loadScene,
  Model,
} from "minamo";
import { scatterEmbers } from "./embers.ts";
import { hudPlugin } from "./hud.ts";
import { Player } from "./player.ts";
import { countDown } from "./round.ts";

export default definePlugin(async (app) => {
  const { world } = app;
  app.addSystem(countDown);
  app.use(hudPlugin);
  // The ground and the sky's light. Edit them at /editor.
  await loadScene(world, "field.scene.json");

  const player = world.spawn(Player(), Model({ src: "keeper.glb" }), BlobShadow());
  world.spawn(
    Camera({ background: "#0b1020" }),
    FollowCamera({ target: player, offset: [0, 1, 0], distance: 4.5, pitch: 0.3 }),
    Bloom(),
    AntiAliasing(),
  );

  scatterEmbers(world);
});
