import { expect } from "bun:test";
import * as minamo from "minamo";
import { CORPUS_MODELS, corpusPath, corpusTest } from "../support/corpus.ts";
import { countPixels, emptyGame, isBright } from "../support/scenes.ts";

async function staged(name, view) {
  const game = await emptyGame();
  const { world } = game;
  const entity = world.spawn(minamo.Model({ src: corpusPath(name) }));
  await game.app.ready();
  world.spawn(minamo.AmbientLight({ intensity: 1 }));
  world.resource(minamo.RenderSettings).set({ view });
  return { game, world, bounds: minamo.getBounds(world, entity) };
}

corpusTest.each(CORPUS_MODELS)(
  "%s fills its frame, with no warning but for the missing image",
  async (name) => {
    const { game, world, bounds } = await staged(name, "lit");
    world.spawn(...minamo.frameBounds(bounds));
    const frame = await game.capture({ width: 64, height: 64 });
    expect(countPixels(frame, isBright) / 64 ** 2).toBeWithin(0.05, 0.85);
    expect(world.log.warnings).toHaveLength(name.includes("interpolation") ? 1 : 0);
    game.dispose();
  },
);

corpusTest("NormalTangentTest's bumps match the geometry beside them", async () => {
  const { game, world, bounds } = await staged("gltf/NormalTangentTest.glb", "normal");
  const centre = minamo.vec3.midpoint(bounds.min, bounds.max);
  world.spawn(
    minamo.Camera({ projection: "orthographic", height: 2.4 }),
    minamo.Transform({ position: [centre[0], centre[1], 5] }),
  );
  const frame = await game.capture({ width: 480, height: 480 });
  const depths = new Float32Array(
    (await world.resource(minamo.Renderer).readBack(frame, minamo.GBuffer.depth))[0],
  );

  // Each real dome has its mapped twin a fixed step to the right.
  const floor = depths.filter(Boolean).reduce((least, depth) => Math.min(least, depth));
  const domes = [...depths.keys()].filter((at) => (depths[at] - floor) * 2000 > 0.04);
  const meanGap = (step) =>
    domes.reduce(
      (sum, at) =>
        sum +
        Math.hypot(
          ...[0, 1, 2].map(
            (axis) => frame.data[at * 4 + axis] - frame.data[(at + step) * 4 + axis],
          ),
        ),
      0,
    ) / domes.length;
  const best = Math.min(...Array.from({ length: 30 }, (_, step) => meanGap(45 + step)));
  expect(domes.length).toBeGreaterThan(5000);
  expect(((best / 127.5) * 180) / Math.PI).toBeLessThan(3);
  game.dispose();
});
