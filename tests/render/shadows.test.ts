import { describe, expect, test } from "bun:test";
import * as minamo from "minamo";
import { Box3, Ray, Vector3 } from "three";
import { GltfBuilder } from "../support/gltf-builder.ts";
import {
  addMesh,
  centroid,
  countPixels,
  emptyGame,
  expectNear,
  passNames,
  range,
  readLight,
} from "../support/scenes.ts";

const {
  Camera,
  DirectionalLight,
  lookFrom,
  planeMesh,
  PointLight,
  RenderSettings,
  Shadows,
  Transform,
} = minamo;
const SIZE = { width: 100, height: 100 };
const ground = planeMesh({ width: 500, depth: 500 });

/** Ground seen from straight above, 10 pixels to the metre. The eye is under whatever casts. */
async function yard() {
  const game = await emptyGame();
  addMesh(game.world, ground, { roughness: 1 });
  const camera = game.world.spawn(
    Camera({ projection: "orthographic", height: 10, near: 0 }),
    lookFrom([0, 0.05, 0]),
  );
  return { game, world: game.world, camera };
}

const groundAt = (at) =>
  new Vector3(((at % 100) - 49.5) / 10, 0, (Math.floor(at / 100) - 49.5) / 10);
const isDark = ([red]) => red < 20;

describe("shadows fall where rays say", () => {
  const BOXES = [
    [1, 1.4, 1],
    [-2, 0.8, -1],
    [0.5, 0.6, -2.5],
    [-1.2, 1.2, 1.8],
  ];
  const LAMP = [0.2, 2.5, -0.1];

  test.each([
    ["the sun's", () => [DirectionalLight(), lookFrom([2, 3, 1])], () => new Vector3(2, 3, 1)],
    ["a point light's", () => [PointLight({ range: 20 }), Transform({ position: LAMP })]],
    [
      "a narrow spot's",
      () => [minamo.SpotLight({ angle: 1, range: 20 }), lookFrom(LAMP, [0.5, 0, 0])],
    ],
    [
      "a wide spot's",
      () => [minamo.SpotLight({ angle: 1.5, range: 20 }), lookFrom(LAMP, [1, 0, 0])],
    ],
  ])("%s", async (_, parts, towards = (point) => new Vector3(...LAMP).sub(point)) => {
    const { game, world } = await yard();
    for (const position of BOXES) addMesh(world, minamo.boxMesh({ height: 0.5 }), {}, { position });
    const light = world.spawn(...parts());
    const unshadowed = await readLight(game, SIZE);
    world.add(light, Shadows({ distance: 30 }));
    const shadowed = await readLight(game, SIZE);

    const isBlocked = (point, margin) =>
      BOXES.some((centre) => {
        const box = new Box3().setFromCenterAndSize(new Vector3(...centre), new Vector3(1, 0.5, 1));
        return new Ray(point, towards(point).normalize()).intersectsBox(box.expandByScalar(margin));
      });
    const tally = { dark: 0, lit: 0, wrong: 0 };
    for (const at of range(10_000)) {
      const [full] = unshadowed(at % 100, at / 100);
      const blocked = isBlocked(groundAt(at), -0.1);
      if (full < 0.002 || blocked !== isBlocked(groundAt(at), 0.1)) continue;
      tally[blocked ? "dark" : "lit"]++;
      tally.wrong += Number(
        Math.abs(shadowed(at % 100, at / 100)[0] / full - (blocked ? 0 : 1)) > 0.02,
      );
    }
    expect(tally.wrong).toBe(0);
    expect(Math.min(tally.dark, tally.lit)).toBeGreaterThan(200);
    game.dispose();
  });
});

test("shadow edges are soft, and hold still as the camera moves and turns", async () => {
  const { game, world, camera } = await yard();
  world.resource(RenderSettings).set({ shadowSize: 256, shadowCascades: 2 });
  addMesh(
    world,
    minamo.torusMesh({ radius: 0.8, thickness: 0.25 }),
    {},
    { position: [1, 1.5, 0.5] },
  );
  world.spawn(DirectionalLight(), lookFrom([2, 3, 1]), Shadows({ distance: 60 }));
  const patch = async (right, down, isTurned) => {
    const turn = minamo.quat.fromEuler(-Math.PI / 2, isTurned ? Math.PI : 0, 0, "yxz");
    world.set(camera, Transform, { position: [right / 10, 0.05, down / 10], rotation: turn });
    const light = await readLight(game, SIZE);
    return range(1600).map((at) => {
      const [x, y] = [30 + (at % 40) - right, 30 + Math.floor(at / 40) - down];
      return (isTurned ? light(99 - x, 99 - y) : light(x, y))[0];
    });
  };
  const first = await patch(0, 0, false);
  const brightest = Math.max(...first);
  expect(
    first.filter((value) => value > brightest * 0.15 && value < brightest * 0.85).length,
  ).toBeGreaterThan(100);
  // A step of one pixel is no whole number of shadow texels.
  for (const step of [1, 2, 3, 7, 12])
    expectNear(await patch(step, -step, step % 2 === 1), first, 0.004);
  game.dispose();
});

