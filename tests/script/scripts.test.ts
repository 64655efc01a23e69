import { expect, test } from "bun:test";
import {
  defineEvent,
  definePrefab,
  defineScript,
  entityRef,
  f32,
  findByName,
  findByTag,
  findWithin,
  getChildren,
  getWorldPosition,
  Name,
  NO_ENTITY,
  PointLight,
  Random,
  send,
  Tags,
  Transform,
  vec3f,
} from "minamo";
import { emptyGame, range } from "../support/scenes.ts";

test("hooks run in order, with fixed and frame deltas", async () => {
  const calls = [];
  const Logger = defineScript(
    "Logger",
    {},
    {
      start: () => calls.push("start"),
      run: () => calls.push("run"),
      fixedUpdate: (_, delta) => calls.push(`fixed ${delta}`),
      update: (_, delta) => calls.push(`frame ${delta}`),
      destroy: () => calls.push("destroy"),
    },
  );
  using game = await emptyGame({ fixedStep: 0.25 });
  const entity = game.world.spawn(Logger());
  game.app.update(0.5);
  game.world.destroy(entity);
  game.step();
  expect(calls).toEqual(["start", "run", "fixed 0.25", "fixed 0.25", "frame 0.5", "destroy"]);
});

test("properties are the component's fields, held to their range", async () => {
  const Mover = defineScript(
    "Mover",
    { fuel: f32(2, { min: 0 }), heading: vec3f([1, 0, 0]), leader: entityRef() },
    {
      fixedUpdate(self) {
        self.fuel -= 1.5;
        self.heading[1] += 1;
        self.position[0] += self.leader ? 1 : 10;
      },
    },
  );
  using game = await emptyGame();
  const { world } = game;
  const leader = world.spawn();
  const mover = world.spawn(Mover({ leader }));
  game.step();
  world.destroy(leader);
  game.step();
  expect(world.get(mover, Mover)).toEqual({ fuel: 0, heading: [1, 2, 0], leader: NO_ENTITY });
  expect(getWorldPosition(world, mover)[0]).toBe(11);
});

test("a message reaches its target at once, and an emitted one reaches all", async () => {
  const Damage = defineEvent("Damage");
  const Health = defineScript("Health", { points: f32(10) }, {}).on(Damage, (self, amount) => {
    self.points -= amount;
  });
  using game = await emptyGame();
  const { world } = game;
  const both = [world.spawn(Health()), world.spawn(Health())];
  const points = () => both.map((entity) => world.get(entity, Health).points);
  send(world, both[0], Damage, 3);
  expect(points()).toEqual([7, 10]);
  world.emit(Damage, 1);
  game.step(5);
  expect(points()).toEqual([6, 9]);
});

test("a script that an earlier one destroys in the same step does not run", async () => {
  const ran = [];
  const Duelist = defineScript(
    "Duelist",
    { foe: entityRef() },
    {
      fixedUpdate(self) {
        ran.push(self.entity);
        self.world.destroy(self.foe);
      },
    },
  );
  using game = await emptyGame();
  const first = game.world.spawn(Duelist());
  const second = game.world.spawn(Duelist({ foe: first }));
  game.world.set(first, Duelist, { foe: second });
  game.step();
  expect(ran).toEqual([first]);
});

test("a throw is reported once with its entity and line, and the others go on", async () => {
  const Fragile = defineScript(
    "Fragile",
    { steps: f32() },
    {
      fixedUpdate(self) {
        self.steps++;
        if (self.has(Name)) throw new Error("cracked");
      },
    },
  );
  const lines = (await Bun.file(import.meta.path).text()).split("\n");
  const line = lines.findIndex((text) => text.includes("cracked")) + 1;
  using game = await emptyGame();
  const { world } = game;
  const entities = [world.spawn(Fragile(), Name({ value: "Vase" })), world.spawn(Fragile())];
  game.step(10);
  expect(entities.map((entity) => world.get(entity, Fragile).steps)).toEqual([1, 10]);
  expect(world.log.errors).toHaveLength(1);
  expect(world.log.errors[0]).toMatch(
    new RegExp(`Fragile.*Vase.*scripts.test.ts:${line}:.*cracked`),
  );
});

test.each([
  [{ updat() {} }, '"updat" is no hook'],
  [{ async start() {} }, "cannot be async"],
  [{ *update() {} }, "cannot be a coroutine"],
  [undefined, "Write defineScript"],
])("a faulty script is refused: %#", (hooks, message) => {
  expect(() => defineScript("Faulty", {}, hooks)).toThrow(message);
});

test("a prefab spawns its children, and overrides change only what they give", async () => {
  const bulb = definePrefab(PointLight(), Transform({ position: [0, 2, 0] }));
  const lamp = definePrefab(Name({ value: "Lamp" }), Transform({ scale: [2, 2, 2] }), bulb);
  using game = await emptyGame();
  const entity = lamp.spawn(game.world, Transform({ position: [5, 0, 0] }));
  const [child] = getChildren(game.world, entity);
  expect([...getWorldPosition(game.world, child)]).toEqual([5, 4, 0]);
  expect(findByName(game.world, "Lamp")).toBe(entity);
});

test("finding by tag and radius agrees with looking at everything", async () => {
  using game = await emptyGame();
  const { world } = game;
  const random = new Random(4);
  const things = range(300).map((index) => {
    const position = range(3).map(() => random.range(-10, 10));
    const names = index % 3 ? ["rock"] : ["coin", "shiny"];
    return { position, names, entity: world.spawn(Transform({ position }), Tags({ names })) };
  });
  const distance = ({ position: [x, y, z] }) => Math.hypot(x - 1, y - 2, z - 3);
  const near = things.filter((thing) => distance(thing) <= 6);
  near.sort((a, b) => distance(a) - distance(b));
  expect(near.length).toBeGreaterThan(10);
  expect(findWithin(world, [1, 2, 3], 6)).toEqual(near.map(({ entity }) => entity));
  expect(findByTag(world, "shiny")).toHaveLength(100);
  expect(findByName(world, "nobody")).toBe(NO_ENTITY);
});
