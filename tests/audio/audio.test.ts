import { expect, test } from "bun:test";
import {
  Assets,
  boxMesh,
  Camera,
  lookFrom,
  Material,
  MeshRenderer,
  Renderer,
  Transform,
} from "minamo";
import { Audio, AudioListener, AudioSource, audioPlugin, playSound } from "minamo/audio";
import { emptyGame, expectNear, range } from "../support/scenes.ts";

async function audioGame() {
  const game = await emptyGame();
  await game.app.use(audioPlugin);
  const audio = game.world.resource(Audio);
  await audio.load("chime.wav", "fire.wav", "calm.wav", "brisk.wav");
  return Object.assign(game, { audio });
}

test("headless, a sound lasts as long as its file, at its rate", async () => {
  using game = await audioGame();
  const sounds = [1, 2].map((rate) => playSound(game.world, "chime.wav", { rate }));
  const source = game.world.spawn(AudioSource({ src: "chime.wav" }));
  game.run(0.75);
  expect(sounds.map(({ state }) => state)).toEqual(["playing", "ended"]);
  game.run(0.3);
  expect([game.audio.sounds, game.world.get(source, AudioSource).playing]).toEqual([[], false]);
  expect(game.audio.history).toEqual(["chime.wav", "chime.wav", "chime.wav"]);
});

test("gain halves with distance and is scaled by buses; pan follows the listener", async () => {
  using game = await audioGame();
  const { world, audio } = game;
  world.spawn(AudioListener(), lookFrom([1, 0, 0], [9, 0, 0]));
  audio.setVolume("master", 0.5);
  audio.setVolume("voices", 0.2);
  const sounds = [
    playSound(world, "fire.wav", { position: [1, 0, 4] }),
    playSound(world, "fire.wav", { position: [1, 0, -8], bus: "voices" }),
    playSound(world, "fire.wav", { position: [90, 0, 0] }),
  ];
  game.step();
  expectNear(
    sounds.flatMap(({ gain, pan }) => [gain, pan]),
    [0.25, 1, 0.025, -1, 0, 0],
    1e-5,
  );
});

test("music cross-fades at constant power, even in a pause", async () => {
  using game = await audioGame();
  const calm = game.audio.playMusic("calm.wav", { fade: 0 });
  game.step();
  const brisk = game.audio.playMusic("brisk.wav", { fade: 2 });
  game.world.time.scale = 0;
  for (const _ of range(7)) {
    game.run(0.25);
    expect(Math.hypot(calm.gain, brisk.gain)).toBeCloseTo(1, 1);
  }
  game.run(0.5);
  expect([calm.state, brisk.gain]).toEqual(["ended", 1]);
  expect(game.audio.playMusic("brisk.wav")).toBe(brisk);
});

test("respawning a mesh and a sound in one frame frees the old, and the new live", async () => {
  using game = await audioGame();
  const { world } = game;
  world.spawn(Camera(), lookFrom([0, 0, 3]));
  const material = new Material({ color: "#ff0000", unlit: true });
  const spawn = () =>
    world.spawn(
      MeshRenderer({ mesh: boxMesh(), material }),
      AudioSource({ src: "fire.wav", loop: true }),
    );
  let entity = spawn();
  const before = await game.capture();
  const { gpuResources } = world.resource(Renderer).stats;
  const [old] = game.audio.sounds;
  game.app.addSystem({
    name: "respawn",
    run() {
      world.destroy(entity);
      entity = spawn();
    },
  });
  game.step();
  expect((await game.capture()).maxDifference(before)).toBe(0);
  expect([old.state, ...game.audio.sounds.map(({ state }) => state)]).toEqual(["ended", "playing"]);
  // What is unused is freed within 60 drawn frames.
  for (const _ of range(61)) await game.capture();
  expect(world.resource(Renderer).stats.gpuResources).toBe(gpuResources);
});

test.each([
  ["an AudioSource", (world) => world.spawn(AudioSource({ src: "chime.wav" }))],
  ["playSound", (world) => playSound(world, "chime.wav")],
  ["music", (world) => world.resource(Audio).playMusic("chime.wav")],
])("%s sets audio up by itself", async (_, play) => {
  using game = await emptyGame();
  play(game.world);
  game.step();
  await game.app.ready();
  game.step();
  expect(game.world.resource(Audio).history).toEqual(["chime.wav"]);
});

test("mistakes are explained", async () => {
  using game = await audioGame();
  const streamed = AudioSource({ src: "calm.wav", stream: true });
  expect(() => game.world.spawn(streamed, Transform())).toThrow("cannot be positioned");
  game.world.resource(Assets).provide("text.wav", new Blob(["hello"]));
  await expect(game.audio.load("text.wav")).rejects.toThrow(/text.wav.*not a WAV/);
  await expect(game.audio.load("gone.ogg")).rejects.toThrow(/gone.ogg.*not found/);
});

test("a source with a bad number is logged and silent, and the others play on", async () => {
  using game = await audioGame();
  const { world, audio } = game;
  const [bad] = ["fire.wav", "calm.wav"].map((src) =>
    world.spawn(AudioSource({ src, loop: true })),
  );
  const heard = () => {
    game.step(2);
    return audio.sounds.map(({ src }) => src).sort();
  };
  for (const field of ["volume", "rate"]) {
    world.store(AudioSource)[field][bad] = Number.NaN;
    expect(heard()).toEqual(["calm.wav"]);
    expect(world.log.errors.at(-1)).toMatch(new RegExp(`AudioSource of .+ ${field} is NaN`));
    world.set(bad, AudioSource, { [field]: 1 });
    expect(heard()).toEqual(["calm.wav", "fire.wav"]);
  }
  expect(world.log.errors).toHaveLength(2);
});
