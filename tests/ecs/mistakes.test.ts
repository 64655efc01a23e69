import { expect, spyOn, test } from "bun:test";
import * as minamo from "minamo";
import { emptyGame } from "../support/scenes.ts";

const { Animator, defineAnimationGraph, defineComponent, f32, Transform } = minamo;
const run = () => {};
const states = { go: { clip: "Walk" } };

test.each([
  ["A query takes components", ({ world }) => world.query([Transform])],
  ["A query takes components", ({ world }) => world.query(undefined)],
  ["a reference's .entity", ({ world, ref }) => world.get(ref, Transform)],
  ["a reference's .entity", ({ world, ref }) => world.add(ref, Transform())],
  ["() => value", ({ world }) => world.resource(minamo.defineResource("Odd", {}))],
  ["such as [Transform]", ({ app }) => app.addSystem({ name: "odd", query: Transform, run })],
  [
    "which is no name, system or set",
    ({ app }) => app.addSystem({ name: "odd", after: [{ name: "a" }], run }),
  ],
  ["Is an argument missing?", () => minamo.loadScene("yard.scene.json")],
  ["Is an argument missing?", () => minamo.loadPrefab("yard.scene.json")],
  ["Spawn it with Model", ({ world }) => minamo.loadScene(world, "keeper.glb")],
  ["needs an await", () => new minamo.Material({ colorMap: Promise.resolve() })],
  ["loadTexture", () => new minamo.Texture("a.png")],
  ["loadTexture", () => new minamo.Texture()],
  ["quatFromEuler", () => Transform({ rotation: [0, 1, 0] })],
  ["an object with states", () => defineAnimationGraph(undefined)],
  ["must be a list", () => defineAnimationGraph({ states, transitions: { to: "go" } })],
])("a call that cannot work says %p: %#", async (words, slip) => {
  using game = await emptyGame();
  const { app, world } = game;
  const attempt = async () => {
    await slip({ app, world, ref: world.ref(world.spawn(Transform())) });
    game.step();
  };
  await expect(attempt()).rejects.toThrow(words);
});

test.each([
  ["world.destroy did nothing", (world, entity) => world.destroy(world.ref(entity))],
  ["world.destroy did nothing", (world, entity) => world.destroy([entity])],
  ["world.remove did nothing", (world, entity) => world.remove(world.ref(entity), Transform)],
  ["world.has takes", (world, entity) => world.has(entity, Transform())],
  ["world.has takes", (world, entity) => world.has(Transform, entity)],
  ["three numbers", (world, entity) => minamo.translate(world, entity, [1, 0, 0])],
  ["needs a Model", (world, entity) => world.add(entity, minamo.Biped())],
  ["Set blend: {}", (world, entity) => world.set(entity, Animator, { clip: "Wave" })],
])("a call that does nothing warns %p: %#", async (words, slip) => {
  using game = await emptyGame();
  const entity = game.world.spawn(Transform(), Animator({ blend: { Walk: 1 } }));
  slip(game.world, entity);
  game.step();
  expect(game.world.log.warnings[0]).toContain(words);
  expect(game.world.has(entity, Transform)).toBe(true);
});

test.each(["raycast", "pick"])("%s warns of an option that it does not know", async (call) => {
  using game = await emptyGame();
  using printing = spyOn(console, "warn").mockImplementation(() => {});
  const { world } = game;
  world.spawn(minamo.Camera());
  const ray = minamo.pointerRay(world);
  const ask = (options) =>
    call === "pick" ? minamo.pick(world, { ray, ...options }) : minamo.raycast(world, ray, options);
  ask({ maxDistance: 1, ignore: [], filter: () => true });
  ask({ distance: 1 });
  const words = `${call} ignores the unknown option "distance"`;
  expect(printing.mock.calls).toEqual([[expect.stringContaining(words)]]);
});

test.each([
  ["f32 takes its limits by name", () => f32(1, 0, 5)],
  ['unknown option "maximum"', () => minamo.u32(1, { maximum: 5 })],
  ["requires: [Transform]", () => defineComponent("Odd", {}, { requires: [Transform()] })],
  ["hsl takes parts of 1", () => minamo.hsl(120, 100, 50)],
])("a slip outside any world prints %p once", (words, slip) => {
  using printing = spyOn(console, "warn").mockImplementation(() => {});
  slip();
  slip();
  expect(printing.mock.calls).toEqual([[expect.stringContaining(words)]]);
});
