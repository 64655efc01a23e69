// What needs a decoder, a worker or a library of its own.
import { AmbientLight, Camera, createApp, getBounds, lookFrom, Model, Transform } from "minamo";
import { audioPlugin, playSound } from "minamo/audio";
import { Voxels, VoxelViewer, voxelPlugin } from "minamo/voxel";
import { play } from "../play.ts";
import flat from "./flat.generator.ts";

async function loadModel(src: string) {
  const app = createApp();
  const model = app.world.spawn(Model({ src }));
  await app.ready();
  app.update(0);
  const bounds = getBounds(app.world, model);
  app.dispose();
  return bounds && [...bounds.max].map(Math.round);
}

async function loadSound(src: string) {
  const app = createApp();
  await app.use(audioPlugin);
  playSound(app.world, src);
  app.update(0);
  await app.ready();
  app.dispose();
  return "Howler" in globalThis;
}

async function buildTerrain(options: object) {
  const app = createApp();
  await app.use(voxelPlugin({ viewDistance: 60, workers: 1, ...options }));
  app.world.spawn(VoxelViewer(), Transform({ position: [0, 2, 0] }));
  const voxels = app.world.resource(Voxels);
  do {
    app.update(app.world.time.fixedStep);
    await app.ready();
  } while (voxels.stats.pending > 0);
  return app;
}

async function run() {
  const hills = await buildTerrain({});
  const hillChunks = hills.world.resource(Voxels).stats.chunks;
  hills.dispose();

  const plain = await buildTerrain({ generator: flat });
  plain.world.spawn(Camera({ background: "#000000" }), lookFrom([0, 2, 0], [0, 2, -10]));
  plain.world.spawn(AmbientLight({ intensity: 2 }));
  return {
    draco: await loadModel("draco.glb"),
    meshopt: await loadModel("meshopt.glb"),
    hasHowler: await loadSound("chime.wav"),
    hillChunks,
    picture: (await play(plain, 1)).picture,
  };
}

Object.assign(globalThis, { run });
