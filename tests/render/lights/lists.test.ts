import { describe, expect, test } from "bun:test";
import * as minamo from "minamo";
import { Matrix4, Vector3 } from "three";
import { LightBounds } from "../../../engine/render/lights/culling.ts";
import { Lights } from "../../../engine/render/lights/light-list.ts";
import { readOpaqueLists } from "../../../engine/render/lights/read-lists.ts";
import {
  depthInsideFor,
  randomLight,
  SHAPE_NAMES,
  SHAPES,
  spawnLight,
} from "../../support/light-oracle.ts";
import {
  countPixels,
  emptyGame,
  expectNear,
  flatCamera,
  isBright,
  quadMesh,
} from "../../support/scenes.ts";

const { Camera, lookFrom, Material, MeshRenderer, PointLight, Random, Renderer, RenderSettings } =
  minamo;
const { SpotLight, Transform } = minamo;

// Not a whole number of tiles, or of blocks.
const SIZE = { width: 150, height: 85 };
const [NEAR, FAR, FOV, HEIGHT] = [0.2, 60, 1.1, 14];

async function clutteredScene(seed, shapes, count, projection = "perspective") {
  const game = await emptyGame({ capacity: count + 100 });
  const { world } = game;
  const random = new Random(seed);
  world.spawn(MeshRenderer({ mesh: minamo.planeMesh({ width: 30, depth: 30 }) }));
  const meshes = [minamo.boxMesh({ height: 5 }), minamo.sphereMesh({ radius: 1.3, segments: 12 })];
  for (let index = 0; index < 16; index++) {
    const position = [random.range(-10, 10), 1, random.range(-10, 6)];
    world.spawn(MeshRenderer({ mesh: random.pick(meshes) }), Transform({ position }));
  }
  const camera = world.spawn(
    Camera({ projection, near: NEAR, far: FAR, fov: FOV, height: HEIGHT, toneMapping: "none" }),
    lookFrom([random.range(-4, 4), random.range(1.5, 5), 10], [0, 1, 0]),
  );
  const lights = new Map();
  for (let index = 0; index < count; index++) {
    const light = randomLight(random, random.pick(shapes), 12);
    lights.set(spawnLight(world, light), light);
  }
  return { game, world, camera, lights, random };
}

/** Each pixel's world position, or undefined for the sky. */
async function pixelPositions({ world, camera }) {
  const depths = new Float32Array(
    (await world.resource(Renderer).readBack(SIZE, minamo.GBuffer.depth))[0],
  );
  const worldFromView = new Matrix4().fromArray(minamo.getWorldMatrix(world, camera));
  const isFlat = world.get(camera, Camera).projection === "orthographic";
  return Array.from(depths, (depth, at) => {
    if (depth === 0) return undefined;
    const distance = isFlat
      ? FAR - depth * (FAR - NEAR)
      : (NEAR * FAR) / (NEAR + depth * (FAR - NEAR));
    const metresPerPixel = (isFlat ? HEIGHT : 2 * Math.tan(FOV / 2) * distance) / SIZE.height;
    const x = ((at % SIZE.width) + 0.5 - SIZE.width / 2) * metresPerPixel;
    const y = (SIZE.height / 2 - Math.floor(at / SIZE.width) - 0.5) * metresPerPixel;
    return new Vector3(x, y, -distance).applyMatrix4(worldFromView);
  });
}

/** Compares each 4×4 block's list with the lights that hold one of its pixels. */
async function audit(scene) {
  await scene.game.capture(SIZE);
  const positions = await pixelPositions(scene);
  const lightsAt = await readOpaqueLists(scene.world, SIZE);
  const { entities, localCount } = scene.world.resource(Lights);
  const packed = Array.from(entities.subarray(0, localCount), (entity) => scene.lights.get(entity));
  const tests = packed.map(depthInsideFor);
  const totals = { needed: 0, missing: 0, extra: 0, unsorted: 0 };
  expect(localCount).toBe(scene.lights.size);

  for (let y = 0; y < SIZE.height; y += 4) {
    for (let x = 0; x < SIZE.width; x += 4) {
      const points = [0, 1, 2, 3]
        .flatMap((row) =>
          positions.slice((y + row) * SIZE.width).slice(x, Math.min(x + 4, SIZE.width)),
        )
        .filter(Boolean);
      const listed = lightsAt(x, y);
      for (const [index, depthInside] of tests.entries()) {
        const deepest = Math.max(...points.map(depthInside));
        totals.needed += Number(deepest > 0);
        // A tenth of a millimetre is the rounding of single precision here.
        totals.missing += Number(deepest > 1e-4 && !listed.includes(index));
        totals.extra += Number(deepest <= 0 && listed.includes(index));
      }
      const runs = listed
        .map((index) => packed[index].shape)
        .filter((shape, at, all) => shape !== all[at - 1]);
      totals.unsorted += runs.length - new Set(runs).size;
    }
  }
  return totals;
}

