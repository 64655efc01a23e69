import { describe, expect, test } from "bun:test";
import * as minamo from "minamo";
import { OrthographicCamera, PerspectiveCamera, Plane, Quaternion, Vector3 } from "three";
import { Views } from "../../../engine/render/view.ts";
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

const { Camera, lookFrom, MeshRenderer, Mirror, Parent, RenderSettings, Transform, Water } = minamo;
const SIZE = { width: 200, height: 150 };
const TILT = new Quaternion(0.15, 0.2, -0.1, 1).normalize();
const viewCount = (game) => passNames(game).filter((name) => name.endsWith("/g-buffer")).length;

describe("a mirror shows what a mirrored scene does", () => {
  /** Everything stands in the mirror's own space, above it; `side` −1 turns it all upside down. */
  async function picture(side, { rotation, projection, hasShadows }) {
    using game = await emptyGame();
    const { world } = game;
    const stand = world.spawn(Transform({ position: [0.3, -0.2, 0.1], rotation }));
    const group = world.spawn(Parent({ entity: stand }), Transform({ scale: [1, side, 1] }));
    const inGroup = Parent({ entity: group });
    const random = new minamo.Random(3);

    addMesh(
      world,
      minamo.boxMesh({ width: 7, height: 4, depth: 0.2 }),
      {},
      { position: [0, 2.1, -2] },
      inGroup,
    );
    addMesh(
      world,
      minamo.torusMesh(),
      { metallic: 1, color: "#fc6" },
      { position: [1.5, 1, -1] },
      inGroup,
    );
    addMesh(
      world,
      minamo.sphereMesh(),
      { opacity: 0.5, color: "#4af" },
      { position: [-1.4, 1, -0.5] },
      inGroup,
    );
    world.spawn(
      minamo.Model({ src: "keeper.glb" }),
      minamo.Animator({ clip: "Run", time: 0.2 }),
      Transform({ position: [0, 0.2, -1] }),
      inGroup,
    );
    for (const shape of [...SHAPE_NAMES, ...SHAPE_NAMES]) {
      const position = [random.range(-3, 3), random.range(0.5, 3), random.range(-1, 0)];
      world.add(spawnLight(world, { ...randomLight(random, shape, 0), position }), inGroup);
    }
    const shadows = hasShadows ? [minamo.Shadows({ distance: 20 })] : [];
    world.spawn(
      minamo.DirectionalLight({ intensity: 1.5 }),
      lookFrom([2, 1, 4]),
      inGroup,
      ...shadows,
    );
    world.spawn(
      minamo.SpotLight({ intensity: 6 }),
      lookFrom([-2, 2, 2], [0, 1, -2]),
      inGroup,
      ...shadows,
    );
    world.spawn(minamo.AmbientLight({ groundTint: [1, 1, 1], intensity: 0.1 }));
    if (side === 1)
      world.spawn(
        Mirror(),
        Transform({ scale: [40, 1, 40] }),
        Parent({ entity: stand }),
        minamo.NoShadow(),
      );

    const settings = { projection, height: 3, fov: 0.6, background: "#234", toneMapping: "none" };
    world.spawn(Camera(settings), lookFrom([0.3, 4, 5], [0, 0, 1.2]), Parent({ entity: stand }));
    return { frame: await game.capture(SIZE), views: viewCount(game) };
  }

  test.each([
    ["level", { projection: "perspective" }],
    ["tilted", { projection: "perspective", rotation: TILT.toArray() }],
    ["orthographic", { projection: "orthographic", rotation: TILT.toArray() }],
    ["with shadows", { projection: "perspective", hasShadows: true }],
  ])("%s", async (_, options) => {
    const [mirror, twin] = [await picture(1, options), await picture(-1, options)];
    expect([mirror.views, twin.views]).toEqual([1, 0]);
    // The top of the picture also holds the real things, in front of their reflections.
    const gaps = range(SIZE.width * 90).map((at) => {
      const [x, y] = [at % SIZE.width, 60 + Math.floor(at / SIZE.width)];
      return Math.max(
        ...mirror.frame
          .pixel(x, y)
          .map((value, part) => Math.abs(value - twin.frame.pixel(x, y)[part])),
      );
    });
    expect(countPixels(twin.frame, ([red]) => red > 100)).toBeGreaterThan(10_000);
    // Pixels exactly on an edge may fall either way, and shadow texels lie differently.
    expect(gaps.filter((gap) => gap > 1).length / gaps.length).toBeLessThan(
      options.hasShadows ? 0.05 : 0.002,
    );
    expect(gaps.reduce((sum, gap) => sum + gap) / gaps.length).toBeLessThan(
      options.hasShadows ? 0.5 : 0.1,
    );
  });
});