test("cascades reach to the distance, with no acne or gap on the way", async () => {
  using game = await emptyGame();
  const { world } = game;
  addMesh(world, ground, { roughness: 1 });
  addMesh(
    world,
    minamo.boxMesh({ width: 40, height: 0.2, depth: 400 }),
    {},
    { position: [26.2, 3, 0] },
  );
  world.spawn(DirectionalLight(), lookFrom([2, 1, 0]), Shadows({ distance: 80 }));
  world.spawn(Camera({ fov: 1 }), lookFrom([0, 2, 0], [0, 0, -4]));
  const light = await readLight(game, { width: 40, height: 400 });
  const distanceOf = (y) =>
    2 / Math.tan(Math.atan(0.5) + Math.atan(((y + 0.5) / 200 - 1) * Math.tan(0.5)));
  const rows = range(400).filter((y) => distanceOf(y) > 0 && distanceOf(y) < 60);
  expect(rows.filter((y) => light(39, y)[0] > 0.001 || light(0, y)[0] < 0.33)).toEqual([]);
  expect(light(39, rows[0] - 4)[0]).toBeGreaterThan(0.33);
});

test("cut-outs cast their holes; NoShadow, unlit and blended things cast nothing", async () => {
  const { game, world } = await yard();
  world.spawn(DirectionalLight(), lookFrom([0, 1, 0]), Shadows());
  const square = planeMesh({ width: 2, depth: 2 });
  const colorMap = new minamo.Texture(
    { width: 2, height: 1, data: new Uint8Array([0, 0, 0, 0, 0, 0, 0, 255]) },
    { filter: "nearest" },
  );
  addMesh(world, square, { colorMap, alphaMode: "mask" }, { position: [0, 1, 0] });
  addMesh(world, square, { unlit: true }, { position: [3, 1, 0] });
  addMesh(world, square, { opacity: 0.9 }, { position: [-3, 1, 0] });
  addMesh(
    world,
    square,
    {},
    { position: [0, 1, 3] },
    minamo.Parent({ entity: world.spawn(minamo.NoShadow(), Transform()) }),
  );
  const frame = await game.capture(SIZE);
  expectNear([countPixels(frame, isDark), ...centroid(frame, isDark)], [200, 55, 50], 0.5);
  game.dispose();
});

test("a skinned body and its shadow never vanish while a clip carries it 50 m", async () => {
  const builder = new GltfBuilder();
  const joint = builder.node("root");
  const primitive = builder.quad();
  primitive.setAttribute("JOINTS_0", builder.accessor("VEC4", new Array(16).fill(0), Uint8Array));
  primitive.setAttribute(
    "WEIGHTS_0",
    builder.accessor(
      "VEC4",
      range(16).map((at) => Number(at % 4 === 0)),
    ),
  );
  builder.skin(builder.meshNode("body", primitive), [joint]);
  builder.clip("Go", [
    { node: joint, path: "translation", times: [0, 1], values: [0, 2, 0, 50, 2, 0] },
  ]);

  const { game, world, camera } = await yard();
  world.resource(minamo.Assets).provide("body.glb", new Blob([await builder.glb()]));
  world.spawn(minamo.Model({ src: "body.glb" }), minamo.Animator({ loop: false }));
  world.spawn(DirectionalLight(), lookFrom([0, 1, 1]), Shadows({ distance: 20 }));
  await game.app.ready();
  for (const step of range(5)) {
    game.run(0.2);
    minamo.setPosition(world, camera, (step + 1) * 10, 0.05, 0);
    expectNear(centroid(await game.capture(SIZE), isDark), [50, 30], 0.6);
  }
  game.dispose();
});

