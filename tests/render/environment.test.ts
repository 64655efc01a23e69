import { describe, expect, test } from "bun:test";
import * as minamo from "minamo";
import { Vector3 } from "three";
import { decodeRadiance } from "../../engine/assets/radiance.ts";
import { encodePng } from "../../engine/platform/headless/images.ts";
import { corpusPath, corpusTest } from "../support/corpus.ts";
import { hdrPixel, writeRadiance } from "../support/radiance-writer.ts";
import {
  addMesh,
  emptyGame,
  expectNear,
  passNames,
  quadMesh,
  range,
  readLight,
} from "../support/scenes.ts";

const { Assets, Camera, Environment, Fog, lookFrom, Sky, Transform } = minamo;
const ONE_PIXEL = { width: 1, height: 1 };
const AXES = [
  [1, 0, 0],
  [-1, 0, 0],
  [0, 1, 0],
  [0, -1, 0],
  [0, 0, 1],
  [0, 0, -1],
];

function panoramaDirection(x, y, { width, height }) {
  const [azimuth, polar] = [
    ((x + 0.5) / width - 0.5) * 2 * Math.PI,
    ((y + 0.5) / height) * Math.PI,
  ];
  return new Vector3(
    Math.cos(azimuth) * Math.sin(polar),
    Math.cos(polar),
    Math.sin(azimuth) * Math.sin(polar),
  );
}

/** The mean of a panorama's pixels, each weighted by its solid angle and by `weightOf(direction)`. */
function weightedMean(image, weightOf) {
  const sum = [0, 0, 0, 0];
  for (const at of image.data.keys()) {
    const direction = panoramaDirection(at % image.width, Math.floor(at / image.width), image);
    const weight = weightOf(direction) * Math.hypot(direction.x, direction.z);
    for (const [part, value] of [...hdrPixel(image, at), 1].entries()) sum[part] += value * weight;
  }
  return sum.slice(0, 3).map((value) => value / sum[3]);
}

/** Its colour tells the direction, and it has one broad bright patch. */
const compass = writeRadiance(128, 64, (x, y) => {
  const direction = panoramaDirection(x, y, { width: 128, height: 64 });
  return [...direction].map((value) => 1 + value * 0.9 + (direction.x + direction.y > 1.3 ? 6 : 0));
});

async function surrounded(bytes, settings = {}) {
  const game = await emptyGame();
  game.world.resource(Assets).provide("sky.hdr", new Blob([bytes]));
  const environment = game.world.spawn(Environment({ src: "sky.hdr", ...settings }));
  return { game, world: game.world, environment, camera: game.world.spawn(Camera({ fov: 0.001 })) };
}

/** The light from a surface that faces the camera along `normal`. */
async function faceOn({ game, world, camera }, normal, material) {
  world.add(camera, lookFrom(normal));
  const card = addMesh(world, quadMesh(), material, {
    rotation: world.get(camera, Transform).rotation,
  });
  const light = (await readLight(game, ONE_PIXEL))(0, 0);
  world.destroy(card);
  return light;
}

async function lookAlong({ game, world, camera }, direction) {
  world.add(camera, lookFrom([0, 0, 0], direction));
  return (await readLight(game, ONE_PIXEL))(0, 0);
}

const ratios = (actual, expected) => actual.map((value, part) => value / expected[part]);

