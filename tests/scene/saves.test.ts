import { expect, test } from "bun:test";
import { join } from "node:path";
import * as fc from "fast-check";
import {
  Animator,
  bool,
  boxMesh,
  defineComponent,
  defineResource,
  defineScript,
  deleteSave,
  entityRef,
  f32,
  f64,
  findById,
  getJointPosition,
  getParent,
  i32,
  json,
  listSaves,
  loadGame,
  Material,
  MeshRenderer,
  Model,
  Parent,
  restoreGame,
  rgb,
  Saves,
  saveGame,
  serializeGame,
  Transform,
  text,
  Unsaved,
  vec3f,
  wait,
} from "minamo";
import { Collider, RigidBody } from "minamo/physics";
import { physicsGame } from "../support/physics.ts";
import { emptyGame, expectNear, quadMesh, ROOT } from "../support/scenes.ts";

const Everything = defineComponent("Everything", {
  single: f32(),
  double: f64(),
  whole: i32(),
  flag: bool(),
  words: text(),
  place: vec3f(),
  color: rgb(),
  data: json(null),
  friend: entityRef(),
});
const Purse = defineResource("Purse", () => ({ coins: 0, keys: new Set() }), { saved: true });
const Beacon = defineScript(
  "Beacon",
  { starts: i32(), flashes: i32() },
  {
    start: (self) => self.starts++,
    *run(self) {
      while (self.flashes < 5) {
        yield* wait(1);
        self.flashes++;
      }
    },
  },
);

const float = fc.float({ noNaN: true, noDefaultInfinity: true });
const unit = fc.float({ min: 0, max: 1, noNaN: true });
const thing = fc.record({
  values: fc.record({
    single: fc.float({ noNaN: true }),
    double: fc.double({ noNaN: true }),
    whole: fc.integer(),
    flag: fc.boolean(),
    words: fc.string({ unit: "binary" }),
    place: fc.tuple(float, float, float),
    color: fc.tuple(unit, unit, unit),
    data: fc.jsonValue({ maxDepth: 3 }),
  }),
  friend: fc.nat(),
  parent: fc.option(fc.nat()),
  mesh: fc.option(fc.nat(2)),
  isDestroyed: fc.boolean(),
});

function populate(world, things) {
  const meshes = [boxMesh({ width: 2 }), quadMesh(), boxMesh()];
  const entities = things.map(({ values }) => world.spawn(Everything(values), Transform()));
  for (const [index, { friend, parent, mesh, values }] of things.entries()) {
    const entity = entities[index];
    world.set(entity, Everything, { friend: entities[friend % entities.length] });
    if (parent !== null && index > 0)
      world.add(entity, Parent({ entity: entities[parent % index] }));
    const material = new Material({ color: values.color });
    if (mesh !== null) world.add(entity, MeshRenderer({ mesh: meshes[mesh], material }));
  }
  for (const [index, { isDestroyed }] of things.entries()) {
    if (isDestroyed && index % 2) world.destroy(entities[index]);
  }
}

const contentsOf = (world) =>
  world
    .query(Everything)
    .toSorted((a, b) => a - b)
    .map((entity) => [entity, getParent(world, entity), world.get(entity, Everything)])
    // JSON has no −0.
    .map((row) => JSON.stringify(row, (_, each) => (typeof each === "number" ? `${each}` : each)));

test("save, load, save gives the same bytes and the same values", async () => {
  const property = fc.asyncProperty(fc.array(thing, { maxLength: 12 }), async (things) => {
    using first = await emptyGame({ capacity: 64 });
    populate(first.world, things);
    first.step(things.length);
    const saved = serializeGame(first.world);
    using second = await emptyGame({ capacity: 64, seed: 2 });
    populate(second.world, things.slice(3));
    await restoreGame(second.world, saved);
    expect(serializeGame(second.world)).toBe(saved);
    expect(contentsOf(second.world)).toEqual(contentsOf(first.world));
  });
  await fc.assert(property, { numRuns: 200, seed: 1 });
});

test("the version 1 save opens whole, and goes on", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  await restoreGame(
    world,
    await Bun.file(join(ROOT, "tests/fixtures/version-1/game.save.json")).bytes(),
  );
  expect(world.log.warnings).toEqual([]);
  expect(world.resource(Purse)).toEqual({ coins: 12, keys: new Set(["gate"]) });
  expect(world.time.elapsed).toBeCloseTo(2.5);
  const [beacon, ball] = ["beacon", "ball"].map((id) => findById(world, id));
  expect(world.get(beacon, Everything)).toMatchObject({ friend: ball, words: "水面" });
  game.run(1.2);
  expect(world.get(beacon, Beacon)).toEqual({ starts: 1, flashes: 3 });
  expect(game.positionOf(ball)[0]).toBeCloseTo(3.7 * 2, 2);
});

test("after a load, start is not repeated and run begins again from the properties", async () => {
  using game = await emptyGame();
  const beacon = game.world.spawn(Beacon());
  game.run(2.5);
  await saveGame(game.world, "slot");
  game.run(9);
  await loadGame(game.world, "slot");
  game.run(0.9);
  expect(game.world.get(beacon, Beacon)).toEqual({ starts: 1, flashes: 2 });
  game.run(9);
  expect(game.world.get(beacon, Beacon)).toEqual({ starts: 1, flashes: 5 });
});

test("animation, falling bodies and the random stream go on as they would have", async () => {
  using game = await physicsGame();
  const { world } = game;
  const robot = world.spawn(Model({ src: "keeper.glb" }), Animator({ clip: "Run" }));
  const ball = world.spawn(Transform({ position: [0, 30, 0] }), RigidBody(), Collider());
  const stays = world.ref(world.spawn(Unsaved()));
  await game.app.ready();
  game.run(0.7);
  const future = () => {
    game.run(0.5);
    const foot = getJointPosition(world, robot, "LeftFoot");
    return [...foot, ...game.positionOf(ball), world.random.range(0, 1)];
  };
  await saveGame(world, "slot");
  const expected = future();
  await loadGame(world, "slot");
  expectNear(future(), expected, 1e-5);
  expect(stays.alive).toBe(true);
});

test("a failed save leaves the old one whole, and a damaged one leaves the game", async () => {
  const saves = new Map();
  using game = await emptyGame({ saves });
  const { world } = game;
  const beacon = world.ref(world.spawn(Beacon()));
  await saveGame(world, "slot");
  const good = saves.get("slot");

  world.resource(Purse).coins = () => 3;
  await expect(saveGame(world, "slot")).rejects.toThrow(/unchanged.*Purse/s);
  world.resource(Purse).coins = 3;
  saves.set("cut", good.slice(0, -30));
  await expect(loadGame(world, "cut")).rejects.toThrow('The save "cut"');
  expect([beacon.alive, world.resource(Purse).coins, saves.get("slot")]).toEqual([true, 3, good]);

  expect(await loadGame(world, "never used")).toBe(false);
  await deleteSave(world, "cut");
  expect(await listSaves(world)).toEqual(["slot"]);
  world.resource(Saves).store.write = () => Promise.reject(new Error("the disk is full"));
  await expect(saveGame(world, "slot")).rejects.toThrow("the disk is full");
});
