import { expect, test } from "bun:test";
import {
  DirectionalLight,
  Foliage,
  lookFrom,
  MeshRenderer,
  ParticleEmitter,
  Renderer,
  Shadows,
  Texture,
  Transform,
} from "minamo";
import {
  addMesh,
  emptyGame,
  expectNear,
  flatCamera,
  quadMesh,
  range,
  readLight,
} from "../support/scenes.ts";

const GREEN = [0, 255, 0];
const RED = [255, 0, 0];

function paint(width, height, texelAt) {
  const texels = range(width * height).flatMap((at) => texelAt(at % width, Math.floor(at / width)));
  return { width, height, data: new Uint8Array(texels) };
}

/** Green where `alphaAt` is at least `least`, and elsewhere a red that must never show. */
const cutOut = (width, height, alphaAt, least = 1) =>
  paint(width, height, (x, y) => {
    const alpha = Math.round(alphaAt(x, y));
    return [...(alpha >= least ? GREEN : RED), alpha];
  });

const wires = (x, y) => (x % 16 < 3 || y % 16 < 3 ? 255 : 0);
const PATTERNS = {
  fence: wires,
  "fine net": (x, y) => ((x + y) % 11 === 0 ? 255 : 0),
  "pierced sheet": (x, y) => (x % 8 < 3 && y % 8 < 3 ? 0 : 255),
  "soft leaves": (x, y) => 127.5 + 127.5 * Math.sin(x * 0.37) * Math.sin(y * 0.29),
};

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const meanColor = (pixels) => range(3).map((channel) => mean(pixels.map((rgb) => rgb[channel])));
const coverOf = ({ data }, cutoff) =>
  mean(range(data.length / 4).map((texel) => Number(data[texel * 4 + 3] / 255 >= cutoff)));

/** The linear light of every pixel of a square picture. */
async function pixelsOf(game, side) {
  const light = await readLight(game, { width: side, height: side });
  return range(side * side).map((at) => light(at % side, at / side));
}

async function gameWith(material, mesh = quadMesh()) {
  const game = await emptyGame();
  flatCamera(game.world, { background: "#000000" });
  const entity = addMesh(game.world, mesh, { unlit: true, ...material });
  return Object.assign(game, { entity, material: game.world.get(entity, MeshRenderer).material });
}

/** The side of the picture in pixels, and how many times the texture repeats across it. */
const VIEWS = [
  [100, 1],
  [64, 1],
  [28, 1],
  [16, 1],
  [32, 32],
  [32, 75],
];

test.each(Object.keys(PATTERNS))("%s: a cut-out keeps its cover and colour", async (name) => {
  for (const alphaCutoff of [0.1, 0.5, 0.9]) {
    const image = cutOut(256, name === "fence" ? 256 : 200, PATTERNS[name], alphaCutoff * 255);
    using game = await gameWith({ alphaMode: "mask", alphaCutoff });
    for (const [side, tiles] of VIEWS) {
      game.material.set({ colorMap: new Texture(image, { scale: [tiles, tiles] }) });
      const shown = (await pixelsOf(game, side)).filter(([red, green]) => red + green > 0);
      expectNear([shown.length / side ** 2], [coverOf(image, alphaCutoff)], 0.045);
      expectNear(meanColor(shown), [0, 1, 0], 0.02);
    }
  }
});

test("opacity, vertex alpha and Foliage leave a far cut-out its cover", async () => {
  const image = cutOut(256, 256, PATTERNS["soft leaves"]);
  const masked = { alphaMode: "mask", alphaCutoff: 0.3, colorMap: new Texture(image) };
  const faint = quadMesh({ colors: range(4).flatMap(() => [1, 1, 1, 0.4]) });
  for (const [material, mesh, cover] of [
    [{ ...masked, opacity: 0.4 }, quadMesh(), coverOf(image, 0.75)],
    [masked, faint, coverOf(image, 0.75)],
    [{ colorMap: new Texture(image), surface: [Foliage()] }, quadMesh(), coverOf(image, 0.5)],
  ]) {
    using game = await gameWith(material, mesh);
    const pixels = await pixelsOf(game, 24);
    expectNear([mean(pixels.map(([, green]) => Number(green > 0)))], [cover], 0.04);
  }
});

