import { expect, test } from "bun:test";
import {
  Animator,
  Assets,
  Bump,
  bool,
  Camera,
  DirectionalLight,
  Displacement,
  defineSurface,
  Fog,
  Foliage,
  f32,
  Glass,
  i32,
  loadScene,
  lookFrom,
  Material,
  MeshRenderer,
  Mirror,
  Model,
  NoiseBump,
  Parallax,
  ParticleEmitter,
  PointLight,
  planeMesh,
  Renderer,
  rgb,
  Shadows,
  Skin,
  Sky,
  serializeScene,
  sphereMesh,
  Transform,
  Triplanar,
  text,
  texture,
  Water,
  Wet,
  Wind,
} from "minamo";
import { paint } from "../../../examples/scenery/paint.ts";
import {
  addMesh,
  centroid,
  emptyGame,
  expectNear,
  flatCamera,
  passNames,
  quadMesh,
  range,
  readLight,
} from "../../support/scenes.ts";

const SIZE = { width: 160, height: 90 };

const Paint = defineSurface(
  "Paint",
  { color: rgb(), steps: i32(-1), isHalved: bool(), mask: texture("data"), lift: f32() },
  {
    file: "paint.wgsl",
    source: `
      struct Coat { surface: vec3f }
      // It may use a name that the engine has.
      fn reflectance(color: vec3f) -> Coat { return Coat(color * f32(-parameters.steps)); }
      fn vertex(base: MeshVertex) -> MeshVertex {
        var moved = base;
        moved.offset.y += parameters.lift;
        return moved;
      }
      fn surface(base: Surface, point: MeshPoint) -> Surface {
        var surface = base;
        surface.albedo *= reflectance(parameters.color).surface * maskAt(point).r;
#if isHalved
        surface.albedo *= 0.5;
#endif
        return surface;
      }`,
    reach: ({ lift }) => Math.abs(lift),
  },
);

async function stageWith(material, height) {
  using game = await emptyGame();
  const { world } = game;
  world.spawn(Camera(), lookFrom([0, 2.5, 6], [0, 1, 0]));
  world.spawn(DirectionalLight(), Shadows({ distance: 12 }), lookFrom([1, 3, 1]));
  world.spawn(PointLight({ intensity: 9 }), Transform({ position: [2, 1, 2] }));
  addMesh(world, planeMesh({ width: 20, depth: 20 }), {});
  addMesh(world, quadMesh(), {}, { position: [1, 1.2, -2], scale: [1, 1, 1] });
  const upright = { position: [-2, 1.5, -2], rotation: [Math.SQRT1_2, 0, 0, Math.SQRT1_2] };
  addMesh(world, planeMesh({ width: 4, depth: 3 }), {}, upright, Mirror());
  addMesh(world, sphereMesh(), material, { position: [-1, height, 0] });
  return await game.capture(SIZE);
}

test("a custom surface is lit, casts shadows and reflects as the plain one that it imitates", async () => {
  const mask = paint(() => 0.8, {}, 1);
  const surface = [
    Paint({ color: [1, 0.5, 0], mask, lift: 51 }),
    Paint({ isHalved: true, steps: -2 }),
  ];
  const [custom, plain] = [
    await stageWith({ surface }, -50),
    await stageWith({ color: [0.8, 0.4, 0] }, 1),
  ];
  const differing = range(160 * 90).filter(
    (at) => Math.abs(custom.data[at * 4] - plain.data[at * 4]) > 3,
  );
  expect(differing.length).toBeLessThan(5);
  expect(custom.maxDifference(await stageWith({}, -50))).toBeGreaterThan(100);
});

