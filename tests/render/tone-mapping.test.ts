import { expect, test } from "bun:test";
import { Camera, Material, MeshRenderer, RenderSettings } from "minamo";
import { emptyGame, expectNear, flatCamera, quadMesh, srgb } from "../support/scenes.ts";

async function shown(settings, backgrounds) {
  using game = await emptyGame();
  const camera = flatCamera(game.world, settings);
  const pixels = [];
  for (const background of backgrounds) {
    game.world.set(camera, Camera, { background });
    pixels.push((await game.capture({ width: 1, height: 1 })).pixel(0, 0));
  }
  return pixels;
}

const HDR = [
  [0.002, 0.05, 0.2],
  [0.9, 0.4, 0.1],
  [3, 1, 0.25],
];
const reinhard = (level) => (1 + level / 9) / (1 + level);

test("every sRGB level comes back as it went in", async () => {
  const levels = Array.from({ length: 86 }, (_, step) =>
    [step * 3, step * 3 - 1, step * 3 - 2].map(Math.abs),
  );
  const colors = levels.map((pixel) => `#${new Uint8Array(pixel).toHex()}`);
  expect(await shown({}, colors)).toEqual(levels);
});

test.each([
  [
    "reinhard",
    ([r, g, b]) => [r, g, b].map((value) => value * reinhard(0.2126 * r + 0.7152 * g + 0.0722 * b)),
  ],
  ["reinhard-channel", (color) => color.map((value) => value * reinhard(value))],
])("%s follows its formula, after exposure", async (toneMapping, formula) => {
  const pixels = await shown({ toneMapping, exposure: 0.5, whitePoint: 3 }, HDR);
  expectNear(
    pixels.flat(),
    HDR.flatMap((color) => formula(color.map((value) => value / 2)).map(srgb)),
    0.6,
  );
});

test("the default curve leaves ordinary colours alone, and rolls off to white", async () => {
  const [plain, hot] = await shown({ toneMapping: "neutral" }, ["#0b60d0", [900, 90, 9]]);
  expect(plain).toEqual([0x0b, 0x60, 0xd0]);
  expectNear(hot, [255, 255, 255], 2);
});

test("the filmic curve rises, keeps middle grey near the middle, and bleaches bright colours", async () => {
  const greys = [0, 0.01, 0.05, 0.18, 0.6, 2, 8].map((level) => [level, level, level]);
  const pixels = await shown({ toneMapping: "filmic" }, [...greys, [200, 4, 4]]);
  const levels = pixels.slice(0, -1).map(([red]) => red);
  expect(levels).toEqual([...new Set(levels)].sort((a, b) => a - b));
  expectNear([...pixels[0], ...pixels[3]], [0, 0, 0, 127, 127, 127], 2);
  expect(Math.min(...pixels.at(-1))).toBeGreaterThan(230);
});

test("debug views show albedo and depth untouched by light", async () => {
  using game = await emptyGame();
  flatCamera(game.world, { near: 5, far: 25 });
  game.world.spawn(
    MeshRenderer({ mesh: quadMesh(), material: new Material({ color: "#336699" }) }),
  );
  const view = async (name) => {
    game.world.resource(RenderSettings).set({ view: name });
    return (await game.capture()).pixel(80, 45);
  };
  expect(await view("albedo")).toEqual([0x33, 0x66, 0x99]);
  expectNear(await view("depth"), [191, 191, 191], 1);
  expect(() => game.world.resource(RenderSettings).set({ view: "x" })).toThrow(
    "RenderSettings.view must be",
  );
});
