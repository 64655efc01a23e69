import { expect, spyOn, test } from "bun:test";
import { cpSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import {
  Animator,
  Assets,
  Bloom,
  Camera,
  defineComponent,
  Environment,
  emitParticles,
  FollowCamera,
  getJointPosition,
  getWorldPosition,
  loadScene,
  Model,
  Parent,
  ParticleEmitter,
  PointLight,
  Socket,
  simulationPlugins,
  Transform,
  translate,
} from "minamo";
import { AudioSource, playSound } from "minamo/audio";
import { createHeadlessApp } from "minamo/headless";
import { RigInstance } from "../../engine/animation/rig-instance.ts";
import { runBun } from "../support/processes.ts";
import { EXAMPLE_ASSETS, emptyGame, ROOT, range, temporaryFolder } from "../support/scenes.ts";

const SERVER = join(import.meta.dir, "simulation/server.ts");
const LAMP = { Transform: {}, PointLight: { range: 3 }, Water: { depth: 1 }, FollowCamera: {} };
const LEVEL = {
  format: "minamo-scene",
  version: 1,
  assets: { pane: { type: "Material", surface: [{ Glass: { ior: 2 } }] } },
  entities: [
    {
      id: "floor",
      components: { Transform: { position: [0, -0.5, 0] }, Collider: { size: [20, 1, 20] } },
    },
    {
      id: "keeper",
      components: { Model: { src: "keeper.glb" }, Biped: {}, CharacterController: {} },
    },
    { id: "lamp", components: { ...LAMP, MeshRenderer: { material: "pane" } } },
  ],
};

test("a bundle of the simulation holds nothing of presentation, and plays like the source", async () => {
  using folder = temporaryFolder();
  cpSync(join(EXAMPLE_ASSETS, "keeper.glb"), join(folder.path, "keeper.glb"));
  await Bun.write(join(folder.path, "level.scene.json"), JSON.stringify(LEVEL));
  const outdir = join(folder.path, "dist");
  const build = { entrypoints: [SERVER], target: "bun", outdir, metafile: true };
  const { outputs, metafile } = await Bun.build(build);

  const held = Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .flatMap(([path, { bytesInOutput }]) => (bytesInOutput ? relative(ROOT, resolve(path)) : []))
    .map((path) => path.replaceAll("\\", "/"));
  expect(held).toContain("engine/physics/plugin.ts");
  const presentation = /^shaders|^engine\/(render|audio|hud|cameras|platform\/browser)\/|howler/;
  expect(held.filter((path) => presentation.test(path))).toEqual([]);
  const code = await outputs[0].text();
  expect(code).not.toMatch(/@fragment|requestAdapter|createRenderPipeline|querySelector/);

  const runs = [SERVER, outputs[0].path].map((file) => runBun([file, folder.path]));
  const [source, bundled] = await Promise.all(runs);
  expect([source.stderr, bundled.stderr]).toEqual(["", ""]);
  const outcome = JSON.parse(bundled.stdout);
  expect(outcome).toEqual(JSON.parse(source.stdout));
  expect(outcome.keeper[0]).toBeCloseTo(2, 1);
  expect(outcome.lamp).toEqual({ ...LAMP, MeshRenderer: { material: "pane" } });
  expect(outcome.systems).not.toContain("followCameras");
});

test("a scene's light is added there only if the game uses lights", async () => {
  const entities = [{ id: "lamp", components: LAMP }];
  const text = JSON.stringify({ ...LEVEL, entities });
  for (const used of [[], [PointLight]]) {
    const app = createHeadlessApp();
    app.addComponent(...used);
    app.world.resource(Assets).provide("a.scene.json", new Blob([text]));
    await loadScene(app.world, "a.scene.json");
    expect(app.world.query(PointLight)).toHaveLength(used.length);
    expect(app.world.log.warnings).toEqual([]);
  }
});

test("a file's values count for a component of presentation that another requires", async () => {
  defineComponent("Periscope", {}, { requires: [Camera] });
  const { world } = createHeadlessApp();
  const entities = [{ id: "eye", components: { Camera: { priority: -1 }, Periscope: {} } }];
  world
    .resource(Assets)
    .provide("a.scene.json", new Blob([JSON.stringify({ ...LEVEL, entities })]));
  await loadScene(world, "a.scene.json");
  expect(world.get(world.query(Camera)[0], Camera).priority).toBe(-1);
});

test("a rig is posed only when a joint is asked for, and then as in a drawn game", async () => {
  const placesIn = async (options) => {
    using game = await emptyGame(options);
    const { world } = game;
    const keeper = world.spawn(Model({ src: "keeper.glb" }), Animator({ clip: "Walk" }));
    const sword = world.spawn(Parent({ entity: keeper }), Socket({ joint: "RightHand" }));
    await game.app.ready();
    using evaluate = spyOn(RigInstance.prototype, "evaluate");
    game.step(30);
    const poses = evaluate.mock.calls.length;
    return [poses, getJointPosition(world, keeper, "LeftFoot"), getWorldPosition(world, sword)];
  };
  const [poses, ...places] = await placesIn({});
  expect(poses).toBe(30);
  expect(await placesIn({ plugins: simulationPlugins })).toEqual([0, ...places]);
});

test("what is seen or heard is mere data there", async () => {
  const app = createHeadlessApp();
  const { world } = app;
  const before = app.systemTimings().length;
  const entity = world.spawn(
    Bloom({ intensity: 2 }),
    FollowCamera(),
    ParticleEmitter(),
    Environment({ src: "missing.hdr" }),
    AudioSource({ src: "missing.wav" }),
  );
  emitParticles(world, entity, 5);
  expect(playSound(world, "missing.wav").state).toBe("ended");
  app.update(0.05);
  await app.ready();
  expect([app.systemTimings().length, world.get(entity, Bloom).intensity]).toEqual([before, 2]);
  expect([...world.log.warnings, ...world.log.errors]).toEqual([]);

  using game = await emptyGame({ plugins: simulationPlugins });
  await expect(game.capture()).rejects.toThrow("This app cannot draw");
});

test("100 worlds of several sizes share memories, and keep their own state", async () => {
  const worlds = range(100).map((index) => {
    const app = createHeadlessApp({ assets: EXAMPLE_ASSETS, capacity: index % 2 ? 65_536 : 40 });
    const { world } = app;
    const keeper = world.spawn(Model({ src: "keeper.glb" }), Animator({ speed: index % 5 }));
    app.addSystem({ name: "walk", run: () => translate(world, keeper, index, 0, 0) });
    return { app, world, keeper };
  });
  await Promise.all(worlds.map(({ app }) => app.ready()));
  for (const { app } of worlds.slice(40, 60)) app.dispose();
  const living = [...worlds.entries()].filter(([, { world }]) => world.entityCount > 0);
  for (const _ of range(10)) for (const [, { app }] of living) app.update(1 / 60);

  const handOf = ({ world, keeper }) => getJointPosition(world, keeper, "RightHand")[1];
  for (const [index, each] of living) {
    expect(getWorldPosition(each.world, each.keeper)).toEqual([index * 10, 0, 0]);
    expect(handOf(each)).toBe(handOf(worlds[index % 5]));
  }
  const memories = new Set(worlds.map(({ world }) => world.store(Transform).position.buffer));
  expect(memories.size).toBeLessThan(12);
});
