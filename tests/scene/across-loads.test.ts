import { expect, test } from "bun:test";
import { join } from "node:path";
import * as minamo from "minamo";
import { emptyGame, ROOT } from "../support/scenes.ts";

const { loadGame, loadScene, restoreGame, saveGame, serializeGame, Transform, Unsaved } = minamo;
const Watcher = minamo.defineComponent("Watcher", { target: minamo.entityRef() });
const Heroic = minamo.defineComponent("Heroic");
const Fleeting = minamo.defineComponent("Fleeting");

async function gameWithLevels() {
  const game = await emptyGame();
  for (const name of ["one", "two"]) {
    const entities = [{ id: "ground" }, { id: name }];
    const text = JSON.stringify({ format: "minamo-scene", version: 1, entities });
    game.world.resource(minamo.Assets).provide(`${name}.scene.json`, new Blob([text]));
  }
  return game;
}

test("a scene unloads after a load, and leaves another copy of itself", async () => {
  using game = await gameWithLevels();
  const { world } = game;
  const first = await loadScene(world, "one.scene.json");
  const second = await loadScene(world, "one.scene.json");
  await saveGame(world, "a");
  await loadGame(world, "a");
  first.unload();
  expect([...second.entities.values()].map((entity) => world.isAlive(entity))).toEqual([
    true,
    true,
  ]);
  expect(world.entityCount).toBe(2);
  second.unload();
  expect(world.entityCount).toBe(0);
});

test("a level that a save brings is unloaded by name, not by another with the same ids", async () => {
  using source = await gameWithLevels();
  await loadScene(source.world, "two.scene.json");
  using game = await gameWithLevels();
  const opening = await loadScene(game.world, "one.scene.json");
  await restoreGame(game.world, serializeGame(source.world));
  opening.unload();
  expect(game.world.entityCount).toBe(2);
  minamo.unloadScene(game.world, "./two.scene.json");
  expect(game.world.entityCount).toBe(0);
});

test("an Unsaved entity keeps its target over a load, in a new game too", async () => {
  const setUp = ({ world }) => {
    const hero = world.spawn(Transform(), Heroic());
    return { hero, camera: world.spawn(Unsaved(), Watcher({ target: hero })) };
  };
  using first = await emptyGame();
  using second = await emptyGame();
  const { hero, camera } = setUp(first);
  setUp(second);
  const save = serializeGame(first.world);
  for (const game of [first, second]) {
    await restoreGame(game.world, save);
    game.step(3);
    expect(game.world.get(camera, Watcher).target).toBe(hero);
  }
});

test("but not one whose number the save gives to something else", async () => {
  using game = await emptyGame();
  const { world } = game;
  const hero = world.spawn(Heroic());
  await saveGame(world, "a");
  world.destroy(hero);
  game.step(5);
  const target = world.spawn(Fleeting());
  const camera = world.spawn(Unsaved(), Watcher({ target }));
  await loadGame(world, "a");
  expect([target, world.get(camera, Watcher).target]).toEqual([hero, minamo.NO_ENTITY]);
});

test("a reference that a save cannot hold is warned of", async () => {
  using game = await emptyGame();
  const { world } = game;
  world.spawn(Watcher());
  serializeGame(world);
  expect(world.log.warnings).toEqual([]);
  world.spawn(Watcher({ target: world.spawn(Unsaved()) }));
  serializeGame(world);
  expect(world.log.warnings).toEqual([expect.stringMatching(/Watcher.target .* Unsaved/)]);
});

test("what was put under an Unsaved entity after the save does not double", async () => {
  using game = await emptyGame();
  const { world } = game;
  const shelf = world.spawn(Unsaved(), Transform());
  const key = world.spawn(Heroic(), Transform());
  await saveGame(world, "a");
  minamo.setParent(world, key, shelf);
  await loadGame(world, "a");
  expect([world.query(Heroic), minamo.getChildren(world, shelf)]).toEqual([[key], []]);
});

test("scripts run oldest first after a load, though slots were reused", async () => {
  using game = await emptyGame();
  const { world } = game;
  const seen = [];
  const hooks = { fixedUpdate: (self) => seen.push(self.rank) };
  const Ranked = minamo.defineScript("Ranked", { rank: minamo.u32() }, hooks);
  const [gone] = [0, 1].map((rank) => world.spawn(Ranked({ rank })));
  world.destroy(gone);
  game.step(5);
  expect([2, 3].map((rank) => world.spawn(Ranked({ rank })))).toContain(gone);
  await saveGame(world, "a");
  await loadGame(world, "a");
  game.step();
  expect(seen.slice(-3)).toEqual([1, 2, 3]);
});

test("a named material stays the same object", async () => {
  using game = await emptyGame();
  const { world } = game;
  const material = minamo.nameAsset(world, "street", new minamo.Material());
  const street = world.spawn(minamo.MeshRenderer({ mesh: minamo.boxMesh(), material }));
  await saveGame(world, "a");
  material.set({ color: "#00ff00" });
  await loadGame(world, "a");
  expect(world.get(street, minamo.MeshRenderer).material).toBe(material);
});

test("a stored save knows the scenes that its entities came from", async () => {
  using game = await emptyGame();
  const file = Bun.file(join(ROOT, "tests/fixtures/version-1/levels.save.json"));
  await restoreGame(game.world, await file.text());
  expect(game.world.entityCount).toBe(5);
  minamo.unloadScene(game.world, "one.scene.json");
  expect(game.world.entityCount).toBe(1);
});