test("a card's solid foot does not show along its clear top", async () => {
  const colorMap = new Texture(cutOut(256, 256, (_, y) => (y < 128 ? 0 : 255)));
  using game = await gameWith({ alphaMode: "mask", colorMap });
  game.world.set(game.entity, Transform, { position: [0, -0.045, 0] });
  const top = (await pixelsOf(game, 20)).slice(0, 20 * 9);
  expect(top.filter(([, green]) => green > 0)).toEqual([]);
});

test("a fence too fine for the shadow map stops its share of the light", async () => {
  using game = await emptyGame();
  const { world } = game;
  flatCamera(world);
  addMesh(world, quadMesh(), { roughness: 1 });
  world.spawn(DirectionalLight(), Shadows(), lookFrom([1, 0, 1], [0, 0, 0]));
  const light = async () => meanColor(await pixelsOf(game, 32))[1];
  const open = await light();
  const image = cutOut(256, 256, wires);
  const colorMap = new Texture(image, { scale: [300, 300] });
  const beside = { position: [4, 0, 4], scale: [2, 2, 1] };
  addMesh(world, quadMesh(), { alphaMode: "mask", colorMap }, beside);
  expectNear([1 - (await light()) / open], [coverOf(image, 0.5)], 0.04);
});

test("a blended texture takes no colour from its clear texels, near or far", async () => {
  const image = cutOut(64, 64, wires);
  using game = await gameWith({ alphaMode: "blend", colorMap: new Texture(image) });
  for (const side of [150, 24, 4])
    expectNear(meanColor(await pixelsOf(game, side)), [0, coverOf(image, 0.5), 0], 0.01);
});

test("where alpha hides nothing, the same image keeps the colour of its clear texels", async () => {
  const image = cutOut(64, 64, wires);
  const map = new Texture(image);
  const cover = coverOf(image, 0.5);
  for (const material of [
    { colorMap: map },
    { colorMap: map, alphaMode: "mask", alphaCutoff: 0 },
    { unlit: false, color: [0, 0, 0], emissive: [1, 1, 1], emissiveMap: map, alphaMode: "blend" },
  ]) {
    using game = await gameWith(material);
    for (const alphaMode of ["mask", "blend"])
      addMesh(game.world, quadMesh(), { colorMap: map, alphaMode }, { position: [0, 0, -1] });
    for (const side of [64, 4])
      expectNear(meanColor(await pixelsOf(game, side)), [1 - cover, cover, 0], 0.01);
  }
});

test("animating the cutoff makes few copies of the image", async () => {
  const colorMap = new Texture(cutOut(32, 32, PATTERNS["soft leaves"]));
  using game = await gameWith({ alphaMode: "mask", colorMap });
  const liveAt = async (alphaCutoff) => {
    game.material.set({ alphaCutoff });
    await pixelsOf(game, 8);
    return game.world.resource(Renderer).stats.gpuResources;
  };
  const before = await liveAt(0.01);
  for (const step of range(20)) expect(await liveAt(0.02 + step / 20)).toBeLessThan(before + 4);
});

test("a particle's sprite takes no colour from its clear texels", async () => {
  using game = await emptyGame();
  flatCamera(game.world, { background: "#000000" });
  const sprite = new Texture(cutOut(64, 64, wires));
  game.world.spawn(ParticleEmitter({ sprite, rate: 60, speed: [0, 0], size: [1] }));
  game.run(0.2);
  const [red, green] = meanColor(await pixelsOf(game, 16));
  expect([red, green > 0.01]).toEqual([0, true]);
});

test("pickets that are a few pixels apart are drawn as lines, not as a stipple", async () => {
  const colorMap = new Texture(cutOut(256, 256, (x) => (x % 16 < 6 ? 255 : 0)));
  using game = await gameWith({ alphaMode: "mask", colorMap });
  for (const side of [40, 50]) {
    const shown = (await pixelsOf(game, side)).map(([, green]) => green > 0);
    const breaks = shown.slice(side).filter((isShown, above) => isShown !== shown[above]);
    expect(breaks.length / shown.length).toBeLessThan(0.1);
    expectNear([mean(shown.map(Number))], [6 / 16], 0.045);
  }
});
