import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { emptyGame } from "../support/scenes.ts";

const { Assets, loadScene, Name, PointLight, serializeScene, Transform, unloadScene } = minamo;

function provide(world, components, src = "yard.scene.json") {
  const entities = `[{ "id": "lamp", "components": { ${components} } }]`;
  const text = `{ "format": "minamo-scene", "version": 1,\n"entities": ${entities} }`;
  world.resource(Assets).provide(src, new Blob([text]));
  return src;
}

test("unloading a scene that was never loaded names those that were", async () => {
  using game = await emptyGame();
  const { world } = game;
  const scene = await loadScene(world, provide(world, ""));
  unloadScene(world, "yard.scen.json");
  expect(world.log.warnings).toEqual([expect.stringContaining('Did you mean "yard.scene.json"?')]);
  expect(() => unloadScene(world, scene)).toThrow("has an unload() of its own");
  unloadScene(world, "./yard.scene.json");
  unloadScene(world, "yard.scene.json");
  expect(world.entityCount).toBe(0);
  expect(world.log.warnings).toHaveLength(1);
});

test("a scene that is unloaded while it loads never comes, and holds no model", async () => {
  using game = await emptyGame();
  const { world } = game;
  const src = provide(world, '"Model": { "src": "keeper.glb" }');
  const loading = loadScene(world, src);
  unloadScene(world, src);
  expect((await loading).entities.size).toBe(0);
  game.step();
  expect(world.entityCount).toBe(0);
  expect(world.resource(Assets).has("keeper.glb")).toBe(false);

  loadScene(world, src);
  unloadScene(world, src);
  loadScene(world, src);
  await game.app.ready();
  expect(world.query(minamo.Model)).toHaveLength(1);
  expect(world.log.warnings).toEqual([]);
});

test("unloading the old copy of a scene leaves the one that is loading, and says so", async () => {
  using game = await emptyGame();
  const { world } = game;
  const src = provide(world, "");
  await loadScene(world, src);
  const again = loadScene(world, src);
  unloadScene(world, src);
  expect(world.isAlive((await again).entities.get("lamp"))).toBe(true);
  expect(world.entityCount).toBe(1);
  expect(world.log.warnings).toEqual([expect.stringContaining("still loading")]);
});

test.each([
  ["NaN", /yard.scene.json:2:\d+: NaN is not a number in JSON. Write a finite one/],
  ["Infinity", /:2:\d+: Infinity is not a number in JSON.*in quotes/],
  ["-Infinity", /:2:\d+: -Infinity is not a number in JSON/],
  ["-nan", /:2:\d+: -nan is not a number in JSON/],
  ['"NaN"', /Transform.position: must be 3 finite numbers, not \[1,"NaN",3\]. Write a number/],
  ["null", /Transform.position: .* not \[1,null,3\]. JSON.stringify writes NaN/],
  ["1e999", /Transform.position: must be 3 finite numbers, not \[1,Infinity,3\]/],
])("%s in a scene file is placed and explained", async (number, message) => {
  using game = await emptyGame();
  const src = provide(game.world, `"Transform": { "position": [1, ${number}, 3] }`);
  await expect(loadScene(game.world, src)).rejects.toThrow(message);
  expect(game.world.entityCount).toBe(0);
});

test.each([Number.NaN, -5])(
  "a scene written from a world that holds %p still opens",
  async (bad) => {
    using game = await emptyGame();
    const { world } = game;
    const lamp = world.spawn(Name({ value: "lamp" }), PointLight({ range: Infinity }));
    world.set(lamp, Transform, { position: [1, 2, 3] });
    world.store(PointLight).intensity[lamp] = bad;
    world.resource(Assets).provide("out.scene.json", new Blob([serializeScene(world)]));
    expect(world.log.warnings).toEqual([
      expect.stringContaining(`PointLight.intensity of entity ${lamp} "lamp" is ${bad}`),
    ]);
    const copy = (await loadScene(world, "out.scene.json")).entities.get("lamp");
    expect(world.get(copy, PointLight)).toMatchObject({ intensity: 20, range: Infinity });
    expect(world.get(copy, Transform).position).toEqual([1, 2, 3]);
  },
);

test("a save keeps NaN, and warns as it is written and as it is read", async () => {
  using game = await emptyGame();
  const { world } = game;
  const lamp = world.spawn(PointLight());
  world.store(PointLight).color[lamp * 3] = Number.NaN;
  await minamo.restoreGame(world, minamo.serializeGame(world));
  expect(world.get(lamp, PointLight).color).toEqual([Number.NaN, 1, 1]);
  expect(world.log.warnings).toEqual([
    expect.stringContaining(`PointLight.color of entity ${lamp} is [NaN,1,1]`),
    expect.stringContaining("PointLight.color: it was NaN when the game was saved"),
  ]);
});

test("an Animator or a Socket on the wrong entity is warned of", async () => {
  using game = await emptyGame();
  const { world } = game;
  const holder = world.spawn(Transform(), minamo.Animator({ clip: "Walk" }));
  const under = (entity) => minamo.Parent({ entity });
  const body = world.spawn(under(holder), minamo.Model({ src: "keeper.glb" }));
  world.spawn(under(body), minamo.Socket({ joint: "Head" }));
  const hat = world.spawn(under(holder), minamo.Socket({ joint: "Head" }));
  game.step();
  await game.app.ready();
  game.step();
  expect(world.log.warnings).toEqual([
    expect.stringContaining(`The Animator of entity ${holder} does nothing`),
    expect.stringContaining(`The Socket of entity ${hat} does nothing`),
  ]);
});
