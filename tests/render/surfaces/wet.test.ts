import { expect, test } from "bun:test";
import { boxMesh, Camera, lookFrom, Mirror, planeMesh, RenderSettings, Wet } from "minamo";
import {
  addMesh,
  countPixels,
  emptyGame,
  expectNear,
  passNames,
  range,
  readLight,
} from "../../support/scenes.ts";

const SIZE = { width: 320, height: 180 };
const WET = { color: "#000000", roughness: 0, surface: [Wet({ shimmer: 0 })] };
const LENSES = {
  perspective: { fov: 0.8 },
  orthographic: { projection: "orthographic", height: 6 },
};

async function street(floor, { lens = "perspective", thickness = 0.5 } = {}) {
  const game = await emptyGame();
  const { world } = game;
  world.spawn(
    Camera({ ...LENSES[lens], background: "#000000" }),
    lookFrom([1, 1.5, 7], [0, 0.2, 0]),
  );
  const mirror = floor === "mirror" ? [Mirror({ resolution: 1 })] : [];
  addMesh(world, planeMesh({ width: 40, depth: 40 }), floor === "mirror" ? {} : WET, {}, ...mirror);
  const sign = { position: [-0.5, 1.1, 0], scale: [1.2, 0.9, thickness] };
  addMesh(world, boxMesh(), { unlit: true, color: [8, 0, 0] }, sign);
  return game;
}

/** The box around the red below the sign, and how many separate runs of rows that has. */
async function reflectionIn(game) {
  const lightAt = await readLight(game, SIZE);
  const cells = range(320 * 90).map((at) => [at % 320, 90 + Math.floor(at / 320)]);
  const red = cells.filter(([x, y]) => lightAt(x, y)[0] > 0.2);
  const [columns, rows] = [0, 1].map((axis) => red.map((cell) => cell[axis]));
  const lit = new Set(rows);
  return {
    box: [columns, rows].flatMap((values) => [Math.min(...values), Math.max(...values)]),
    runs: [...lit].filter((row) => !lit.has(row - 1)).length,
    area: red.length,
  };
}

test.each([
  ["perspective", 0.5],
  ["perspective", 0.02],
  ["orthographic", 0.02],
])(
  "a wet floor's reflection lands where a mirror's does, once: %s, %d m thick",
  async (lens, thickness) => {
    using mirrored = await street("mirror", { lens, thickness });
    using wet = await street("wet", { lens, thickness });
    const [wanted, found] = [await reflectionIn(mirrored), await reflectionIn(wet)];
    // No picture holds the sign's underside, which a mirror shows above its front.
    const unseen = thickness > 0.1 ? [0, 1, 3] : range(4);
    expectNear(
      unseen.map((at) => found.box[at]),
      unseen.map((at) => wanted.box[at]),
      2,
    );
    expect(found.runs).toBe(1);
    expect(found.area / wanted.area).toBeWithin(thickness > 0.1 ? 0.75 : 0.9, 1.1);
  },
);

test("it fades out as what it mirrors leaves the screen", async () => {
  using game = await street("wet");
  addMesh(
    game.world,
    boxMesh(),
    { unlit: true, color: [0, 8, 0] },
    { position: [2, 10, -12], scale: [3, 20, 1] },
  );
  const lightAt = await readLight(game, SIZE);
  const column = range(320).find((x) => lightAt(x, 5)[1] > 4) + 8;
  const levels = range(100).map((row) => lightAt(column, 80 + row)[1]);
  expect([levels[0] > 1, levels.at(-1)]).toEqual([true, 0]);
  const lastLit = levels.findLast((level) => level > 0);
  expect(lastLit).toBeLessThan(0.15);
});

test("the calibration views show hits and failures, and low quality drops the march", async () => {
  using game = await street("wet");
  const { area } = await reflectionIn(game);
  const settings = game.world.resource(RenderSettings);
  settings.set({ view: "wet-failures" });
  const frame = await game.capture(SIZE);
  const count = (color) => countPixels(frame, (pixel) => `${pixel}` === color);
  expect(count("0,255,0") / area).toBeWithin(0.95, 1.2);
  expect(count("0,0,255")).toBeGreaterThan(10_000);
  settings.set({ view: "wet-steps" });
  expect((await game.capture(SIZE)).maxDifference(frame)).toBeGreaterThan(100);
  settings.set({ view: "lit", quality: "low" });
  await game.capture(SIZE);
  expect(passNames(game)).not.toContain("wet-reflections");
});