async function expectSameAsUnculled(game, size = SIZE, modes = ["fine", "coarse"]) {
  const frames = [];
  for (const culling of [...modes, "off"]) {
    game.world.resource(RenderSettings).set({ culling });
    frames.push(await game.capture(size));
  }
  const unculled = frames.pop();
  for (const frame of frames) expect(frame.maxDifference(unculled)).toBeLessThanOrEqual(1);
  return unculled;
}

describe("lists read back from the GPU agree with a per-pixel test", () => {
  const cases = SHAPE_NAMES.map((shape, index) => [shape, [shape], index, "perspective"]);
  for (const seed of [10, 11, 12])
    cases.push([`all shapes, seed ${seed}`, SHAPE_NAMES, seed, "perspective"]);
  cases.push(["all shapes, orthographic", SHAPE_NAMES, 13, "orthographic"]);

  test.each(cases)("%s", async (_, shapes, seed, projection) => {
    const scene = await clutteredScene(seed, shapes, 200, projection);
    const { needed, missing, extra, unsorted } = await audit(scene);
    expect(needed).toBeGreaterThan(400);
    expect([missing, unsorted]).toEqual([0, 0]);
    expect(extra / needed).toBeLessThan(0.02);
    scene.game.dispose();
  });
});

describe("culling does not change the picture", () => {
  test.each(["perspective", "orthographic"])(
    "%s, with transparents against the sky",
    async (projection) => {
      const { game, world, random } = await clutteredScene(20, SHAPE_NAMES, 150, projection);
      const material = new Material({ opacity: 0.6, doubleSided: true });
      for (let index = 0; index < 6; index++) {
        const position = [random.range(-6, 6), 5, random.range(-8, 4)];
        for (const shape of SHAPE_NAMES) {
          const nearby = position.map((value) => value + random.range(0.3, 2));
          spawnLight(world, { ...randomLight(random, shape, 0), position: nearby });
        }
        world.spawn(
          MeshRenderer({ mesh: quadMesh(), material }),
          Transform({ position, scale: [3, 3, 3] }),
        );
      }
      const frame = await expectSameAsUnculled(game);
      const depths = new Float32Array(
        (await world.resource(Renderer).readBack(SIZE, minamo.GBuffer.depth))[0],
      );
      const litSky = depths.filter(
        (depth, at) => depth === 0 && isBright(frame.data.subarray(at * 4, at * 4 + 3)),
      );
      expect(litSky.length).toBeGreaterThan(200);
      game.dispose();
    },
  );

  test.each([10, 60, 120])("flying through a spot's cone at %p° of view", async (degrees) => {
    using game = await emptyGame();
    const { world } = game;
    const walls = new Material({ doubleSided: true });
    world.spawn(
      MeshRenderer({ mesh: minamo.boxMesh({ width: 8, height: 8, depth: 20 }), material: walls }),
    );
    world.spawn(
      SpotLight({ range: 30, angle: 0.5, intensity: 200 }),
      lookFrom([0, 0.5, 6], [0, -1, -10]),
    );
    const camera = world.spawn(Camera({ fov: (degrees * Math.PI) / 180, toneMapping: "none" }));
    let litFrames = 0;
    for (let step = 0; step <= 24; step++) {
      const along = step / 24;
      const position = [Math.sin(along * 9) * 2 * along, 0.5, 9 - along * 18];
      world.add(
        camera,
        lookFrom(position, [Math.sin(along * 5) * 8, -2, position[2] - Math.cos(along * 5) * 8]),
      );
      const frame = await expectSameAsUnculled(game, { width: 64, height: 48 }, ["fine"]);
      litFrames += Number(countPixels(frame, isBright) > 0);
    }
    expect(litFrames).toBeGreaterThan(5);
  });

  test("500 lights in every tile, both before and after the lists find room", async () => {
    using game = await emptyGame();
    const { world } = game;
    flatCamera(world);
    world.spawn(MeshRenderer({ mesh: quadMesh() }));
    const addLight = (z, intensity) =>
      world.spawn(PointLight({ intensity, range: 5 }), Transform({ position: [0, 0, z] }));
    const size = { width: 48, height: 48 };
    const single = addLight(1, 2);
    const expected = await game.capture(size);
    world.destroy(single);
    for (let index = 0; index < 500; index++) addLight(1, 2 / 500);
    for (let index = 0; index < 100; index++) addLight(-50, 1);
    game.step();

    const lengths = (lightsAt) =>
      new Set([0, 16, 32].flatMap((x) => [0, 16, 32].map((y) => lightsAt(x, y).length)));
    const [cramped, picture] = await Promise.all([
      readOpaqueLists(world, size),
      game.capture(size),
    ]);
    expect(lengths(cramped)).toEqual(new Set([500, 600]));
    expect(picture.maxDifference(expected)).toBeLessThanOrEqual(1);
    expect((await game.capture(size)).maxDifference(expected)).toBeLessThanOrEqual(1);
    expect(lengths(await readOpaqueLists(world, size))).toEqual(new Set([500]));
  });

  test("20,000 lights", async () => {
    using game = await emptyGame({ capacity: 21_000 });
    const { world } = game;
    const random = new Random(8);
    flatCamera(world);
    world.spawn(MeshRenderer({ mesh: quadMesh() }));
    for (let index = 0; index < 20_000; index++) {
      const position = [random.range(-2, 2), random.range(-2, 2), 0.03];
      world.spawn(PointLight({ range: 0.06, intensity: 0.02 }), Transform({ position }));
    }
    const frame = await expectSameAsUnculled(game, { width: 40, height: 40 }, ["fine"]);
    expect(countPixels(frame, isBright)).toBe(1600);
  });
});

