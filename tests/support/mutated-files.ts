// Each reader of users' files, with a good file to damage. `open` also uses what it has read.
import { join } from "node:path";
import * as minamo from "minamo";
import { Voxels, voxelPlugin } from "minamo/voxel";
import flat from "../voxel/flat.generator.ts";
import { mutateBytes, mutateJson, mutateWords } from "./mutations.ts";
import { physicsGame } from "./physics.ts";
import { writeRadiance } from "./radiance-writer.ts";
import { EXAMPLE_ASSETS, emptyGame, ROOT } from "./scenes.ts";

const { Assets, Transform } = minamo;
const FIXTURES = join(ROOT, "tests/fixtures/version-1");
const read = (...path) => Bun.file(join(...path)).text();
const bytesOf = (text) => new TextEncoder().encode(text);

/** Mostly damage that keeps the file's syntax, as that reaches furthest. */
const damaged = (text, mutate) => (random) =>
  random.range(0, 1) < 0.8 ? bytesOf(mutate(text, random)) : mutateBytes(bytesOf(text), random);

async function withFile(game, name, bytes, use) {
  game.world.resource(Assets).provide(name, new Blob([bytes]));
  await use(game.world, game.world.resource(Assets));
  await game.app.ready();
  game.step(2);
}

async function openModel(name, bytes) {
  using game = await emptyGame({ capacity: 256 });
  await withFile(game, name, bytes, async (world, assets) => {
    const { clips } = await assets.loadModel(name);
    world.spawn(minamo.Model({ src: name }), minamo.Animator({ clip: clips[0]?.name ?? "" }));
  });
}

async function bvh() {
  const motion = minamo.parseBvh(await read(EXAMPLE_ASSETS, "stride.bvh"));
  const text = minamo.writeBvh({ ...motion, clip: minamo.trimClip(motion.clip, 0, 0.1) });
  return { name: "a.bvh", mutate: damaged(text, mutateWords), open: openModel };
}

async function gltf() {
  const glb = await Bun.file(join(EXAMPLE_ASSETS, "keeper.glb")).bytes();
  const jsonEnd = 20 + new DataView(glb.buffer).getUint32(12, true);
  const json = new TextDecoder().decode(glb.subarray(20, jsonEnd));
  const withJson = (text) => {
    const chunk = bytesOf(text + " ".repeat(-bytesOf(text).length & 3));
    const whole = Buffer.concat([glb.subarray(0, 20), chunk, glb.subarray(jsonEnd)]);
    whole.writeUint32LE(whole.length, 8);
    whole.writeUint32LE(chunk.length, 12);
    return whole;
  };
  const mutate = (random) =>
    random.range(0, 1) < 0.75 ? withJson(mutateJson(json, random)) : mutateBytes(glb, random);
  return { name: "a.glb", mutate, open: openModel };
}

function hdr() {
  const picture = writeRadiance(16, 8, (x, y) => [x >> 2, 2 ** y, 0.5]);
  const text = Buffer.from(picture).toString("latin1");
  return {
    name: "a.hdr",
    mutate: (random) =>
      random.range(0, 1) < 0.3
        ? Buffer.from(mutateWords(text, random), "latin1")
        : mutateBytes(picture, random),
    async open(name, bytes) {
      using game = await emptyGame({ capacity: 16 });
      await withFile(game, name, bytes, (_, assets) => assets.loadImage(name));
    },
  };
}

async function scene() {
  const { entities, ...rest } = JSON.parse(await read(FIXTURES, "yard.scene.json"));
  const own = entities.filter(({ id }) => id !== "sentry");
  return {
    name: "a.scene.json",
    mutate: damaged(JSON.stringify({ ...rest, entities: own }), mutateJson),
    async open(name, bytes) {
      using game = await emptyGame({ assets: FIXTURES, capacity: 256 });
      await withFile(game, name, bytes, (world) => minamo.loadScene(world, name));
      minamo.serializeScene(game.world);
    },
  };
}

async function save() {
  const { Collider, RigidBody } = await import("minamo/physics");
  using source = await physicsGame();
  const { world } = source;
  const ball = world.spawn(Transform({ position: [0, 2, 0] }), Collider(), RigidBody());
  world.spawn(minamo.Camera(), minamo.FollowCamera({ target: ball }));
  world.spawn(minamo.PointLight(), minamo.Parent({ entity: ball }));
  world.spawn(minamo.Model({ src: "keeper.glb" }), minamo.Animator({ clip: "Walk" }));
  await source.app.ready();
  source.step(5);
  return {
    name: "save",
    mutate: damaged(minamo.serializeGame(world), mutateJson),
    async open(_, bytes) {
      using game = await physicsGame({ floor: false });
      await minamo.restoreGame(game.world, bytes);
      game.step(2);
      minamo.serializeGame(game.world);
    },
  };
}

async function voxels() {
  const game = await emptyGame({ capacity: 16 });
  await game.app.use(voxelPlugin({ generator: flat }));
  return {
    name: "voxel save",
    mutate: damaged(await read(FIXTURES, "pit.voxels.json"), mutateJson),
    open: async (_, bytes) => game.world.resource(Voxels).restore(new TextDecoder().decode(bytes)),
    dispose: () => game.dispose(),
  };
}

export const READERS = { bvh, gltf, hdr, scene, save, voxels };

/** Opens `count` damaged copies. Each outcome has the milliseconds taken, and any error. */
export async function openMutations(kind, count, seed = 1) {
  const { name, mutate, open, dispose } = await READERS[kind]();
  const random = new minamo.Random(seed);
  const outcomes = [];
  for (let round = 0; round < count; round++) {
    const bytes = mutate(random);
    const start = performance.now();
    const error = await open(name, bytes).catch((thrown) => thrown);
    outcomes.push({ name, round, error, milliseconds: performance.now() - start });
  }
  dispose?.();
  return outcomes;
}

const RUNTIME_FAULT = /is not (an object|a function|iterable)|evaluating|out of bounds|call stack/;

/**
 * A clear error is not the language's or a library's own complaint, and it names the file. A save
 * may hold any value that a game could write, so its error may name the system that met the value.
 */
export function isUnclear({ name, error }) {
  if (!error) return false;
  for (let cause = error; cause; cause = cause.cause) {
    if (["TypeError", "RangeError", "RuntimeError"].includes(cause.name)) return true;
  }
  const place = name === "save" ? /save|^System "/ : new RegExp(name);
  return !place.test(error.message) || RUNTIME_FAULT.test(error.message);
}