describe("image-based light", () => {
  async function checkDiffuse(bytes) {
    const scene = await surrounded(bytes);
    const image = decodeRadiance(bytes);
    for (const normal of AXES) {
      // Taking a black surface from a white one leaves the diffuse part, less the 2% that gloss takes.
      const [white, black] = [
        await faceOn(scene, normal, { roughness: 1 }),
        await faceOn(scene, normal, { roughness: 1, color: "#000" }),
      ];
      const expected = weightedMean(image, (direction) =>
        Math.max(0, direction.dot(new Vector3(...normal))),
      );
      expectNear(
        ratios(
          white.map((value, part) => value - black[part]),
          expected,
        ),
        [0.98, 0.98, 0.98],
        0.04,
      );
    }
    scene.game.dispose();
  }

  test("diffuse light is the cosine-weighted mean of the picture", () => checkDiffuse(compass));
  corpusTest("so it is for a real picture with a sun", async () =>
    checkDiffuse(await Bun.file(corpusPath("hdr/spiaggia_di_mondello_1k.hdr")).bytes()),
  );

  test.each([0.16, 0.36, 0.64])(
    "metal of roughness %p shows the picture blurred by GGX",
    async (roughness) => {
      const scene = await surrounded(compass);
      const normal = new Vector3(1, 0.3, 0.1).normalize();
      const ggx = (direction) => {
        const alignment = direction.clone().add(normal).normalize().dot(normal);
        return (
          Math.max(0, direction.dot(normal)) / (alignment ** 2 * (roughness ** 4 - 1) + 1) ** 2
        );
      };
      const lit = await faceOn(scene, [...normal], { metallic: 1, roughness });
      scene.world.destroy(scene.environment);
      scene.world.spawn(minamo.AmbientLight({ intensity: 1, groundTint: [1, 1, 1] }));
      const albedo = await faceOn(scene, [...normal], { metallic: 1, roughness });
      expectNear(
        ratios(ratios(lit, albedo), weightedMean(decodeRadiance(compass), ggx)),
        [1, 1, 1],
        0.08,
      );
      scene.game.dispose();
    },
  );

  test("the background is the picture, turned and scaled, or else the camera's", async () => {
    const scene = await surrounded(compass, { intensity: 2 });
    expectNear(await lookAlong(scene, [0, 0, -1]), [2, 2, 0.2], 0.04);
    scene.world.set(scene.environment, Environment, { rotation: Math.PI / 2 });
    expectNear(await lookAlong(scene, [0, 0, -1]), [3.8, 2, 2], 0.04);
    expectNear(await faceOn(scene, [0, 0, -1], { metallic: 1, roughness: 0 }), [3.8, 2, 2], 0.08);
    scene.world.set(scene.environment, Environment, { visible: false });
    expect(await lookAlong(scene, [0, 0, -1])).toEqual([0, 0, 0]);
    scene.game.dispose();
  });

  test("a cube map is six files, and one of another size is named", async () => {
    using game = await emptyGame();
    const { world } = game;
    const square = (side, color) =>
      new Blob([
        encodePng({
          width: side,
          height: side,
          data: new Uint8Array(range(side * side).flatMap(() => [...color, 255])),
        }),
      ]);
    const colors = range(6).map((face) => [1, 2, 4].map((bit) => ((face + 1) & bit ? 1 : 0)));
    for (const [index, face] of ["px", "nx", "py", "ny", "pz", "nz"].entries()) {
      world.resource(Assets).provide(
        `good/${face}.png`,
        square(
          4,
          colors[index].map((value) => value * 255),
        ),
      );
      world.resource(Assets).provide(`bad/${face}.png`, square(face === "ny" ? 2 : 4, [0, 0, 0]));
    }
    const environment = world.spawn(Environment({ src: "good/{face}.png" }));
    const scene = { game, world, camera: world.spawn(Camera({ fov: 0.001 })) };
    for (const [index, [x, y, z]] of AXES.entries())
      expectNear(await lookAlong(scene, [-x, y, z]), colors[index], 0);

    world.set(environment, Environment, { src: "bad/{face}.png" });
    await expect(game.app.ready()).rejects.toThrow(
      "bad/ny.png in a cube map: it is 2×2, but every face must be 4×4",
    );
    expectNear(await lookAlong(scene, [0, 1, 0]), colors[2], 0);
    world.destroy(environment);
    for (const _ of range(2)) await game.capture();
    expect([
      passNames(game).includes("bake-environment"),
      world.resource(Assets).has("bad/px.png"),
    ]).toEqual([false, false]);
  });
});

test("the sky is blue by day, red at sunset and dark at night, and its light follows the sun and moon", async () => {
  using game = await emptyGame();
  const { world } = game;
  const sky = world.spawn(Sky({ clouds: 0, peakElevation: 1 }));
  const scene = { game, world, camera: world.spawn(Camera({ fov: 0.001 })) };
  const at = async (hour, direction) => {
    world.set(sky, Sky, { hour });
    const light = await lookAlong(scene, direction);
    return {
      light,
      towards: [...minamo.getWorldMatrix(world, sky).subarray(8, 11)],
      ...world.get(sky, minamo.DirectionalLight),
    };
  };
  const peak = [0, Math.sin(1), Math.cos(1)];

  const noon = await at(12, [0, 1, -1]);
  expect(noon.light[2]).toBeGreaterThan(noon.light[0] * 2);
  expectNear(noon.towards, peak, 1e-5);
  const sunset = await at(17.8, [-1, 0.03, 0.1]);
  expect(sunset.light[0]).toBeGreaterThan(sunset.light[2] * 2);
  expect([sunset.towards[0] < -0.99, sunset.color[0] > sunset.color[2] * 4]).toEqual([true, true]);
  const midnight = await at(0, [0, 1, -1]);
  expect(midnight.light[2]).toBeWithin(0.001, noon.light[2] / 10);
  expectNear([...midnight.towards, midnight.intensity], [...peak, 0.3], 1e-5);
  expect((await at(0, peak)).light[1]).toBeGreaterThan(0.5);
  expect((await at(18, [0, 1, 0])).intensity).toBeLessThan(1e-3);
});