describe.each([new Quaternion(), TILT])("a marker over a mirror turned by %j", (turn) => {
  test.each([
    [{ fov: 1 }, new PerspectiveCamera(180 / Math.PI, 4 / 3)],
    [{ projection: "orthographic", height: 6 }, new OrthographicCamera(-4, 4, 3, -3)],
  ])("appears where its image projects, for the camera %j", async (settings, twin) => {
    for (const resolution of [1, 0.5]) {
      using game = await emptyGame();
      const { world } = game;
      world.spawn(
        Mirror({ resolution, tint: [0, 0.4, 0] }),
        Transform({ rotation: turn.toArray(), scale: [5, 1, -5] }),
      );
      addMesh(
        world,
        minamo.sphereMesh({ radius: 0.15 }),
        { unlit: true, color: [0, 1, 0] },
        { position: [0, 1, 0] },
      );
      world.spawn(Camera({ ...settings, toneMapping: "none" }), lookFrom([1, 4, 4], [0.8, 0, 0]));
      const frame = await game.capture(SIZE);

      twin.position.set(1, 4, 4);
      twin.lookAt(0.8, 0, 0);
      twin.updateMatrixWorld();
      const plane = new Plane(new Vector3(0, 1, 0).applyQuaternion(turn), 0);
      const image = plane
        .projectPoint(new Vector3(0, 1, 0), new Vector3())
        .multiplyScalar(2)
        .sub({ x: 0, y: 1, z: 0 });
      const { x, y } = image.project(twin);
      expectNear(
        centroid(frame, ([, green]) => green > 120 && green < 200),
        [100 + x * 100, 75 - y * 75],
        0.6,
      );
    }
  });
});

test("what is under the plane adds nothing to the reflection, even if it reaches above", async () => {
  using game = await emptyGame();
  const { world } = game;
  world.spawn(Mirror(), Transform({ scale: [30, 1, 30] }));
  addMesh(world, minamo.boxMesh(), { unlit: true, color: [1, 0, 0] }, { position: [0, -0.6, 0] });
  const corners = [-1, -2, 2, 1, -2, 2, 0, -0.01, 2, 50, 1, 0, 51, 1, 0, 50, 2, 0];
  addMesh(world, new minamo.Mesh({ positions: corners }), {
    unlit: true,
    doubleSided: true,
    color: [1, 0, 0],
    opacity: 0.5,
  });
  world.spawn(Camera({ background: [0, 0, 1], toneMapping: "none" }), lookFrom([0, 3, 5]));
  expect(countPixels(await game.capture(SIZE), ([red]) => red > 0)).toBe(0);
});

test("a half-resolution reflector beside glass runs ten frames with no error", async () => {
  using game = await emptyGame();
  const { world } = game;
  world.spawn(Mirror({ resolution: 0.5 }), Transform({ scale: [3, 1, 3] }));
  world.spawn(Water(), Transform({ position: [3, -0.2, 0], scale: [3, 1, 3] }));
  addMesh(
    world,
    minamo.sphereMesh(),
    { opacity: 0.3, doubleSided: true },
    { position: [1.5, 0.2, 0] },
  );
  world.spawn(minamo.PointLight(), Transform({ position: [1, 2, 0] }));
  const camera = world.spawn(Camera(), minamo.OrbitCamera({ distance: 6, pitch: 0.5 }));
  const counts = [];
  for (const frame of range(10)) {
    world.set(camera, minamo.OrbitCamera, { yaw: frame * 0.05 });
    game.step();
    await game.capture({ width: 101, height: 67 });
    counts.push(world.resource(minamo.Renderer).stats.gpuResources);
  }
  expect([viewCount(game), world.log.errors]).toEqual([2, []]);
  // The rectangles change with every frame, but the textures do not.
  expect(Math.max(...counts) - counts[0]).toBeLessThanOrEqual(2);
});

