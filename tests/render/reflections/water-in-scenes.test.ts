import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { WaterBodies } from "../../../engine/render/reflections/water-bodies.ts";
import { addMesh, emptyGame, expectNear, readLight } from "../../support/scenes.ts";

const { Camera, lookFrom, Shadows, Transform, Water } = minamo;
const SIZE = { width: 33, height: 33 };
const ground = minamo.planeMesh({ width: 60, depth: 60 });
const block = (world, position, scale, material = {}) =>
  addMesh(world, minamo.boxMesh(), material, { position, scale });
const water = (world, settings, position, side) =>
  world.spawn(Water(settings), Transform({ position, scale: [side, 1, side] }));

async function centreOf(build) {
  const game = await emptyGame();
  build(game.world);
  const light = (await readLight(game, SIZE))(16, 16);
  game.dispose();
  return light.slice(0, 3);
}

test("the sun's image does not light a sealed room", async () => {
  const light = await centreOf((world) => {
    world.spawn(minamo.DirectionalLight({ intensity: 3 }), Shadows(), lookFrom([0, 3, 10]));
    water(world, {}, [0, 0, 23], 40);
    for (const y of [0.2, 3]) block(world, [0, y, 1.5], [6, 0.2, 3]);
    for (const z of [0, 3]) block(world, [0, 1.6, z], [6, 3, 0.2]);
    world.spawn(Camera(), lookFrom([0, 1.6, 2.7], [0, 1.6, 0]));
  });
  expectNear(light, [0, 0, 0], 1e-3);
});

test("water that is buried under land throws no lamplight", async () => {
  const scene = (thrownLight) => (world) => {
    water(world, { thrownLight }, [0, 0, 0], 50);
    addMesh(world, ground, {}, { position: [0, 0.3, 0] });
    block(world, [0, 2, 0], [6, 4, 0.2]);
    world.spawn(
      minamo.PointLight({ intensity: 6 }),
      Shadows(),
      Transform({ position: [0, 1, 2.5] }),
    );
    world.spawn(Camera(), lookFrom([0, 1.6, 3.5], [0, 1.6, 0]));
  };
  expectNear(await centreOf(scene(1)), await centreOf(scene(0)), 1e-3);
});

test.each([
  [{}, [0, 10, 0], -1, 1],
  [{ depth: 9 }, [0, 10, 0], 0, 1],
  [{}, [500, 20, 500], -1, 0],
])("flat water %j at %j: the eye is in body %p of %p", async (settings, position, body, count) => {
  const game = await emptyGame();
  water(game.world, settings, position, 6);
  game.world.spawn(Camera(), lookFrom([0, 1.7, 0], [0, 1.7, -1]));
  await readLight(game, SIZE);
  const { submergedIn, bodies } = game.world.resource(WaterBodies);
  expect([submergedIn, bodies.length]).toEqual([body, count]);
  game.dispose();
});

test("water is seen through clear water", async () => {
  const scene = (hasUpper) => (world) => {
    const still = { rippleStrength: 0, reflectance: 0 };
    world.spawn(minamo.AmbientLight({ intensity: 1 }));
    addMesh(world, ground, { unlit: true }, { position: [0, -1, 0] });
    water(world, { ...still, color: [1, 0, 0], minOpacity: 1 }, [0, 0, 0], 9);
    if (hasUpper) water(world, { ...still, minOpacity: 0, opaqueDepth: 1e6 }, [0, 1, 0], 2);
    world.spawn(Camera(), lookFrom([0, 5, 0]));
  };
  expectNear(await centreOf(scene(true)), await centreOf(scene(false)), 0.005);
});

test("a blended thing is as hazy under water as an opaque one", async () => {
  const scene = (material) => (world) => {
    world.spawn(minamo.AmbientLight({ intensity: 1 }));
    water(world, {}, [0, 0, 0], 60);
    block(world, [0, -3, -5], [1, 1, 1], { unlit: true, color: [1, 0, 0], ...material });
    world.spawn(Camera(), lookFrom([0, -3, 0], [0, -3, -1]));
  };
  expectNear(await centreOf(scene({ alphaMode: "blend" })), await centreOf(scene({})), 0.005);
});

test("a splash passes over hidden water, and misses an island", async () => {
  const { world } = await emptyGame();
  const shown = water(world, {}, [0, 0, 0], 4);
  world.add(water(world, {}, [0, 0.5, 0], 4), minamo.Hidden());
  addMesh(world, minamo.torusMesh(), {}, { position: [20, 0, 0] }, Water());
  expect(minamo.splash(world, [0, 0.5, 0])).toBe(shown);
  expect(minamo.splash(world, [20, 0, 0])).toBe(minamo.NO_ENTITY);
  expect(() => world.spawn(Water({ splashes: [null] }))).toThrow("a list of splashes");
});

test("a mirror that is flush with the floor shows whole", async () => {
  const game = await emptyGame();
  addMesh(game.world, ground, { unlit: true, color: [0, 0, 0] });
  game.world.spawn(minamo.Mirror(), Transform({ scale: [20, 1, 20] }));
  game.world.spawn(Camera({ background: [1, 1, 1], fov: 0.3 }), lookFrom([2, 3, 4]));
  const light = await readLight(game, SIZE);
  for (let at = 0; at < 33 * 33; at++)
    expect(light(at % 33, Math.floor(at / 33))[0]).toBeGreaterThan(0.99);
  game.dispose();
});
