import { expect, test } from "bun:test";
import {
  Assets,
  asset,
  defineComponent,
  defineScript,
  json,
  loadScene,
  Mesh,
  restoreGame,
  serializeGame,
  serializeScene,
  vec2f,
} from "minamo";
import { fileValue } from "minamo/editing";
import { changesOf, defineField, restoreSnapshot, takeSnapshot } from "minamo/extend";
import { reshapeStorage } from "../../engine/ecs/reshape.ts";
import { duration } from "../../examples/sonar/duration.ts";
import { emptyGame } from "../support/scenes.ts";

class Span {
  constructor(low, high) {
    Object.assign(this, { low, high });
  }
}

const span = defineField("span", {
  storedAs: vec2f(),
  expected: "a Span that does not run backwards",
  pack: (input) => (input?.low <= input?.high ? [input.low, input.high] : undefined),
  unpack: ([low, high]) => new Span(low, high),
  toFile: ({ low, high }) => ({ low, high }),
  mix: (a, b, share) =>
    new Span(a.low + (b.low - a.low) * share, a.high + (b.high - a.high) * share),
});
const u8 = defineField("u8", {
  storedAs: [Uint8Array, 1],
  expected: "a byte",
  pack: (input) => (input >= 0 && input < 256 ? [input] : undefined),
  unpack: ([byte]) => byte,
});
const words = defineField("words", {
  storedAs: json([]),
  expected: "a Set of words",
  pack: (input) => (input instanceof Set ? [...input] : undefined),
  unpack: (list) => new Set(list),
});

const schema = {
  reach: span(new Span(0, 1)),
  level: u8(3),
  known: words(new Set()),
  wait: duration("1 s"),
};
const Turret = defineComponent("Turret", schema);
const VALUES = { reach: new Span(2, 5), level: 200, known: new Set(["elf"]), wait: "0.25 s" };

test("values are checked, packed into the arrays, and read back", async () => {
  using game = await emptyGame();
  const { world } = game;
  const turret = world.spawn(Turret({ ...VALUES, wait: "250 ms" }));
  expect(world.get(turret, Turret)).toEqual(VALUES);
  expect(world.get(turret, Turret).reach).toBeInstanceOf(Span);
  const { reach, level, wait } = world.store(Turret);
  expect([reach[turret * 2 + 1], level[turret], wait[turret]]).toEqual([5, 200, 0.25]);
  expect(level).toBeInstanceOf(Uint8Array);
  expect(() => Turret({ level: 256 })).toThrow("Turret.level must be a byte, not 256.");
  expect(() => Turret({ wait: "0 s" })).toThrow("Turret.wait must be a length of time");
  expect(fileValue(schema.reach, new Span(1, 2))).toEqual({ low: 1, high: 2 });
});

test("scenes, saves and snapshots hold them", async () => {
  using game = await emptyGame();
  const turret = game.world.spawn(Turret(VALUES));
  const plain = game.world.spawn(Turret());
  const scene = serializeScene(game.world);
  const [first, second] = JSON.parse(scene).entities.map(({ components }) => components.Turret);
  expect(first).toMatchObject({ reach: { low: 2, high: 5 }, level: 200, wait: "0.25 s" });
  expect(second).toEqual({});

  const open = (world, text) => {
    world.resource(Assets).provide("a.scene.json", new Blob([text]));
    return loadScene(world, "a.scene.json");
  };
  for (const load of [
    (world) => open(world, scene),
    (world) => restoreGame(world, serializeGame(game.world)),
    (world) => restoreSnapshot(world, takeSnapshot(game.world, [turret, plain])),
  ]) {
    using other = await emptyGame();
    await load(other.world);
    expect(other.world.get(turret, Turret)).toEqual(VALUES);
    expect(other.world.get(plain, Turret).reach).toEqual(new Span(0, 1));
  }
  await expect(open(game.world, scene.replace("0.25 s", "soon"))).rejects.toThrow(
    /Turret\.wait.*a length of time/,
  );
});

