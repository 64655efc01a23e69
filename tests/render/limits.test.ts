import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { addMesh, emptyGame, expectNear, passNames, range } from "../support/scenes.ts";

const { boxMesh, Renderer, Transform } = minamo;

test("at 4K and WebGPU's default limits, a scene of many features looks as it does when small", async () => {
  using game = await emptyGame();
  const { world } = game;
  world.spawn(
    minamo.Camera(),
    minamo.lookFrom([0, 3, 24]),
    minamo.Bloom(),
    minamo.AntiAliasing(),
    minamo.AmbientOcclusion(),
    minamo.AutoExposure(),
  );
  world.spawn(minamo.DirectionalLight(), minamo.lookFrom([1, 3, 2]), minamo.Shadows());
  world.spawn(minamo.Fog());
  // The last tiles of the picture are the ones that an overflow would spoil.
  addMesh(
    world,
    boxMesh(),
    { color: "#ff8040" },
    { position: [7.6, -2.2, 16.5], scale: [3, 3, 0.1] },
  );
  for (const [index, layer] of [minamo.Skin(), minamo.Wet(), minamo.Glass()].entries())
    addMesh(
      world,
      boxMesh(),
      { surface: [layer] },
      { position: [index * 2, 0, 0] },
      minamo.Outline(),
    );
  world.spawn(minamo.Water(), Transform({ position: [-2, 0, 0] }));
  world.spawn(minamo.Mirror(), Transform({ position: [-4, 0.5, 0] }));
  world.spawn(minamo.ParticleEmitter({ burst: 100 }));
  for (const index of range(1024)) {
    const position = [(index % 32) / 2 - 8, -1.5, Math.floor(index / 32) / 1.8];
    world.spawn(minamo.PointLight({ range: 1, intensity: 0.2 }), Transform({ position }));
  }
  game.step();
  const small = await game.capture({ width: 240, height: 135 });
  const large = await game.capture({ width: 3840, height: 2160 });

  const { limits } = world.resource(Renderer).device;
  expect([limits.maxStorageBufferBindingSize, limits.maxTextureDimension2D]).toEqual([
    2 ** 27,
    8192,
  ]);
  expect(passNames(game).length).toBeGreaterThan(30);
  expect(small.pixel(239, 134)[0]).toBeGreaterThan(small.pixel(239, 134)[2] + 30);
  expectNear(large.pixel(3832, 2152), small.pixel(239, 134), 6);
}, 240_000);