test("lights of zero angle, range, size or scale give no light and no NaN", async () => {
  using game = await emptyGame();
  const { world } = game;
  flatCamera(world);
  world.spawn(MeshRenderer({ mesh: quadMesh() }));
  world.spawn(minamo.AmbientLight());
  world.spawn(PointLight({ intensity: 0.1 }), Transform({ position: [0.5, 0, 0] }));
  const before = await game.capture();

  const position = [0, 0, 0.5];
  for (const shape of [...SHAPE_NAMES, "DirectionalLight"]) {
    for (const scale of [
      [0, 0, 0],
      [0, 1, 1],
      [1, 0, 1],
      [1, 1, 0],
    ]) {
      spawnLight(world, { shape, position, scale, values: {} });
    }
    const zeros = { range: 0, angle: 0, size: [0, 2, 2], intensity: 0 };
    for (const name of Object.keys(zeros).filter((field) => field in SHAPES[shape].schema)) {
      spawnLight(world, { shape, position, values: { [name]: zeros[name] } });
    }
  }
  expect((await expectSameAsUnculled(game, before)).maxDifference(before)).toBe(0);
  const [light] = await world.resource(Renderer).readBack(before, minamo.SceneColor);
  expect(new Float16Array(light).every(Number.isFinite)).toBe(true);
});

describe("screen-space bounds are tight", () => {
  async function boundsOf(light) {
    using game = await emptyGame();
    game.world.spawn(Camera({ fov: Math.PI / 2, near: 0.1 }));
    spawnLight(game.world, light);
    game.step();
    const [buffer] = await game.world
      .resource(Renderer)
      .readBack({ width: 200, height: 200 }, LightBounds);
    return { pixels: new Uint16Array(buffer, 0, 4), distances: new Float32Array(buffer, 8, 2) };
  }

  test("around a sphere", async () => {
    const { pixels, distances } = await boundsOf({
      shape: "PointLight",
      position: [0, 0, -5],
      values: { range: 3 },
    });
    expectNear(pixels, [25, 25, 175, 175], 1);
    expectNear(distances, [2, 8], 0.01);
  });

  test("around a thin spot that starts behind the camera", async () => {
    const { pixels, distances } = await boundsOf({
      shape: "SpotLight",
      position: [5, 0, 10],
      values: { range: 30, angle: Math.atan(0.01) },
    });
    // It enters the view at x = z, 4.85 m ahead, and is 0.3 m in radius at its end, 20 m ahead.
    expectNear(pixels, [123.5, 97, 199, 103], 1);
    expectNear(distances, [4.85, 20], 0.05);
  });

  test("around a box that holds the camera", async () => {
    const { pixels, distances } = await boundsOf({
      shape: "BoxLight",
      position: [0, 0, 0],
      values: { size: [9, 9, 4] },
    });
    expectNear(pixels, [0, 0, 199, 199], 0);
    expectNear(distances, [0.1, 2], 0.01);
  });
});