test("a `light` function takes over the lighting", async () => {
  const source =
    "fn light(lit: Surface, point: MeshPoint) -> vec3f { return step(vec3f(0.1), reflectedLight(lit, point.pixel)); }";
  const Toon = defineSurface("Toon", {}, { file: "toon.wgsl", source });
  using game = await emptyGame();
  flatCamera(game.world);
  game.world.spawn(DirectionalLight(), lookFrom([1, 0, 0]));
  addMesh(game.world, sphereMesh(), { surface: [Toon()] });
  const lightAt = await readLight(game, SIZE);
  expect([lightAt(70, 45), lightAt(95, 45)]).toEqual([
    [0, 0, 0],
    [1, 1, 1],
  ]);
});

test.each([
  [
    "\n\nfn surface(base: Surface, point: MeshPoint) -> Surface {\n  return missing(base);\n}",
    /mine.wgsl:4: .*'missing'/,
  ],
  ["\r\nfn surface(base: Surface) -> Surface { return base; }", /mine.wgsl:2: .*'surface'/],
  ["fn height(at: vec3f) -> f32 {\n return parameters.dept; }", /mine.wgsl:2: .*dept/],
])("a shader error points at the user's file and line: %#", async (source, message) => {
  using game = await emptyGame();
  flatCamera(game.world);
  const Mine = defineSurface("Mine", { depth: f32() }, { file: "mine.wgsl", source });
  addMesh(game.world, quadMesh(), { surface: [Bump(), Mine()] });
  await expect(game.capture()).rejects.toThrow(message);
});

test("a wrong parameter or texture kind names the material", () => {
  const normalMap = paint(() => 0.5, { kind: "normal" }, 1);
  const make = (options) => () => new Material({ name: "rock", ...options });
  expect(make({ surface: [Bump({ dept: 1 })] })).toThrow(/"rock".*Bump has no field "dept"/);
  expect(make({ surface: [Skin({ radius: "8" })] })).toThrow(/"rock".*Skin.radius must be/);
  expect(make({ surface: [Bump({ heightMap: normalMap })] })).toThrow(
    /"rock".*heightMap.*"height"/,
  );
  expect(make({ surface: [Bump({ heightMap: "rock.png" })] })).toThrow(
    /"rock".*heightMap.*Texture/,
  );
  expect(make({ colorMap: normalMap })).toThrow(/"rock".*colorMap.*"color"/);
  expect(make({ surface: [Wet] })).toThrow(/"rock".*list of layers/);
  expect(make({ surface: [Triplanar(), Triplanar(), Parallax()] })).toThrow(/"rock".*11 textures/);
  expect(() => defineSurface("Odd", { name: text() }, { file: "a", source: "" })).toThrow(
    '"name" must be',
  );
  expect(() => defineSurface("Odd", {}, { file: "a.wgsl", source: "" })).toThrow(
    "a.wgsl has none of",
  );
});

test("a scene file holds layers, and keeps those that the game does not have", async () => {
  using game = await emptyGame();
  const heightMap = paint((u) => u, {}, 2);
  addMesh(game.world, quadMesh(), {
    surface: [Bump({ heightMap, depth: 0.3 }), Paint({ lift: 2 })],
  });
  const written = serializeScene(game.world).replace("Paint", "Varnish");
  using next = await emptyGame();
  next.world.resource(Assets).provide("a.json", new Blob([written]));
  flatCamera(game.world);
  await loadScene(next.world, "a.json");
  expect(serializeScene(next.world)).toBe(written);
  expect(next.world.log.warnings).toEqual([expect.stringContaining("surface[1].Varnish")]);
  const { material } = next.world.get(next.world.query(MeshRenderer)[0], MeshRenderer);
  expect(material.values.surface[0].parameters.depth).toBe(0.3);
  flatCamera(next.world);
  await next.capture();
});