test("over the budget, the lights of highest priority keep their shadows, and all still shine", async () => {
  const { game, world } = await yard();
  world.resource(RenderSettings).set({ shadowBudget: 5 });
  const places = range(9).map((index) => [(index % 3) * 3 - 3, Math.floor(index / 3) * 3 - 3]);
  for (const [index, [x, z]] of places.entries()) {
    world.spawn(
      PointLight({ range: 1.4 }),
      Transform({ position: [x, 0.8, z] }),
      Shadows({ priority: index % 2 ? 0 : 1 }),
    );
    addMesh(world, planeMesh({ width: 0.3, depth: 0.3 }), {}, { position: [x, 0.4, z] });
  }
  const frame = await game.capture(SIZE);
  expect(places.map(([x, z]) => isDark(frame.pixel(50 + x * 10, 50 + z * 10)))).toEqual(
    range(9).map((index) => index % 2 === 0),
  );
  expect(places.filter(([x, z]) => isDark(frame.pixel(56 + x * 10, 50 + z * 10)))).toEqual([]);
  world.resource(RenderSettings).set({ culling: "off" });
  expect((await game.capture(SIZE)).maxDifference(frame)).toBeLessThanOrEqual(1);
  game.dispose();
});

test("a blob darkens the ground under it, less as it rises, with no shadow map", async () => {
  const { game, world, camera } = await yard();
  minamo.setPosition(world, camera, 0, 8, 0);
  world.spawn(minamo.AmbientLight({ intensity: 1, groundTint: [1, 1, 1] }));
  const blob = world.spawn(
    minamo.BlobShadow({ radius: 2, opacity: 0.8, reach: 4 }),
    Transform({ position: [1, 0, 0] }),
  );
  const samples = async () => {
    const light = await readLight(game, SIZE);
    return [light(60, 50)[0], light(81, 50)[0]];
  };
  expectNear(await samples(), [0.2, 1], 0.01);
  minamo.setPosition(world, blob, 1, 2, 0);
  expectNear(await samples(), [0.6, 1], 0.01);
  minamo.setPosition(world, blob, 1, -2, 0);
  expectNear(await samples(), [1, 1], 0.01);
  expect(passNames(game).filter((name) => name.includes("shadow"))).toEqual(["blob-shadows"]);
  game.dispose();
});

test("impossible settings are named", async () => {
  const { game, world } = await yard();
  expect(() => world.resource(RenderSettings).set({ shadowCascades: 9 })).toThrow(
    "shadowCascades must be a whole number, at least 1, at most 4",
  );
  expect(() => Shadows({ distance: 0 })).toThrow("Shadows.distance must be");
  world.spawn(minamo.CapsuleLight(), Shadows(), minamo.Name({ value: "tube" }));
  await game.capture();
  expect(world.log.warnings).toEqual([
    expect.stringMatching(/"tube" does nothing: it needs a DirectionalLight/),
  ]);
  game.dispose();
});

test.each([
  ["a far, level orthographic camera", { projection: "orthographic", height: 4 }, 0, false],
  ["a long lens", { fov: 0.02 }, 0, false],
  ["a camera with a focus", { projection: "orthographic", height: 4 }, -300, true],
])("%s sees the sun's shadows", async (_, lens, z, hasFocus) => {
  const game = await emptyGame();
  const { world } = game;
  const wall = addMesh(world, minamo.boxMesh(), {}, { position: [0, 0, z], scale: [9, 9, 0.2] });
  addMesh(world, minamo.boxMesh(), {}, { position: [0, 2, z + 2] });
  world.spawn(DirectionalLight(), Shadows(hasFocus ? { focus: wall } : {}), lookFrom([0, 1, 1]));
  world.spawn(Camera(lens), lookFrom([0, 0, z + 200], [0, 0, z]));
  const frame = await game.capture({ width: 33, height: 33 });
  expect([isDark(frame.pixel(16, 16)), isDark(frame.pixel(3, 16))]).toEqual([true, false]);
  game.dispose();
});

test("a sky under a turned parent shines the same way", async () => {
  const game = await emptyGame();
  const { world } = game;
  const parent = world.spawn(lookFrom([3, 1, 2]));
  const skies = [
    world.spawn(minamo.Sky()),
    world.spawn(minamo.Sky(), minamo.Parent({ entity: parent })),
  ];
  game.run(0.1);
  const [free, held] = skies.map((sky) =>
    new Vector3().fromArray(minamo.getWorldMatrix(world, sky), 8),
  );
  expect(free.distanceTo(held)).toBeLessThan(1e-5);
  game.dispose();
});
