import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { Views } from "../../engine/render/view.ts";
import {
  addMesh,
  countPixels,
  emptyGame,
  expectNear,
  flatCamera,
  passNames,
  quadMesh,
  range,
  readLight,
  srgb,
} from "../support/scenes.ts";

const { Camera, RenderSettings } = minamo;
const unlit = (color) => ({ unlit: true, color });

test("bloom spreads its share of the light above the threshold, and leaves the rest alone", async () => {
  using game = await emptyGame();
  const camera = flatCamera(game.world);
  game.world.add(camera, minamo.Bloom({ intensity: 0.5, threshold: 1 }));
  const spot = addMesh(game.world, quadMesh(), unlit([21, 21, 21]), { scale: [1 / 16, 1 / 16, 1] });
  const size = { width: 256, height: 256 };
  const light = await readLight(game, size);
  const total = range(256 * 256).reduce((sum, at) => sum + light(at % 256, at / 256)[0], 0);
  expect(total / (16 * 16) - 21).toBeWithin(9.8, 10.2);
  const outward = [138, 145, 155, 170].map((x) => light(x, 128)[0]);
  expect(outward).toEqual(outward.toSorted((a, b) => b - a));
  expect(outward[3]).toBeGreaterThan(0);
  expect(light(138, 128)[0]).toBeCloseTo(light(128, 117)[0], 2);

  game.world.get(spot, minamo.MeshRenderer).material.set({ color: [0.45, 0.45, 0.45] });
  expect((await readLight(game, size))(138, 128)).toEqual([0, 0, 0]);
});

test("automatic exposure brings any scene to its target, at its pace and within its limits", async () => {
  using game = await emptyGame();
  const { world } = game;
  const camera = flatCamera(world, { background: [2, 2, 2] });
  world.add(camera, minamo.AutoExposure({ target: 0.2, adaptation: 1, max: 10 }));
  const shown = async () => (await game.capture()).pixel(5, 5);
  expectNear(await shown(), [srgb(0.2)], 1);
  world.set(camera, Camera, { background: [0.5, 0.5, 0.5] });
  game.run(1);
  expectNear(await shown(), [srgb(0.2 * 0.25 ** Math.exp(-1))], 1);
  world.set(camera, Camera, { background: [0.004, 0.004, 0.004] });
  game.run(20);
  expectNear(await shown(), [srgb(0.04)], 1);
  expect(() => world.set(camera, minamo.AutoExposure, { min: 11 })).toThrow(
    "must not be above its max",
  );
});

test("anti-aliasing and a render scale of 2 both bring an edge nearer its true coverage", async () => {
  using game = await emptyGame();
  const { world } = game;
  const camera = flatCamera(world);
  const slope = 0.13;
  addMesh(
    world,
    new minamo.Mesh({ positions: [-9, -9 * slope, 0, 0, -20, 0, 9, 9 * slope, 0] }),
    unlit([1, 1, 1]),
  );
  const error = async (decode) => {
    const frame = await game.capture({ width: 64, height: 64 });
    const gaps = range(48).flatMap((column) =>
      range(64).map((y) => {
        const covered = Math.min(Math.max(y + 1 - 32 + (column + 8.5 - 32) * slope, 0), 1);
        return Math.abs(decode(frame.pixel(column + 8, y)[0] / 255) - covered);
      }),
    );
    return gaps.reduce((sum, gap) => sum + gap);
  };
  const jagged = await error((value) => value);
  world.add(camera, minamo.AntiAliasing());
  expect(await error((value) => value)).toBeLessThan(jagged * 0.5);
  world.remove(camera, minamo.AntiAliasing);
  world.resource(RenderSettings).set({ renderScale: 2 });
  expect(await error((value) => value ** 2.2)).toBeLessThan(jagged * 0.55);
});

test("presets set the costs, and a render scale changes the work but not the picture's size", async () => {
  using game = await emptyGame();
  const settings = game.world.resource(RenderSettings);
  flatCamera(game.world, { height: 4 });
  addMesh(game.world, quadMesh(), unlit([1, 1, 1]));
  settings.set({ quality: "low", shadowBudget: 3 });
  expect(settings.values).toMatchObject({ renderScale: 0.75, shadowCascades: 2, shadowBudget: 3 });
  const frame = await game.capture({ width: 160, height: 80 });
  expect(game.world.resource(Views).camera).toMatchObject({ width: 120, height: 60 });
  expect(countPixels(frame, ([red]) => red > 128)).toBe(40 * 40);
  settings.set({ quality: "high" });
  await game.capture();
  expect([settings.values.shadowBudget, passNames(game).includes("resample")]).toEqual([8, false]);
  expect(() => settings.set({ renderScale: 0 })).toThrow(
    "RenderSettings.renderScale must be a number, at least 0.25",
  );
  expect(() => settings.set({ quality: "ultra" })).toThrow('one of "high", "medium", "low"');
});

test("an outline is a band of its width and colour round a subtree, seen through walls", async () => {
  using game = await emptyGame();
  const { world } = game;
  flatCamera(world, { height: 8 });
  const entity = world.spawn(minamo.Outline({ color: "#ff8000", width: 4 }), minamo.Transform());
  addMesh(world, quadMesh(), unlit([0, 0, 1]), {}, minamo.Parent({ entity }));
  addMesh(world, quadMesh(), unlit([0, 1, 0]), { position: [1.5, 0, 1] });
  const frame = await game.capture({ width: 80, height: 80 });
  const [orange, green] = [
    [255, 128, 0],
    [0, 255, 0],
  ];
  const row = [25, 26, 29, 30, 49, 50, 53, 54].map((x) => frame.pixel(x, 40));
  expect(row).toEqual([[0, 0, 0], orange, orange, [0, 0, 255], green, orange, orange, green]);
  expect([frame.pixel(28, 28), frame.pixel(26, 26)]).toEqual([orange, [0, 0, 0]]);
});

test("a selection ring lies on the ground, sloping or not, at its radius", async () => {
  using game = await emptyGame();
  const { world } = game;
  world.spawn(
    Camera({ projection: "orthographic", height: 4, toneMapping: "none" }),
    minamo.lookFrom([0, 5, 0]),
  );
  addMesh(
    world,
    minamo.planeMesh({ width: 9, depth: 9 }),
    {},
    { rotation: minamo.quat.fromEuler(0, 0, 0.3, "xyz") },
  );
  world.spawn(minamo.SelectionRing({ color: [0, 1, 0], radius: 1.5, width: 0.25, reach: 1000 }));
  const light = await readLight(game, { width: 80, height: 80 });
  const lit = range(6400).map((at) => ({
    cover: light(at % 80, at / 80)[1],
    radius: Math.hypot((at % 80) - 39.5, Math.floor(at / 80) - 39.5) / 20,
  }));
  expect(lit.reduce((sum, { cover }) => sum + cover, 0) / 400).toBeCloseTo(
    Math.PI * (1.5 ** 2 - 1.25 ** 2),
    1,
  );
  expect(lit.filter(({ cover, radius }) => cover > 0 && (radius < 1.2 || radius > 1.55))).toEqual(
    [],
  );
});
