import { expect, test } from "bun:test";
import {
  DirectionalLight,
  emitParticles,
  lookFrom,
  ParticleEmitter,
  Renderer,
  Transform,
  Wind,
} from "minamo";
import {
  addMesh,
  centroid,
  emptyGame,
  expectNear,
  flatCamera,
  quadMesh,
  range,
  readLight,
} from "../support/scenes.ts";

const SIZE = { width: 128, height: 128 };
const STILL = { rate: 0, speed: [0, 0], life: [9, 9], opacity: [1], sizeVariation: 0 };
const isLit = ([red]) => red > 20;

async function gameWith(settings, ...others) {
  const game = await emptyGame();
  flatCamera(game.world, { background: "#000000" });
  const emitter = game.world.spawn(ParticleEmitter({ ...STILL, ...settings }), ...others);
  return Object.assign(game, { emitter });
}

/** All the red light, and its spread along x and y in metres. */
async function measure(game) {
  const lightAt = await readLight(game, SIZE);
  const sums = [0, 0, 0];
  for (const at of range(128 * 128)) {
    const [x, y] = [at % 128, Math.floor(at / 128)];
    const weights = [1, ((x - 63.5) / 64) ** 2, ((y - 63.5) / 64) ** 2];
    for (const [index, weight] of weights.entries()) sums[index] += lightAt(x, y)[0] * weight;
  }
  return { total: sums[0], variances: sums.slice(1).map((sum) => sum / sums[0]) };
}

/** What one soft disc of this diameter adds up to: a third of its area in pixels. */
const lightOfOne = (size) => (Math.PI * (size * 32) ** 2) / 3;

test.each([1, 30])(
  "a particle follows gravity, drag and wind exactly, over %d frames",
  async (frames) => {
    const settings = {
      burst: 1,
      speed: [2, 2],
      spread: 0,
      acceleration: [0, -3, 0],
      drag: 1.5,
      wind: 1,
    };
    using game = await gameWith(settings);
    game.world.spawn(Wind({ velocity: [1, 0] }));
    for (const _ of range(frames - 1)) {
      game.run(1 / frames);
      await game.capture({ width: 4, height: 4 });
    }
    game.run(1 / frames);
    const [x, y] = centroid(await game.capture(SIZE), isLit);
    const travel = (start, final) => final + ((start - final) * (1 - Math.exp(-1.5))) / 1.5;
    expectNear([x / 64 - 1, 1 - y / 64], [travel(0, 1), travel(2, -2)], 0.01);
  },
);

test("rate and bursts give the right count, as the ring grows too, and all die", async () => {
  using game = await gameWith({
    rate: 100,
    life: [2, 2],
    shape: "box",
    extent: [1.6, 1.6, 0],
    size: [0.15],
  });
  const count = async () => (await measure(game)).total / lightOfOne(0.15);
  game.run(0.5);
  expect(await count()).toBeWithin(49, 51);
  for (const _ of range(4)) {
    game.run(0.5);
    await game.capture(SIZE);
  }
  expect(await count()).toBeWithin(197, 203);
  emitParticles(game.world, game.emitter, 300);
  game.run(0.5);
  expect(await count()).toBeWithin(490, 505);
  game.world.set(game.emitter, ParticleEmitter, { rate: 0 });
  game.run(2.1);
  expect(await count()).toBe(0);
});

test.each([
  ["box", [1 / 12, 1 / 12]],
  ["sphere", [1 / 20, 1 / 20]],
  ["disc", [1 / 16, 0]],
])("a %s is filled evenly", async (shape, variances) => {
  using game = await gameWith({ burst: 5000, shape, size: [0.04], opacity: [0.2] });
  expectNear((await measure(game)).variances, variances, 0.004);
});

test("colour, size and opacity follow their curves", async () => {
  const curves = {
    color: [
      [1, 0, 0],
      [0, 0, 1],
    ],
    size: [0.2, 1, 0.2],
    opacity: [1, 0],
  };
  using game = await gameWith({ burst: 1, life: [4, 4], ...curves });
  game.run(1);
  expectNear((await readLight(game, SIZE))(64, 64), [0.75 * 0.75, 0, 0.25 * 0.75], 0.01);
  expect((await measure(game)).total / (0.75 * 0.75 * lightOfOne(0.6))).toBeCloseTo(1, 1);
});

test("it fades as it meets a surface, and a lit one takes its light from the scene", async () => {
  using game = await gameWith(
    { burst: 1, size: [1], softness: 0.4 },
    Transform({ position: [0, 0, 0.1] }),
  );
  addMesh(game.world, quadMesh(), { color: "#000000", unlit: true }, { position: [1, 0, 0] });
  const lightAt = await readLight(game, SIZE);
  expectNear([lightAt(63, 64)[0], lightAt(64, 64)[0]], [1, 0.25], 0.01);

  game.world.set(game.emitter, ParticleEmitter, { look: "lit" });
  expect((await readLight(game, SIZE))(63, 64)).toEqual([0, 0, 0]);
  game.world.spawn(DirectionalLight({ color: "#00ff00", intensity: Math.PI }), lookFrom([0, 0, 1]));
  expectNear((await readLight(game, SIZE))(63, 64), [0, 0.72, 0], 0.03);
});

test("100,000 particles send the GPU no more than 100 do", async () => {
  const traffic = [];
  for (const rate of [100, 100_000]) {
    using game = await gameWith({ rate, life: [1, 1], prewarm: true, shape: "box", size: [0.004] });
    await game.capture(SIZE);
    const { queue } = game.world.resource(Renderer).device;
    const { writeBuffer } = queue;
    let bytes = 0;
    queue.writeBuffer = (...args) => {
      bytes += args[4];
      writeBuffer.apply(queue, args);
    };
    game.step();
    const { total } = await measure(game);
    queue.writeBuffer = writeBuffer;
    expect(total / (rate * lightOfOne(0.004))).toBeWithin(0.85, 1.15);
    traffic.push([bytes, game.world.resource(Renderer).stats.drawCalls]);
  }
  expect(traffic[0][0]).toBeGreaterThan(0);
  expect(traffic[1]).toEqual(traffic[0]);
});

test("mistakes are explained", async () => {
  using game = await emptyGame();
  expect(() => ParticleEmitter({ size: 0.2 })).toThrow("size must be a list of 1 to 8 numbers");
  expect(() => emitParticles(game.world, game.world.spawn(), 5)).toThrow("has no ParticleEmitter");
});