test("every layer works on a skinned model among every feature, and costs no pass once it is gone", async () => {
  using game = await emptyGame();
  const { world } = game;
  world.spawn(Camera(), lookFrom([0, 1.2, 3], [0, 0.5, 0]));
  world.spawn(Sky(), Shadows({ distance: 8 }), Fog());
  world.spawn(PointLight(), Shadows(), Transform({ position: [1, 2, 1] }));
  addMesh(world, planeMesh({ width: 9, depth: 9 }), {}, {}, Water());
  world.spawn(Model({ src: "keeper.glb" }), Animator({ clip: "Run" }));
  const before = await game.capture({ width: 96, height: 54 });
  const passes = passNames(game);
  const heightMap = paint((u, v) => u * v, {}, 8);
  const stacks = [
    [Triplanar({ heightMap, followsMesh: true }), Wet()],
    [Parallax({ heightMap }), Displacement({ heightMap, depth: 0.01 }), Skin()],
    [NoiseBump(), Glass({ dispersion: 1 })],
    [Foliage()],
  ];
  const materials = world
    .query(MeshRenderer)
    .slice(1)
    .map((part) => world.get(part, MeshRenderer).material);
  for (const [index, surface] of stacks.entries()) materials[index].set({ surface });
  const smoke = world.spawn(ParticleEmitter({ look: "lit", prewarm: true }));
  await readLight(game, { width: 96, height: 54 });
  expect(
    passNames(game).filter((name) => /\/(skin|wet-reflections|particles)$/.test(name)),
  ).toHaveLength(3);

  for (const material of materials) material.set({ surface: [] });
  world.destroy(smoke);
  expect((await game.capture({ width: 96, height: 54 })).maxDifference(before)).toBe(0);
  expect(passNames(game)).toEqual(passes);
});

test("a leaf is cut out, and shines from behind by its translucency, in its own shadow map", async () => {
  using game = await emptyGame();
  const { world } = game;
  flatCamera(world, { background: "#0000ff" });
  const sun = world.spawn(
    DirectionalLight({ intensity: Math.PI }),
    Shadows({ distance: 15 }),
    lookFrom([3, 0, -4]),
  );
  const colorMap = paint((u) => [0, 1, 0, Number(u < 0.5)], {}, 64);
  const surface = [Foliage({ translucency: 0.5, sway: 0, flutter: 0 })];
  addMesh(world, quadMesh(), { colorMap, surface }, { rotation: [0, 1, 0, 0] });
  const lightAt = await readLight(game, SIZE);
  expectNear([...lightAt(100, 45), ...lightAt(60, 45)], [0, 0.5 * 0.8, 0, 0, 0, 1], 0.02);
  world.remove(sun, Shadows);
  expectNear((await readLight(game, SIZE))(100, 45), [0, 0.4, 0], 0.02);
});

test("foliage leans with the wind from a fixed root, and a thousand plants are one draw", async () => {
  using game = await emptyGame();
  const { world } = game;
  flatCamera(world, { background: "#000000" });
  const material = new Material({
    unlit: true,
    surface: [Foliage({ height: 2, sway: 0.8, flutter: 0 })],
  });
  const mesh = quadMesh({ positions: [-0.1, 2, 0, 0.1, 2, 0, -0.1, 0, 0, 0.1, 0, 0] });
  for (const _ of range(1000))
    world.spawn(MeshRenderer({ mesh, material }), Transform({ position: [0, -1, 0] }));
  const leanIn = async (velocity) => {
    const wind = world.spawn(Wind({ velocity }));
    game.run(0.7);
    const frame = await game.capture(SIZE);
    world.destroy(wind);
    expect(frame.pixel(80, 89)[0]).toBe(255);
    return centroid(frame, ([red]) => red > 100)[0] - 80;
  };
  const leans = [
    await leanIn([0, 0]),
    await leanIn([8, 0]),
    await leanIn([8, 0]),
    await leanIn([-8, 0]),
  ];
  expect(leans.map((lean) => Math.sign(Math.round(lean)) + 0)).toEqual([0, 1, 1, -1]);
  expect(Math.abs(leans[1] - leans[2])).toBeGreaterThan(0.5);
  expect(world.resource(Renderer).stats.drawCalls).toBe(1);
});
