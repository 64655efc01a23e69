import { describe, expect, test } from "bun:test";
import * as minamo from "minamo";
import { WaterBodies } from "../../../engine/render/reflections/water-bodies.ts";
import { randomLight, SHAPE_NAMES, spawnLight } from "../../support/light-oracle.ts";
import {
  addMesh,
  centroid,
  countPixels,
  emptyGame,
  expectNear,
  passNames,
  range,
  readLight,
} from "../../support/scenes.ts";

const { AmbientLight, Camera, lookFrom, MeshRenderer, planeMesh, Transform, Water } = minamo;
const ONE_PIXEL = { width: 1, height: 1 };
const SMALL = { width: 33, height: 33 };
const SKY = [0.9, 0.6, 0.3];
const COLOR = [0.05, 0.3, 0.4];
const wide = planeMesh({ width: 400, depth: 400 });
const unlit = (color) => ({ unlit: true, color });

async function pond(settings, mesh = wide, material = {}) {
  const game = await emptyGame();
  const water = addMesh(game.world, mesh, material, {}, Water({ color: COLOR, ...settings }));
  game.world.spawn(AmbientLight({ intensity: 1, groundTint: [1, 1, 1] }));
  return { game, world: game.world, water };
}

const lookAtAngle = (degrees) =>
  lookFrom([0, 5 * Math.cos((degrees * Math.PI) / 180), 5 * Math.sin((degrees * Math.PI) / 180)]);

describe("colour and alpha follow the formulas", () => {
  const cases = [0, 35, 60, 80].flatMap((degrees) =>
    [0.1, 0.5, 1.5, 4].map((depth) => [degrees, depth]),
  );

  test.each(cases)("%p° from the vertical, %p m deep", async (degrees, depth) => {
    const { game, world } = await pond({
      rippleStrength: 0,
      reflectance: 0.04,
      minOpacity: 0.2,
      opaqueDepth: 2.5,
    });
    world.spawn(Camera({ background: SKY, fov: 0.01 }), lookAtAngle(degrees));
    const bed = addMesh(world, wide, unlit([0, 0, 0]), { position: [0, -depth, 0] });
    const overBlack = (await readLight(game, SMALL))(16, 16);
    world.get(bed, MeshRenderer).material.set({ color: [1, 1, 1] });
    const overWhite = (await readLight(game, SMALL))(16, 16);

    const cosine = Math.cos((degrees * Math.PI) / 180);
    const R = 0.04 + 0.96 * (1 - cosine) ** 5;
    const d = 0.2 + 0.8 * Math.sqrt(Math.min(depth / cosine / 2.5, 1));
    expectNear(
      overBlack,
      SKY.map((sky, part) => R * sky + (1 - R) * d * COLOR[part]),
      0.002,
    );
    expectNear([1 - (overWhite[0] - overBlack[0])], [R + (1 - R) * d], 0.002);
    game.dispose();
  });
});

test.each([
  ["a box", minamo.boxMesh({ width: 9, height: 2, depth: 9 }), 1],
  ["a ball", minamo.sphereMesh({ radius: 1.5, segments: 64 }), 1.5],
  [
    "a sunken sheet",
    new minamo.Mesh({
      ...wide,
      positions: wide.positions.map((value, at) => (at % 3 === 1 ? -0.5 : value)),
    }),
    0.5,
  ],
])("%s is flattened, and its own shape is the bed", async (_, mesh, depth) => {
  const { game, world } = await pond(
    { rippleStrength: 0, color: [0, 0, 0] },
    mesh,
    unlit([1, 1, 1]),
  );
  world.spawn(Camera({ fov: 0.01 }), lookFrom([0.01, 5, 0.01], [0.01, 0, 0.01]));
  const expected = 0.98 * (1 - 0.15 - 0.85 * Math.sqrt(depth / 2));
  expectNear((await readLight(game, ONE_PIXEL))(0, 0), [expected], 0.003);
  game.dispose();
});

test("the water fades in from the shore with no step", async () => {
  const { game, world } = await pond({
    rippleStrength: 0,
    shoreDepth: 0.2,
    minOpacity: 1,
    color: [0, 0, 0],
  });
  addMesh(world, wide, unlit([1, 1, 1]), {
    rotation: minamo.quat.fromEuler(0, 0, -Math.atan(0.25), "xyz"),
  });
  world.spawn(Camera({ projection: "orthographic", height: 0.05 }), lookFrom([0, 5, 0]));
  const light = await readLight(game, { width: 40, height: 1 });
  const row = range(40).map((x) => light(x, 0)[0]);
  expect([row[0], row[19], row[39]]).toEqual([1, 1, 0]);
  expect(Math.max(...row.slice(1).map((value, x) => Math.abs(value - row[x])))).toBeLessThan(0.1);
  game.dispose();
});

