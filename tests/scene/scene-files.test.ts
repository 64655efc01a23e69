import { expect, test } from "bun:test";
import { join } from "node:path";
import {
  Assets,
  defineComponent,
  entityRef,
  f32,
  findById,
  findDescendant,
  getChildren,
  getWorldPosition,
  loadPrefab,
  loadScene,
  MeshRenderer,
  Model,
  Name,
  PointLight,
  serializeScene,
  setMigrations,
  Transform,
} from "minamo";
import { emptyGame, ROOT } from "../support/scenes.ts";

const Guard = defineComponent("Guard", { watches: entityRef(), alertness: f32(1) });
const scene = (entities, more = {}) => ({ format: "minamo-scene", version: 1, entities, ...more });

async function gameWith(files) {
  const game = await emptyGame();
  for (const [name, content] of Object.entries(files)) {
    const bytes = content.format ? JSON.stringify(content) : content;
    game.world.resource(Assets).provide(name, new Blob([bytes]));
  }
  return game;
}

const LAMP = scene([
  { id: "post", components: { Transform: {}, Guard: { watches: "bulb" } } },
  {
    id: "bulb",
    parent: "post",
    components: { Transform: { position: [0, 3, 0] }, PointLight: { range: 8 } },
  },
]);

test("the version 1 scene opens whole, and is written back as it was", async () => {
  const assets = join(ROOT, "tests/fixtures/version-1");
  using game = await emptyGame({ assets });
  const { world } = game;
  const { entities } = await loadScene(world, "yard.scene.json");
  expect(world.get(entities.get("sentry"), Guard).watches).toBe(entities.get("crate"));
  const bulb = findById(world, "lamp/bulb");
  expect([...getWorldPosition(world, bulb)]).toEqual([2, 3, -1]);
  expect(world.get(bulb, PointLight)).toMatchObject({ range: 8, intensity: 40 });
  expect(world.get(entities.get("crate"), MeshRenderer).mesh.bounds.max).toEqual([1, 0.5, 0.5]);
  expect(world.log.warnings).toEqual([]);
  expect(serializeScene(world)).toBe(await Bun.file(join(assets, "yard.scene.json")).text());
});

test("a change to one field changes one line, and ids outlive other entities", async () => {
  using game = await emptyGame();
  const { world } = game;
  const lights = [1, 2, 3].map((range) => world.spawn(PointLight({ range })));
  const before = serializeScene(world).split("\n");
  world.set(lights[1], PointLight, { range: 7 });
  const after = serializeScene(world).split("\n");
  expect(after.filter((line, at) => line !== before[at])).toEqual([expect.stringContaining("7")]);
  const ids = () => JSON.parse(serializeScene(world)).entities.map(({ id }) => id);
  const old = ids();
  world.destroy(lights[0]);
  expect(ids()).toEqual(old.slice(1));
});

test("instances hold only their overrides, and take up a change to the prefab", async () => {
  using game = await gameWith({ "lamp.json": LAMP });
  const lamp = await loadPrefab(game.world, "lamp.json");
  const posts = [0, 1].map((x) => lamp.spawn(game.world, Transform({ position: [x, 0, 0] })));
  const bulbs = posts.map((post) => getChildren(game.world, post)[0]);
  expect(posts.map((post) => game.world.get(post, Guard).watches)).toEqual(bulbs);
  game.world.set(bulbs[0], PointLight, { intensity: 2 });
  game.world.destroy(bulbs[1]);
  const text = serializeScene(game.world);
  expect(text).not.toContain("range");

  const brighter = JSON.stringify(LAMP).replace('"range":8', '"range":20');
  using next = await gameWith({ "lamp.json": brighter, "street.json": text });
  await loadScene(next.world, "street.json");
  const lights = next.world.query(PointLight).map((bulb) => next.world.get(bulb, PointLight));
  expect(lights).toMatchObject([{ range: 20, intensity: 2 }]);
});