describe("fog", () => {
  test.each([
    [{ density: 0.05 }, [0, 1, 0], [0, 1, -20]],
    [{ density: 0.05, start: 8 }, [0, 1, 0], [0, 1, -20]],
    [{ density: 0.2, falloff: 0.4, height: 1 }, [0, 9, 0], [3, -1, -12]],
    [{ density: 0.2, falloff: 0.4, start: 2 }, [0, 0, 0], [3, 14, -6]],
  ])(
    "%j matches a march along the ray, on opaque and blended things",
    async (settings, eye, end) => {
      const { density, start = 0, falloff = 0, height = 0 } = settings;
      const length = minamo.vec3.distance(eye, end);
      let depth = 0;
      for (let along = start + 0.0005; along < length; along += 0.001) {
        depth +=
          0.001 *
          density *
          Math.exp(-falloff * (eye[1] + ((end[1] - eye[1]) * along) / length - height));
      }
      for (const alphaMode of ["opaque", "blend"]) {
        using game = await emptyGame();
        game.world.spawn(Fog({ ...settings, color: [0, 0, 1] }));
        const camera = game.world.spawn(Camera({ fov: 0.001 }), lookFrom(eye, end));
        const { rotation } = game.world.get(camera, Transform);
        addMesh(
          game.world,
          quadMesh(),
          { unlit: true, color: [1, 0, 0], alphaMode },
          { position: end, rotation },
        );
        expectNear(
          (await readLight(game, ONE_PIXEL))(0, 0),
          [Math.exp(-depth), 0, 1 - Math.exp(-depth)],
          0.002,
        );
      }
    },
  );

  test("it hides the horizon but not the zenith, and fades to black below", async () => {
    using game = await emptyGame();
    game.world.spawn(Fog({ density: 0.01, color: [0, 0, 1], darkDepth: 10 }));
    const scene = {
      game,
      world: game.world,
      camera: game.world.spawn(Camera({ fov: 0.001, background: [1, 0, 0] })),
    };
    expectNear(await lookAlong(scene, [1, 0.001, 0]), [0, 0, 1], 0.001);
    expect((await lookAlong(scene, [0, 1, 0]))[0]).toBeGreaterThan(0.8);
    expectNear(await lookAlong(scene, [1, -1, 0]), [0, 0, 0], 0.001);
  });
});

test("ambient occlusion dims a corner, and spares open ground and direct light", async () => {
  using game = await emptyGame();
  const { world } = game;
  addMesh(world, minamo.planeMesh({ width: 20, depth: 20 }), { roughness: 1 });
  addMesh(
    world,
    minamo.boxMesh({ width: 20, height: 6 }),
    { roughness: 1 },
    { position: [0, 0, -0.5] },
  );
  const ambient = world.spawn(minamo.AmbientLight({ intensity: 1, groundTint: [1, 1, 1] }));
  world.spawn(Camera(), lookFrom([0, 3, 3]), minamo.AmbientOcclusion());
  const size = { width: 120, height: 120 };
  const light = await readLight(game, size);
  expect(light(60, 60)[0]).toBeLessThan(0.7);
  expectNear([light(60, 110)[0], light(60, 10)[0]], [1, 1], 0.01);

  world.destroy(ambient);
  world.spawn(minamo.DirectionalLight(), lookFrom([0, 1, 1]));
  const occluded = await game.capture(size);
  world.resource(minamo.RenderSettings).set({ ambientOcclusion: false });
  expect((await game.capture(size)).maxDifference(occluded)).toBe(0);
  expect(passNames(game)).not.toContain("ambient-occlusion");
});