test("refraction bends the bed, and does not smear what stands in front", async () => {
  const { game, world, water } = await pond({
    rippleStrength: 0.3,
    refraction: 4,
    reflectance: 0,
    opaqueDepth: 50,
    color: [0, 0, 0],
  });
  addMesh(world, planeMesh({ width: 3, depth: 3 }), unlit([0, 1, 0]), { position: [0, -1.5, 0] });
  addMesh(world, planeMesh(), unlit([1, 0, 0]), { position: [0, 1, 0] });
  world.spawn(Camera({ projection: "orthographic", height: 4 }), lookFrom([0, 5, 0]));
  const size = { width: 80, height: 80 };
  const bent = await game.capture(size);
  expect(countPixels(bent, ([red]) => red > 0)).toBe(20 * 20);
  world.set(water, Water, { refraction: 0 });
  expect((await game.capture(size)).maxDifference(bent)).toBeGreaterThan(150);
  game.dispose();
});

test("a transparent thing is under the water where it is under it, and over it elsewhere", async () => {
  const { game, world } = await pond({
    rippleStrength: 0,
    minOpacity: 1,
    color: [0, 0, 1],
    reflectance: 0,
  });
  const rotation = minamo.quat.fromEuler(0, 0, 0.5, "xyz");
  addMesh(
    world,
    planeMesh({ width: 4, depth: 4 }),
    { ...unlit([1, 0, 0]), opacity: 0.5 },
    { rotation },
  );
  world.spawn(Camera({ projection: "orthographic", height: 2 }), lookFrom([0, 5, 0]));
  const light = await readLight(game, { width: 2, height: 2 });
  expectNear([...light(0, 0), ...light(1, 0)], [0, 0, 1, 0.5, 0, 0.5], 0.002);
  game.dispose();
});

test("a lamp glints where its image is", async () => {
  const { game, world } = await pond({ rippleStrength: 0, color: [0, 0, 0] });
  world.spawn(minamo.PointLight({ range: 20 }), Transform({ position: [2, 3, 0] }));
  world.spawn(Camera({ fov: Math.PI / 2 }), lookFrom([0, 5, 0]));
  // The image is 8 m below the eye and 2 m to its right.
  expectNear(
    centroid(await game.capture({ width: 80, height: 80 }), ([red]) => red > 120),
    [50, 40],
    0.5,
  );
  game.dispose();
});

describe("ripples", () => {
  /** Each generator's centre, wavenumber and slope, as the shaders get them. */
  async function generators(game) {
    await game.capture(ONE_PIXEL);
    const { floats } = game.world.resource(WaterBodies);
    return range(8).map((index) => [...floats.subarray(36 + index * 8, 40 + index * 8)]);
  }

  test("eight generators sit on the shore, and change without a jump", async () => {
    const { game, world } = await pond({}, minamo.cylinderMesh({ radius: 5, segments: 64 }));
    world.spawn(Camera(), lookFrom([0, 9, 0]));
    let last = await generators(game);
    let moves = 0;
    for (const _ of range(200)) {
      game.run(0.1);
      const now = await generators(game);
      for (const [index, [x, z, wavenumber, slope]] of now.entries()) {
        expect(Math.hypot(x, z)).toBeWithin(4.8, 5.2);
        if (wavenumber === last[index][2]) continue;
        moves++;
        expect(Math.max(slope, last[index][3])).toBeLessThan(0.002);
      }
      last = now;
    }
    expect(moves).toBeWithin(8, 20);
    game.dispose();
  });

  test("a splash is a ring that spreads from its point and dies away", async () => {
    const { game, world, water } = await pond({
      rippleStrength: 0,
      reflectance: 1,
      roughness: 0.6,
    });
    world.spawn(minamo.DirectionalLight(), lookFrom([2, 3, 0]));
    world.spawn(Camera({ projection: "orthographic", height: 8 }), lookFrom([0, 5, 0]));
    const size = { width: 200, height: 200 };
    const [still] = (await readLight(game, size))(0, 0);
    const ringRadius = async () => {
      const light = await readLight(game, size);
      const pixels = range(40_000).map((at) => [at % 200, Math.floor(at / 200)]);
      const stirred = pixels.filter(([x, y]) => Math.abs(light(x, y)[0] - still) > 0.01);
      return (
        stirred.reduce((sum, [x, y]) => sum + Math.hypot(x - 124.5, y - 99.5) / 25, 0) /
        (stirred.length || 1)
      );
    };
    expect([minamo.splash(world, [1, 9, 0]), minamo.splash(world, [1, 0.2, 0])]).toEqual([
      minamo.NO_ENTITY,
      water,
    ]);
    for (const expected of [0.85, 1.7]) {
      game.run(1);
      expect(await ringRadius()).toBeWithin(expected * 0.9, expected * 1.15);
    }
    game.run(2.1);
    expect(await ringRadius()).toBe(0);
    expect(() => minamo.splash(world, [0, 0])).toThrow("A splash needs [x, y, z]");
    game.dispose();
  });
});

