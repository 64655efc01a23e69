// Makes everything in game/public: bun game/assets/build.ts
import { join } from "node:path";
import { encode } from "fast-png";
import { loadScene, serializeScene, type Texture } from "minamo";
import { audioPlugin } from "minamo/audio";
import { bakeNavMesh, NavMesh, navigationPlugin } from "minamo/navigation";
import { createTestGame } from "minamo/testing";
import { encodeWave } from "../../examples/sounds/wave.ts";
import { ANT_RIG, buildAnt } from "./ant.ts";
import { buildTower, buildWalls } from "./fortress.ts";
import { toGlb } from "./gltf.ts";
import { buildGround } from "./ground.ts";
import { buildHouse, HOUSE_STYLES } from "./houses.ts";
import { layOutLevel } from "./level.ts";
import { buildPerson, OUTFITS, PERSON_JOINTS } from "./people.ts";
import { PERSON_MOTIONS } from "./people-motion.ts";
import { reeds, willow } from "./plants.ts";
import * as props from "./props.ts";
import { RATE, synthesise } from "./sounds.ts";
import { paintTextures } from "./textures.ts";

const folder = join(import.meta.dir, "../public");
const write = (path: string, data: Uint8Array | string): Promise<number> =>
  Bun.write(join(folder, path), data);

function toPng({ image: { width, height, data } }: Texture): Uint8Array {
  const rgba = data as Uint8ClampedArray;
  const isGrey = rgba.every((value, at) => value === (at % 4 === 3 ? 255 : rgba[at - (at % 4)]));
  const pixels = isGrey
    ? { data: rgba.filter((_, at) => at % 4 === 0), channels: 1 }
    : { data: rgba };
  return encode({ width, height, ...pixels }, { zlib: { level: 9 } });
}

const scenery = {
  ground: buildGround(),
  walls: buildWalls(),
  tower: buildTower(),
  willow: willow(),
  reeds: reeds(),
  "lamp-post": props.lampPost(),
  festoon: props.festoon(),
  "floating-lantern": props.floatingLantern(),
  "hand-lantern": props.handLantern(),
  pot: props.pot(),
  pots: props.potPair(),
  crate: props.crate(),
  barrels: props.barrels(),
  stall: props.stall(),
  boat: props.boat(),
  nest: props.nest(),
  ...Object.fromEntries(
    HOUSE_STYLES.map((style, index) => [`house-${index + 1}`, buildHouse(style, index + 1)]),
  ),
};
for (const [name, builder] of Object.entries(scenery))
  await write(`models/${name}.glb`, await toGlb(builder));
for (const [name, outfit] of Object.entries(OUTFITS)) {
  const rig = { joints: PERSON_JOINTS, motions: PERSON_MOTIONS };
  await write(`models/${name}.glb`, await toGlb(buildPerson(outfit), rig));
}
await write("models/ant.glb", await toGlb(buildAnt(), ANT_RIG));
for (const [name, texture] of Object.entries(paintTextures()))
  await write(`models/${name}.png`, toPng(texture));
for (const [name, samples] of Object.entries(synthesise()))
  await write(`sounds/${name}.wav`, encodeWave(samples, RATE));

using game = await createTestGame(
  async (app) => {
    await Promise.all([app.use(navigationPlugin), app.use(audioPlugin)]);
    layOutLevel(app.world);
  },
  { assets: folder },
);
await write("town.scene.json", serializeScene(game.world));

// From the file, whose numbers are rounded, so that the game finds just these colliders.
using loaded = await createTestGame(
  async (app) => void (await loadScene(app.world, "town.scene.json")),
  { assets: folder },
);
await write("town.navmesh", bakeNavMesh(loaded.world, loaded.world.query(NavMesh)[0]));
