import { expect, test } from "bun:test";
import {
  defineEvent,
  defineScript,
  PointLight,
  send,
  Transform,
  wait,
  waitFor,
  waitUntil,
} from "minamo";
import { emptyGame, expectNear } from "../support/scenes.ts";

async function running(run, ...components) {
  const game = await emptyGame({ fixedStep: 0.1 });
  const entity = game.world.spawn(defineScript("Subject", {}, { run })(), ...components);
  game.app.update(0);
  return Object.assign(game, { entity });
}

test("timers run on game time: they wait through a pause, and follow time.scale", async () => {
  const fired = [];
  using game = await running((self) => self.after(1, () => fired.push(self.world.time.elapsed)));
  game.world.time.scale = 0;
  game.run(5);
  expect(fired).toEqual([]);
  game.world.time.scale = 2;
  game.run(0.5);
  expect(fired).toEqual([expect.closeTo(1)]);
});

test("a period that is no whole number of steps does not drift", async () => {
  let count = 0;
  using game = await running((self) => self.every(0.25, () => count++));
  game.run(100);
  expect(count).toBe(400);
});

test("a coroutine waits for a time, an event and a condition", async () => {
  const Knock = defineEvent("Knock");
  const notes = [];
  let isOpen = false;
  using game = await running(function* () {
    yield* wait(0.5);
    notes.push("listening");
    notes.push(yield* waitFor(Knock, (who) => who !== "wind"));
    notes.push(yield* waitFor(Knock));
    yield* waitUntil(() => isOpen);
    notes.push("open");
  });
  game.world.emit(Knock, "too early");
  game.run(0.4);
  expect(notes).toEqual([]);
  game.run(0.1);
  game.world.emit(Knock, "wind");
  game.world.emit(Knock, "postman");
  game.step();
  send(game.world, game.entity, Knock, "friend");
  game.run(1);
  expect(notes).toEqual(["listening", "postman", "friend"]);
  isOpen = true;
  game.step();
  expect(notes.at(-1)).toBe("open");
});

test("tasks end with their entity, and do not pass to the next in its slot", async () => {
  let count = 0;
  let task = null;
  using game = await running((self) => {
    task = self.every(0.1, () => count++);
  });
  game.step(3);
  game.world.destroy(game.entity);
  game.step(5);
  expect(game.world.spawn(Transform())).toBe(game.entity);
  game.step(5);
  expect([count, task.isDone]).toEqual([3, true]);
});

test("a tween follows its curve, turns by the short way, and can be awaited", async () => {
  const quarter = [0, Math.SQRT1_2, 0, Math.SQRT1_2];
  using game = await running(
    function* (self) {
      yield* self.tween(Transform, { position: [8, 0, 0], rotation: quarter }, 1, { ease: "in" });
      yield* self.tween(PointLight, { intensity: 0 }, 1, { ease: "linear" });
      self.destroy();
    },
    PointLight({ intensity: 10 }),
  );
  game.run(0.5);
  const { position, rotation } = game.world.get(game.entity, Transform);
  expectNear(position, [1, 0, 0], 1e-6);
  expectNear(rotation, [0, Math.sin(Math.PI / 32), 0, Math.cos(Math.PI / 32)], 1e-6);
  game.run(1);
  expect(game.world.get(game.entity, Transform).position).toEqual([8, 0, 0]);
  expect(game.world.get(game.entity, PointLight).intensity).toBeCloseTo(5);
  game.run(0.5);
  expect(game.world.isAlive(game.entity)).toBe(false);
});

test.each([
  [(self) => self.after(Number.NaN, () => {}), "0 seconds or more"],
  [(self) => self.tween(Transform, { position: [1, 0, 0] }, 1, { ease: "wobbly" }), "no easing"],
  [
    function* () {
      yield Promise.resolve();
    },
    "cannot wait for",
  ],
])("a mistake is reported: %#", async (run, message) => {
  using game = await running(run);
  game.step(3);
  expect(game.world.log.errors).toEqual([expect.stringContaining(message)]);
});
