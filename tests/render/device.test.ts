import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { DeviceSources } from "../../engine/render/device-keeper.ts";
import { GRACE_FRAMES } from "../../engine/render/gpu/aging-cache.ts";
import { countPixels, emptyGame, flatCamera, isBright, quadMesh } from "../support/scenes.ts";

const { Material, MeshRenderer, Renderer, Texture, Transform } = minamo;

function texturedSquare(pixel) {
  const colorMap = new Texture({ width: 1, height: 1, data: new Uint8Array([...pixel, 255]) });
  return MeshRenderer({ mesh: quadMesh(), material: new Material({ colorMap, unlit: true }) });
}

async function busyGame() {
  const game = await emptyGame();
  const { world } = game;
  flatCamera(world, { height: 4 });
  world.spawn(texturedSquare([200, 100, 50]));
  world.spawn(
    minamo.Model({ src: "keeper.glb" }),
    minamo.Animator(),
    Transform({ position: [0, -0.8, 1] }),
  );
  world.spawn(minamo.PointLight(), Transform({ position: [0, 0, 3] }));
  await game.app.ready();
  return game;
}

const liveCount = (game) => game.world.resource(Renderer).stats.gpuResources;

test("sizes with and without area, in turn, give the right pictures", async () => {
  using game = await emptyGame();
  flatCamera(game.world, { height: 4 });
  game.world.spawn(texturedSquare([200, 100, 50]));
  game.world.spawn(minamo.PointLight());
  for (const [width, height] of [
    [0, 0],
    [640, 480],
    [0, 480],
    [801, 523],
  ]) {
    const frame = await game.capture({ width, height });
    expect(frame.data).toHaveLength(width * height * 4);
    if (width === 0) continue;
    expect(Math.abs(Math.sqrt(countPixels(frame, isBright)) - height / 2)).toBeLessThanOrEqual(1);
    expect(frame.pixel(width / 2, height / 2)).toEqual([200, 100, 50]);
  }
  await expect(game.capture({ width: 9000, height: 1 })).rejects.toThrow("up to 8192, not 9000×1");
});

test("100 resizes leave the count of live resources as it was", async () => {
  using game = await busyGame();
  await game.capture();
  const before = liveCount(game);
  for (let step = 0; step < 100; step++)
    await game.capture({ width: 20 + step, height: 50 - (step % 40) });
  await game.capture();
  expect(liveCount(game)).toBe(before);
});

test("destroying and respawning in one frame frees the old resources once, and keeps the new", async () => {
  using game = await emptyGame();
  const { world } = game;
  flatCamera(world);
  const old = world.spawn(texturedSquare([255, 0, 0]));
  await game.capture();
  const before = liveCount(game);
  const gpu = await world.resource(Renderer).connect();
  const destroyed = [];
  const destroy = gpu.destroy.bind(gpu);
  gpu.destroy = (resource) => {
    if (/Mesh|Material|Image/.test(resource.label)) destroyed.push(resource);
    destroy(resource);
  };

  game.app.addSystem({
    name: "respawn",
    run() {
      world.destroy(old);
      world.spawn(texturedSquare([0, 255, 0]));
    },
  });
  game.step();
  for (let frame = 0; frame <= GRACE_FRAMES; frame++) await game.capture();
  expect((await game.capture()).pixel(80, 45)).toEqual([0, 255, 0]);
  expect([destroyed.length, new Set(destroyed).size, liveCount(game)]).toEqual([4, 4, before]);
});

test("losing the device during a readback settles it, and the next frame matches", async () => {
  using game = await busyGame();
  const renderer = game.world.resource(Renderer);
  const before = await game.capture();
  const { device } = renderer;
  const { entityCount } = game.world;

  let isArmed = true;
  const run = (pass) => pass.afterSubmit(() => queueMicrotask(() => device.destroy()));
  game.app.addPass(
    minamo.definePass({
      name: "pull-plug",
      stage: "display",
      keep: true,
      runIf: () => isArmed,
      run,
    }),
  );
  await expect(game.capture()).rejects.toThrow("device was lost");
  isArmed = false;

  expect((await game.capture()).maxDifference(before)).toBe(0);
  expect(renderer.device).not.toBe(device);
  expect(game.world.entityCount).toBe(entityCount);
  expect(game.world.log.warnings).toEqual([expect.stringContaining("Recovering")]);
});

test("disposal frees everything and starts no recovery", async () => {
  const game = await busyGame();
  await game.capture();
  const renderer = game.world.resource(Renderer);
  const gpu = await renderer.connect();
  game.dispose();
  gpu.device.destroy();
  await gpu.device.lost;
  expect([gpu.liveResourceCount, renderer.device, game.world.log.warnings]).toEqual([
    0,
    undefined,
    [],
  ]);
  await expect(game.capture()).rejects.toThrow("disposed");
});

test("recovery keeps trying while there is no adapter", async () => {
  using game = await busyGame();
  const before = await game.capture();
  const renderer = game.world.resource(Renderer);
  const [source] = game.world.extensions(DeviceSources);
  let refusals = 2;
  game.app.extend(DeviceSources, {
    ...source,
    acquire: () => (refusals-- > 0 ? Promise.reject(new Error("none")) : source.acquire()),
  });
  const { device } = renderer;
  device.destroy();
  while (!renderer.device || renderer.device === device) await Bun.sleep(20);
  expect([(await game.capture()).maxDifference(before), game.world.log.errors]).toEqual([0, []]);
});
