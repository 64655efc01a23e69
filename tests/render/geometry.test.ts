import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { OrthographicCamera, PerspectiveCamera, Vector3 } from "three";
import { emptyGame, expectNear, flatCamera, isBright, quadMesh, srgb } from "../support/scenes.ts";

const { Camera, Material, MeshRenderer, Renderer, Transform } = minamo;

const unlit = (color, opacity = 1) => new Material({ color, opacity, unlit: true });

test("entities that share a mesh and material are one call, and those out of view none", async () => {
  using game = await emptyGame();
  const { world } = game;
  flatCamera(world, { height: 30 });
  const mesh = quadMesh();
  const materials = [unlit([1, 0, 0]), unlit([0, 1, 0])];
  for (let index = 0; index < 100; index++) {
    const renderer = MeshRenderer({
      mesh,
      material: materials[index % 2],
      tint: [index / 10, 1, 1],
    });
    world.spawn(renderer, Transform({ position: [index * 3 - 12, 0, 0] }));
  }
  world.spawn(MeshRenderer({ mesh }), Transform({ position: [0, 0, 20] }));
  const frame = await game.capture({ width: 60, height: 60 });
  expect(world.resource(Renderer).stats).toMatchObject({
    drawCalls: 2,
    instances: 10,
    triangles: 20,
  });
  expectNear(frame.pixel(30, 30), [srgb(0.4), 0, 0], 1);
  expectNear(frame.pixel(36, 30), [0, 255, 0], 0);
});

test("transparents blend from back to front, and hide behind what is opaque", async () => {
  using game = await emptyGame();
  const { world } = game;
  flatCamera(world);
  const mesh = quadMesh();
  const [red, green] = [unlit([1, 0, 0], 0.5), unlit([0, 1, 0], 0.5)];
  for (const [z, material] of [
    [2, green],
    [3, red],
    [-1, green],
    [1, red],
    [0, unlit([0, 0, 1])],
  ]) {
    world.spawn(MeshRenderer({ mesh, material }), Transform({ position: [0, 0, z] }));
  }
  expectNear((await game.capture()).pixel(80, 45), [0.625, 0.25, 0.125].map(srgb), 1);
});

test.each([
  [{ fov: 0.9 }, new PerspectiveCamera((0.9 * 180) / Math.PI, 2, 0.1, 100)],
  [{ projection: "orthographic", height: 6 }, new OrthographicCamera(-6, 6, 3, -3, 0.1, 100)],
])("the camera %j projects as three.js does, whatever its scale", async (settings, twin) => {
  using game = await emptyGame();
  const { world } = game;
  const position = [1.5, 1, -0.5];
  world.spawn(Camera({ priority: -1 }));
  world.spawn(Camera(settings), minamo.lookFrom([3, 2, 5]), Transform({ scale: [2, 3, 4] }));
  const marker = MeshRenderer({
    mesh: minamo.sphereMesh({ radius: 0.15 }),
    material: unlit([1, 1, 1]),
  });
  world.spawn(marker, Transform({ position }));
  const frame = await game.capture({ width: 200, height: 100 });

  const lit = Array.from({ length: 20_000 }, (_, at) => [
    (at % 200) + 0.5,
    Math.floor(at / 200) + 0.5,
  ]).filter(([x, y]) => isBright(frame.pixel(x, y)));
  const centre = [0, 1].map(
    (axis) => lit.reduce((sum, pixel) => sum + pixel[axis], 0) / lit.length,
  );
  twin.position.set(3, 2, 5);
  twin.lookAt(0, 0, 0);
  twin.updateMatrixWorld();
  const { x, y } = new Vector3(...position).project(twin);
  expectNear(centre, [100 + x * 100, 50 - y * 50], 0.4);
});

test("changes to a material, a mesh or a place show in the next frame", async () => {
  using game = await emptyGame();
  const { world } = game;
  flatCamera(world);
  const material = unlit([1, 0, 0]);
  const entity = world.spawn(MeshRenderer({ mesh: quadMesh(), material }));
  const centre = async () => (await game.capture()).pixel(80, 45);
  expect(await centre()).toEqual([255, 0, 0]);
  const colorMap = new minamo.Texture({
    width: 1,
    height: 1,
    data: new Uint8Array([0, 255, 255, 255]),
  });
  material.set({ color: [1, 1, 0], colorMap, opacity: 0.5 });
  expectNear(await centre(), [0, srgb(0.5), 0], 1);
  minamo.setPosition(world, entity, 0, 1.5, 0);
  expect(await centre()).toEqual([0, 0, 0]);
  world.set(entity, MeshRenderer, { mesh: minamo.boxMesh({ height: 4 }) });
  expectNear(await centre(), [0, srgb(0.5), 0], 1);
});

test("lines are drawn", async () => {
  using game = await emptyGame();
  flatCamera(game.world);
  const mesh = new minamo.Mesh({ topology: "lines", positions: [-1, 0.125, 0, 1, 0.125, 0] });
  game.world.spawn(MeshRenderer({ mesh }));
  const frame = await game.capture({ width: 8, height: 8 });
  expect([2, 3, 4].map((y) => isBright(frame.pixel(4, y)))).toEqual([false, true, false]);
});

test("an impossible camera is named", async () => {
  using game = await emptyGame();
  game.world.spawn(Camera({ near: 0 }), minamo.Name({ value: "eye" }));
  await game.capture();
  expect(game.world.log.errors[0]).toMatch(/"eye": it needs 0 < near < far/);
});

test("flat shading holds 5 km from the origin", async () => {
  using game = await emptyGame();
  const { world } = game;
  const rotation = minamo.quat.fromEuler(0, 0.5, 0, "xyz");
  world.spawn(
    MeshRenderer({ mesh: quadMesh({ normals: undefined }) }),
    Transform({ position: [5000, 0, 5000], rotation }),
  );
  world.spawn(Camera({ fov: 0.05 }), Transform({ position: [5000, 0, 5002] }));
  world.resource(minamo.RenderSettings).set({ view: "normal" });
  const { data } = await game.capture();
  const expected = [127.5 + 127.5 * Math.sin(0.5), 127.5, 127.5 + 127.5 * Math.cos(0.5), 255];
  expect(data.filter((value, at) => Math.abs(value - expected[at % 4]) > 1)).toBeEmpty();
});
