import {
  Assets,
  definePlugin,
  findByName,
  loadScene,
  serializeGame,
  setMigrations,
  Unsaved,
} from "minamo";
import { Audio, audioPlugin } from "minamo/audio";
import { navigationPlugin } from "minamo/navigation";
import "./ants.ts";
import { directCameras } from "./cameras.ts";
import { hudPlugin } from "./hud.ts";
import { menuPlugin } from "./menus.ts";
import { chooseMusic } from "./music.ts";
import { Beginning, passTheNight } from "./night.ts";
import "./river.ts";
import { loadSettings } from "./settings.ts";
import { replaceWalkers } from "./walking.ts";

/** What is spawned during play is loaded beforehand, so that it never appears late. */
const MODELS = ["ant", "pot", "hand-lantern"];
const SOUNDS = [
  "step",
  "wade",
  "ant",
  "bite",
  "throw",
  "smash",
  "fire",
  "ignite",
  "pick-up",
  "rescue",
];

export default definePlugin(async (app) => {
  const { world } = app;
  await Promise.all([app.use(navigationPlugin), app.use(audioPlugin)]);
  setMigrations(world, [replaceWalkers]);
  await Promise.all([
    loadScene(world, "town.scene.json"),
    loadSettings(world),
    world.resource(Audio).load(...SOUNDS.map((name) => `sounds/${name}.wav`)),
    ...MODELS.map((name) => world.resource(Assets).loadModel(`models/${name}.glb`)),
  ]);

  world.add(findByName(world, "Scenery"), Unsaved());
  world.resource(Beginning).save ||= serializeGame(world);
  app.addSystem(passTheNight, directCameras, chooseMusic);
  await Promise.all([app.use(hudPlugin), app.use(menuPlugin)]);
});
