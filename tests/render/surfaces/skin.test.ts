import { expect, test } from "bun:test";
import { Camera, DirectionalLight, lookFrom, PointLight, Skin, Transform } from "minamo";
import {
  addMesh,
  emptyGame,
  expectNear,
  passNames,
  quadMesh,
  range,
  readLight,
} from "../../support/scenes.ts";

const SIZE = { width: 129, height: 129 };
const FOV = 0.3;
const skinOf = (radius, more = {}) => ({
  roughness: 1,
  surface: radius ? [Skin({ radius })] : [],
  ...more,
});

/** A wall with a spot of light 6 mm across, seen from `eye`. */
async function spotOn(material, eye = [0, 0, 0.3]) {
  using game = await emptyGame();
  game.world.spawn(Camera({ fov: FOV, near: 0.01 }), lookFrom(eye));
  addMesh(game.world, quadMesh(), material);
  game.world.spawn(
    PointLight({ intensity: 0.05, range: 0.004 }),
    Transform({ position: [0, 0, 0.0025] }),
  );
  const lightAt = await readLight(game, SIZE);
  const millimetres = (2000 * Math.tan(FOV / 2) * Math.hypot(...eye)) / SIZE.height;
  return range(3).map((channel) => {
    const sums = [0, 0, 0];
    for (const cell of range(129 * 129)) {
      const [x, y] = [cell % 129, Math.floor(cell / 129)];
      const light = lightAt(x, y)[channel];
      for (const [at, weight] of [1, (x - 64) ** 2, (y - 64) ** 2].entries())
        sums[at] += light * weight;
    }
    const [across, down] = sums.slice(1).map((sum) => (sum / sums[0]) * millimetres ** 2);
    return { energy: sums[0], across, down };
  });
}

/** The standard deviations that the blur adds, in millimetres. */
const widening = (plain, skin, axis = "down") =>
  skin.map((channel, at) => Math.sqrt(channel[axis] - plain[at][axis]));

test("skin keeps its energy, and spreads red the farthest", async () => {
  const [plain, skin] = [await spotOn(skinOf(0)), await spotOn(skinOf(16))];
  expect(plain[0].energy).toBeGreaterThan(10);
  expectNear(
    skin.map(({ energy }, at) => energy / plain[at].energy),
    [1, 1, 1],
    0.02,
  );
  const [red, green, blue] = widening(plain, skin);
  expect([red > green * 1.5, green > blue * 1.2, blue > 0.5]).toEqual([true, true, true]);
  expect(red).toBeWithin(16 / 4, 16 / 3);
});

test("its size in millimetres is the same at any distance, and foreshortens", async () => {
  const redAt = async (eye, axis) =>
    widening(await spotOn(skinOf(0), eye), await spotOn(skinOf(16), eye), axis)[0];
  const near = await redAt([0, 0, 0.15]);
  for (const distance of [0.3, 0.7])
    expect((await redAt([0, 0, distance])) / near).toBeWithin(0.95, 1.05);
  expect((await redAt([0.26, 0, 0.15], "across")) / near).toBeWithin(0.45, 0.55);
});

test("highlights are untouched, and no light crosses a silhouette", async () => {
  const pictures = [];
  for (const radius of [0, 30]) {
    using game = await emptyGame();
    const { world } = game;
    world.spawn(Camera({ projection: "orthographic", height: 0.1 }), lookFrom([0, 0, 1]));
    world.spawn(
      PointLight({ intensity: 0.05, range: 0.1 }),
      Transform({ position: [-0.01, 0.025, 0.02] }),
    );
    const quarter = (x, y, z) => ({ position: [x, y, z] });
    addMesh(
      world,
      quadMesh(),
      skinOf(radius, { color: "#000000", roughness: 0.2 }),
      quarter(0, 1, 0),
    );
    addMesh(world, quadMesh(), skinOf(radius), quarter(-1, -1, 0));
    addMesh(world, quadMesh(), skinOf(radius), quarter(1, -1, -0.2));
    pictures.push(await readLight(game, SIZE));
    expect(passNames(game).includes("skin")).toBe(radius > 0);
  }
  const [plain, skin] = pictures;
  expect(plain(51, 32)[0]).toBeGreaterThan(5);
  for (const x of range(129)) expect(skin(x, 32)).toEqual(plain(x, 32));
  expect(skin(62, 70)[0]).toBeGreaterThan(0.1);
  expect(skin(66, 70)).toEqual([0, 0, 0]);
});

test("under even light it looks as it would without", async () => {
  using game = await emptyGame();
  game.world.spawn(Camera({ fov: FOV }), lookFrom([0, 0, 1]));
  game.world.spawn(DirectionalLight(), lookFrom([1, 1, 1]));
  for (const side of [0, 1]) {
    addMesh(game.world, quadMesh(), skinOf(side * 20, { color: "#dfa98c" }), {
      position: [side * 2 - 1, 0, 0],
    });
  }
  const lightAt = await readLight(game, SIZE);
  expectNear(lightAt(66, 64), lightAt(62, 64), 0.003);
});