test("a model is stored by its path, with what was changed inside it", async () => {
  using game = await emptyGame();
  const robot = game.world.spawn(Model({ src: "keeper.glb" }));
  await game.app.ready();
  const [part] = game.world.query(MeshRenderer);
  game.world.set(part, MeshRenderer, { glow: 3 });
  game.world.spawn(Guard({ watches: part }));
  const text = serializeScene(game.world);
  expect(text.length).toBeLessThan(800);
  expect(findDescendant(game.world, robot, game.world.get(part, Name).value)).toBe(part);

  using next = await gameWith({ "robot.json": text });
  await loadScene(next.world, "robot.json");
  const { watches } = next.world.get(next.world.query(Guard)[0], Guard);
  expect(next.world.get(watches, MeshRenderer).glow).toBe(3);
  expect(next.world.entityCount).toBe(game.world.entityCount);
});

test("unknown components and fields are kept, with a warning", async () => {
  const components = { Guard: { alertness: 2, hat: "tall" }, Mystery: { list: [1, { a: null }] } };
  using game = await gameWith({ "old.json": scene([{ id: "a", components }]) });
  await loadScene(game.world, "old.json");
  expect(game.world.log.warnings).toEqual([
    expect.stringContaining("entities[0].components.Guard.hat"),
    expect.stringContaining('no component "Mystery"'),
  ]);
  expect(JSON.parse(serializeScene(game.world)).entities[0].components).toEqual(components);
});

test("a game's migrations run once each, from the file's revision on", async () => {
  const entities = [{ id: "a", components: { Guard: { alertness: 30 } } }];
  using game = await gameWith({ "a.json": scene(entities, { revision: 1 }) });
  const scaleBy = (factor) => (document) => {
    document.entities[0].components.Guard.alertness *= factor;
  };
  setMigrations(game.world, [scaleBy(1000), scaleBy(0.1)]);
  await loadScene(game.world, "a.json");
  const written = JSON.parse(serializeScene(game.world));
  expect([written.revision, written.entities[0].components.Guard.alertness]).toEqual([2, 3]);
});

const COMMENTED = `// My level\r\n{ "format": "minamo-scene", "version": 1, /* later: more */
  "entities": [{ "id": "é", "components": { "Name": { "value": "水 // 面", }, }, },], }`;

test.each([
  ["UTF-8", Buffer.from(COMMENTED)],
  ["UTF-8 with a BOM", Buffer.from(`\ufeff${COMMENTED}`)],
  ["UTF-16", Buffer.from(`\ufeff${COMMENTED}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${COMMENTED}`, "utf16le").swap16()],
])("comments and trailing commas are accepted, in %s", async (_, bytes) => {
  using game = await gameWith({ "a.json": bytes });
  const { entities } = await loadScene(game.world, "a.json");
  expect(game.world.get(entities.get("é"), Name).value).toBe("水 // 面");
});

const withComponents = (components) => scene([{ id: "fine" }, { id: "a", components }]);

test.each(
  [
    [
      withComponents({ PointLight: { range: "far" } }),
      /entities\[1\].components.PointLight.range.*"far"/,
    ],
    [
      withComponents({ Guard: { watches: "ghost" } }),
      /Guard.watches.*no entity has the id "ghost"/,
    ],
    [withComponents({ MeshRenderer: { mesh: "gone" } }), /MeshRenderer.mesh.*no asset "gone"/],
    [scene([{ id: "a" }, { id: "a" }]), /entities\[1\].id.*also "a"/],
    [scene([{ id: "a", parent: "a" }]), /its own ancestor/],
    [scene([{ id: "a", prefab: "bad.json" }]), /contains itself/],
    [scene([], { version: 99 }), /newer Minamo/],
    ['{\n"format": "minamo-scene"\n"version": 1}', /bad.json:3:1: comma/],
    ["[".repeat(100_000), /64/],
    [" ".repeat(65 * 2 ** 20), /64 MiB/],
    ["", /empty/],
  ].map((row) => row.reverse()),
)("a faulty file is refused, and adds nothing: %p", async (message, content) => {
  using game = await gameWith({ "bad.json": content });
  const error = await loadScene(game.world, "bad.json").catch((reason) => reason);
  expect(error.message).toContain("bad.json");
  expect(error.message).toMatch(message);
  expect(game.world.entityCount).toBe(0);
});