describe("collection", () => {
  async function overhead() {
    const game = await emptyGame();
    game.world.spawn(Camera({ background: [0, 0, 1], toneMapping: "none" }), lookFrom([0, 10, 0]));
    return game;
  }

  test("ten coplanar pools cost one view, and those off screen, hidden or seen from behind none", async () => {
    using game = await overhead();
    const { world } = game;
    await game.capture();
    const before = passNames(game);
    expect(before).toEqual([
      "upload-scene",
      "upload-lights",
      "g-buffer",
      "unculled-lists",
      "deferred-lighting",
      "tone-map",
    ]);

    world.spawn(Water(), Transform({ position: [100, 0, 0] }));
    world.spawn(Water(), minamo.Hidden());
    await game.capture();
    expect(passNames(game)).toEqual(before);
    world.spawn(Mirror(), Transform({ position: [0, 1, 0], scale: [1, -1, 1] }));
    await game.capture();
    expect(viewCount(game)).toBe(0);

    for (const index of range(10)) {
      const rotation = minamo.quat.fromEuler(0, index, 0, "xyz");
      world.spawn(Water(), Transform({ position: [index * 1.5 - 7, 0.0001 * index, 0], rotation }));
    }
    await game.capture();
    expect(viewCount(game)).toBe(1);
  });

  test("a view covers its reflector's rectangle at its resolution, with lists of its own", async () => {
    using game = await overhead();
    game.world.spawn(
      Mirror({ resolution: 0.5 }),
      Transform({ position: [3, 0, 1], scale: [4, 1, 2] }),
    );
    game.world.spawn(minamo.PointLight());
    await game.capture({ width: 400, height: 300 });
    const pixelsPerMetre = 150 / (20 * Math.tan(Math.PI / 6));
    const [{ width, height }] = game.world.resource(Views).others;
    expectNear([width, height], [4 * pixelsPerMetre + 3, 2 * pixelsPerMetre + 3], 1.1);
    expect(passNames(game)).toContain("reflection-0/fine-pruning");
  });

  test("the budget goes to the largest planes, and the rest show the surroundings", async () => {
    using game = await overhead();
    const { world } = game;
    addMesh(
      world,
      minamo.planeMesh({ width: 200, depth: 200 }),
      { unlit: true, doubleSided: true, color: [0, 1, 0] },
      { position: [0, 20, 0] },
    );
    for (const [x, size] of [
      [-4, 1],
      [0, 3],
      [4, 2],
    ]) {
      world.spawn(Mirror(), Transform({ position: [x, size * 0.1, 0], scale: [size, 1, size] }));
    }
    world.resource(RenderSettings).set({ reflectionBudget: 2 });
    const frame = await game.capture();
    expect([49, 80, 111].map((x) => frame.pixel(x, 45))).toEqual([
      [0, 0, 255],
      [0, 255, 0],
      [0, 255, 0],
    ]);
  });

  test("a mirror that stands in its own space, or has no resolution, is named", async () => {
    using game = await overhead();
    game.world.spawn(
      Mirror(),
      MeshRenderer({ mesh: minamo.boxMesh({ depth: 0.1 }) }),
      minamo.Name({ value: "glass" }),
    );
    await game.capture();
    expect(game.world.log.warnings).toEqual([
      expect.stringMatching(/"glass" does not lie in its y = 0/),
    ]);
    expect(() => Mirror({ resolution: 0 })).toThrow(
      "Mirror.resolution must be a number, at least 0.05",
    );
  });
});

test("the sky and fog in a level mirror are those overhead", async () => {
  const size = { width: 32, height: 32 };
  async function look(y, hasMirror) {
    using game = await emptyGame();
    game.world.spawn(minamo.Sky({ clouds: 0.5 }));
    game.world.spawn(minamo.Fog({ density: 0.05, falloff: 0.3 }));
    if (hasMirror) game.world.spawn(Mirror(), Transform({ scale: [100, 1, 100] }));
    game.world.spawn(Camera({ fov: 0.5, near: 1e-4 }), lookFrom([0, 0.003, 0], [1, y + 0.003, 0]));
    return await readLight(game, size);
  }
  const [down, up] = [await look(-0.6, true), await look(0.6, false)];
  for (const y of [2, 11, 20, 29]) expectNear(down(y, y), up(y, 31 - y), 0.01);
});