test("a script reads, writes and tweens them, and the changes are found", async () => {
  using game = await emptyGame();
  const Aiming = defineScript("Aiming", schema, {
    *run(self) {
      self.level = self.level + 1;
      yield* self.tween(Aiming, { reach: new Span(10, 21) }, 1, { ease: "linear" });
    },
  });
  const entity = game.world.spawn(Aiming());
  const changes = changesOf(game.world, Aiming);
  game.step(30);
  expect(game.world.get(entity, Aiming)).toMatchObject({ level: 4, reach: { low: 5, high: 11 } });
  expect(changes.masks[entity]).toBe(changes.maskOf("reach"));
  expect(game.world.log.errors).toEqual([]);
});

test.each([
  [{ storedAs: asset(Mesh) }, "cannot be stored as a field of the kind asset"],
  [{ storedAs: vec2f }, "must be stored as a field such as f32()"],
  [{ storedAs: [Array, 2] }, "needs a typed array and a count"],
  [{ unpack: undefined }, '"pack" and "unpack"'],
])("a faulty type is refused: %#", (fault, message) => {
  const sound = { storedAs: vec2f(), expected: "anything", pack: Number, unpack: Number };
  expect(() => defineField("odd", { ...sound, ...fault })).toThrow(message);
});

test("a save holds just what the arrays hold, even where the type would refuse or round it", async () => {
  using game = await emptyGame();
  const turret = game.world.spawn(Turret());
  const { reach, wait } = game.world.store(Turret);
  reach.set([9, Number.NaN], turret * 2);
  wait[turret] = 1 / 3;
  using other = await emptyGame();
  await restoreGame(other.world, serializeGame(game.world));
  expect(other.world.store(Turret).wait[turret]).toBe(Math.fround(1 / 3));
  expect(other.world.get(turret, Turret).reach).toEqual(new Span(9, Number.NaN));
});

test("a tween that overshoots into what the type refuses goes on", async () => {
  using game = await emptyGame();
  const hooks = {
    run: (self) => self.tween(Closing, { reach: new Span(1, 1) }, 0.5, { ease: "back" }),
  };
  const Closing = defineScript("Closing", schema, hooks);
  const entity = game.world.spawn(Closing());
  game.run(0.6);
  expect([game.world.get(entity, Closing).reach, game.world.log.errors]).toEqual([
    new Span(1, 1),
    [],
  ]);
});

test("a type that is redefined with another layout starts again from its default", async () => {
  using game = await emptyGame();
  const corners = (count) =>
    defineField("corners", {
      storedAs: [Float32Array, count],
      expected: "x",
      pack: Array.from,
      unpack: Array.from,
    });
  const Shape = defineComponent("Shape", { at: corners(2)([1, 2]) });
  const entity = game.world.spawn(Shape({ at: [7, 8] }));
  const old = { ...Shape };
  const { schema: wider, defaults } = defineComponent("Shape", { at: corners(3)([1, 2, 3]) });
  reshapeStorage(game.world, Object.assign(Shape, { schema: wider, defaults }), old);
  expect(game.world.get(entity, Shape).at).toEqual([1, 2, 3]);
});

test("messages show the refused value, and tell a faulty pack from a faulty value", () => {
  expect(() => Turret({ reach: { low: 2, high: 1 } })).toThrow('not {"low":2,"high":1}.');
  const type = { storedAs: vec2f(), expected: "a list", unpack: (list) => list };
  const pair = defineField("pair", { ...type, pack: (input) => input.slice() });
  const Pair = defineComponent("Pair", { both: pair([0, 0]) });
  expect(() => Pair({ both: null })).toThrow("Pair.both must be a list, not null.");
  expect(() => Pair({ both: [1] })).toThrow("pair: pack must give a list of 2 numbers");
});