describe("light from the water", () => {
  const spread = (values) => (Math.max(...values) - Math.min(...values)) / Math.max(...values);
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

  test("caustics pattern the bed, keep its mean brightness, and stop at the water's edge", async () => {
    using game = await emptyGame();
    const { world } = game;
    const clear = {
      minOpacity: 0,
      opaqueDepth: 1e6,
      reflectance: 0,
      refraction: 0,
      roughness: 0,
      caustics: 0,
    };
    const water = world.spawn(
      Water(clear),
      Transform({ position: [-10, 0, 0], scale: [20, 1, 20] }),
    );
    addMesh(world, wide, { roughness: 1 }, { position: [0, -1, 0] });
    world.spawn(minamo.DirectionalLight(), lookFrom([3, 2, 0]));
    world.spawn(Camera({ projection: "orthographic", height: 12 }), lookFrom([0, 5, 0]));
    const halves = async () => {
      const light = await readLight(game, { width: 240, height: 240 });
      return [0, 140].map((left) =>
        range(24_000).map((at) => light(left + (at % 100), at / 100)[0]),
      );
    };
    const [plain] = await halves();
    world.set(water, Water, { caustics: 1 });
    const [wet, dry] = await halves();
    expect([spread(plain) < 0.02, spread(wet) > 0.7, spread(dry)]).toEqual([true, true, 0]);
    expect(mean(wet) / mean(plain)).toBeWithin(0.85, 1.2);
  });

  test.each([
    ["sun", () => [minamo.DirectionalLight(), lookFrom([1, 1, 0])]],
    [
      "lamp",
      () => [minamo.PointLight({ intensity: 50, range: 30 }), Transform({ position: [2, 3, 0] })],
    ],
  ])("the %s is thrown on to an overhang that it cannot reach itself", async (name, light) => {
    using game = await emptyGame();
    const { world } = game;
    const water = addMesh(world, wide, {}, {}, Water({ rippleStrength: 0, thrownLight: 0.5 }));
    addMesh(world, planeMesh(), { roughness: 1 }, { position: [0, 1, 0], scale: [9, -1, 9] });
    world.spawn(...light());
    world.spawn(Camera({ fov: 0.01 }), lookFrom([0, 0.5, 0], [0, 1, 0]));
    const brightness = async () => (await readLight(game, ONE_PIXEL))(0, 0)[0];

    // The light's mirror image, times the share thrown, faded for being 1 m of 4 above the water.
    const lux = name === "sun" ? 2.5 * Math.SQRT1_2 : (50 / 20) * (4 / Math.sqrt(20));
    expect(await brightness()).toBeCloseTo((lux * 0.5 * 0.84375) / Math.PI, 2);
    world.set(water, Water, { thrownLight: 0 });
    expect(await brightness()).toBe(0);
  });
});

test("from below, the sky shows only within the critical angle, through tinted water", async () => {
  const { game, world } = await pond({ rippleStrength: 0, opaqueDepth: 20 });
  world.spawn(Camera({ background: [1, 0, 0], fov: 2.2 }), lookFrom([0, -1, 0], [0, 0, 0]));
  const light = await readLight(game, { width: 201, height: 201 });
  const redAt = (degrees) =>
    light(100.5 + (100.5 * Math.tan((degrees * Math.PI) / 180)) / Math.tan(1.1), 100)[0];
  expect([redAt(0) > 0.7, redAt(45) > 0.5, redAt(50) < 0.1]).toEqual([true, true, true]);
  expect(light(100, 100)[2]).toBeGreaterThan(0.1);
  expect(passNames(game).filter((name) => /underwater|reflection/.test(name))).toEqual([
    "underwater",
  ]);
  game.dispose();
});

test("culling changes neither the water's glints, nor its reflection, nor its thrown light", async () => {
  const { game, world } = await pond({ thrownLight: 0.6, roughness: 0.3 });
  const random = new minamo.Random(9);
  world.set(world.query(AmbientLight)[0], AmbientLight, { intensity: 0.02 });
  addMesh(world, minamo.boxMesh({ width: 20, height: 6 }), {}, { position: [0, 0, -5] });
  addMesh(world, wide, {}, { position: [0, -0.7, 0] });
  for (const _ of range(80)) spawnLight(world, randomLight(random, random.pick(SHAPE_NAMES), 7));
  world.spawn(Camera(), lookFrom([0, 2, 8]));
  const fine = await game.capture();
  expect(passNames(game)).toContain("water-fine-pruning");
  world.resource(minamo.RenderSettings).set({ culling: "off" });
  expect((await game.capture()).maxDifference(fine)).toBeLessThanOrEqual(1);
  game.dispose();
});
