import { expect, test } from "bun:test";
import { defineEvent, Input, Random } from "minamo";
import { App } from "../../engine/app/app.ts";
import { emptyGame } from "../support/scenes.ts";

test("a whole number of steps' time gives exactly that many steps", () => {
  const app = new App();
  for (let frame = 0; frame < 6000; frame++) {
    app.update(1 / 60);
    expect(app.world.time.stepsThisFrame).toBe(1);
  }
  expect([app.world.time.stepCount, app.world.time.alpha]).toEqual([6000, 1]);
});

test("the displayed time follows real time, and lies between the last two steps", () => {
  const app = new App({ fixedStep: 0.02 });
  const { time } = app.world;
  const random = new Random(3);
  app.addSystem({ name: "check", run: () => expect(time.delta).toBe(0.02) });
  let real = 0;
  for (let frame = 0; frame < 300; frame++) {
    const delta = random.range(0.001, 0.05);
    real += delta;
    app.update(delta);
    expect(time.elapsed).toBeCloseTo(real, 6);
    expect((time.stepCount - 1 + time.alpha) * 0.02).toBeCloseTo(real, 6);
    expect(time.alpha).toBeWithin(0, 1.000001);
  }
});

test("catching up is capped, and the lost time is not made up later", () => {
  const app = new App({ maxStepsPerFrame: 3 });
  app.update(10);
  app.update(1 / 60);
  expect(app.world.time.stepCount).toBe(4);
});

test("a scale of 0 pauses steps while frames go on", () => {
  const app = new App();
  app.world.time.scale = 0;
  app.update(1);
  expect([app.world.time.stepCount, app.world.time.frameCount]).toEqual([0, 1]);
});

test("impossible times are refused", () => {
  expect(() => new App().update(Number.NaN)).toThrow("0 seconds or more");
  expect(() => new App({ fixedStep: 0 })).toThrow('"fixedStep"');
  expect(() => new App({ maxStepsPerFrame: 0 })).toThrow('"maxStepsPerFrame"');
});

test("a plugin runs once", () => {
  const app = new App();
  let runs = 0;
  const plugin = () => void runs++;
  app.use(plugin);
  app.use(plugin);
  expect(runs).toBe(1);
});

test.each([1 / 240, 1 / 15])(
  "a tap reaches one step and one frame, at frames of %p s",
  async (delta) => {
    using game = await emptyGame();
    const taps = { update: 0, frame: 0 };
    for (const phase in taps) {
      const run = (world) => {
        taps[phase] += Number(world.resource(Input).wasPressed("Space"));
      };
      game.app.addSystem({ name: `count-${phase}`, phase, run });
    }
    game.app.update(delta);
    game.input.press("Space");
    game.input.release("Space");
    for (let frame = 0; frame < 12; frame++) game.app.update(delta);
    expect(taps).toEqual({ update: 1, frame: 1 });
  },
);

test("a game is not set up until the async plugins that it uses are", async () => {
  const done = [];
  const slow = async () => done.push(await Bun.sleep(5).then(() => "slow"));
  const dependent = async (app) => done.push(await app.use(slow).then(() => "dependent"));
  await new App().use((app) => {
    app.use(slow);
    app.use(dependent);
  });
  expect(done).toEqual(["slow", "dependent"]);
});

test("a pause keeps events for the simulation, but not input", async () => {
  using game = await emptyGame();
  const Resumed = defineEvent("Resumed");
  const seen = [];
  const run = (world) => seen.push(world.read(Resumed).length, game.input.wasPressed("Space"));
  game.app.addSystem({ name: "watch", run });
  game.world.time.scale = 0;
  game.world.emit(Resumed);
  game.input.press("Space");
  game.step(10);
  game.world.time.scale = 1;
  game.step();
  expect(seen).toEqual([1, false]);
});
