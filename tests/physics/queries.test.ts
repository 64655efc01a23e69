import { expect, test } from "bun:test";
import {
  boxMesh,
  Parent,
  Random,
  raycast,
  setPosition,
  Transform,
  teleport,
  translate,
} from "minamo";
import { Collider, castRay, castShape, findOverlapping, RigidBody } from "minamo/physics";
import { aboutZ, addBlock, addWalker, contactLog, physicsGame } from "../support/physics.ts";
import { addMesh, expectNear, range } from "../support/scenes.ts";

const down = (x) => ({ origin: [x, 10, 0], direction: [0, -1, 0] });
const UNIT = [1, 1, 1];

const THINGS = {
  "a dynamic body": (world) => addBlock(world, [0, 0, 0], UNIT, RigidBody({ gravityScale: 0 })),
  "a kinematic body": (world) => addBlock(world, [0, 0, 0], UNIT, RigidBody({ type: "kinematic" })),
  scenery: (world) => addBlock(world, [0, 0, 0], UNIT),
  "a character": (world) => addWalker(world, [0, 0, 0]),
  "the parent of scenery": (world) => {
    const parent = world.spawn(Transform());
    addBlock(world, [0, 0, 0], UNIT, Parent({ entity: parent }));
    return parent;
  },
};

test.each(Object.keys(THINGS))("every query sees %s where it has just been put", async (kind) => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  const thing = THINGS[kind](world);
  const seenAt = (x) => [
    castRay(world, down(x)) !== undefined,
    castShape(world, { radius: 0.2 }, down(x)) !== undefined,
    findOverlapping(world, { radius: 0.4 }, [x, 0.2, 0]).length > 0,
  ];
  const expectMove = (from, to, move) => {
    expect(seenAt(from)).toEqual([true, true, true]);
    move();
    expect([...seenAt(from), ...seenAt(to)]).toEqual([false, false, false, true, true, true]);
  };
  game.step();
  let isDone = false;
  game.app.addSystem({
    name: "mover",
    run() {
      if (!isDone) expectMove(0, 5, () => world.store(Transform).position.set([5], thing * 3));
      isDone = true;
    },
  });
  game.step();
  expectMove(5, 10, () => teleport(world, thing, 10, 0, 0));
  world.time.scale = 0;
  expectMove(10, 15, () => {
    setPosition(world, thing, 15, 0, 0);
    game.step(2);
  });
});

test("what is found before a step is what is found after it", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  const random = new Random(2);
  const body = world.spawn(RigidBody({ type: "kinematic" }));
  const arm = addBlock(world, [1, 0, 0], [4, 1, 2], Parent({ entity: body }));
  const rock = addBlock(world, [0, -3, 0], [3, 1, 2]);
  const ask = () =>
    range(5).flatMap((x) =>
      [castRay(world, down(x - 2)), castShape(world, { radius: 0.3 }, down(x - 2))].flatMap(
        (hit) => (hit ? [hit.part, hit.distance, ...hit.point, ...hit.normal] : [0]),
      ),
    );
  for (let round = 0; round < 12; round++) {
    const moved = [body, arm, rock][round % 3];
    translate(world, moved, random.range(-0.3, 0.3), random.range(-0.3, 0.3), 0);
    world.set(moved, Transform, { rotation: aboutZ(random.range(-0.5, 0.5)) });
    const before = ask();
    game.step();
    expectNear(before, ask(), 0.03);
  }
});

test("asking changes neither what a platform carries nor who hears of what", async () => {
  const results = [];
  for (const asks of [false, true]) {
    using game = await physicsGame({ floor: false });
    const { world } = game;
    const { summary, Listener } = contactLog();
    const deck = addBlock(world, [0, -0.5, 0], [4, 1, 4], RigidBody({ type: "kinematic" }));
    const crate = addBlock(world, [0, 0.5, 0], UNIT, RigidBody(), Listener());
    game.step(5);
    for (let step = 0; step < 60; step++) {
      translate(world, deck, 0.02, 0.01, 0);
      if (asks) castRay(world, down(0));
      game.step();
    }
    results.push([game.positionOf(crate), summary()]);
  }
  expect(results[0][0][0]).toBeGreaterThan(0.9);
  expectNear(results[0][0], results[1][0], 1e-4);
  expect(results[0][1]).toEqual(results[1][1]);
});

test("a ray can ignore a list of entities, or of references", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  const [top, middle, bottom] = [4, 2, 0].map((y) =>
    addMesh(world, boxMesh(), {}, { position: [0, y, 0] }, Collider()),
  );
  for (const cast of [castRay, raycast]) {
    const past = (ignore) => cast(world, down(0), { ignore }).entity;
    expect(
      [[], top, world.ref(top), [top, middle], new Set([world.ref(top), middle])].map(past),
    ).toEqual([top, middle, middle, bottom, bottom]);
  }
  expect(findOverlapping(world, { radius: 9 }, [0, 0, 0], { ignore: [top, bottom] })).toEqual([
    middle,
  ]);
  castRay(world, down(0), { ignore: "top" });
  expect(world.log.warnings).toEqual([expect.stringContaining('"ignore" takes an entity')]);
});

test("a system finds what it has only just spawned, and leaves nothing of what it destroys", async () => {
  using game = await physicsGame({ floor: false });
  const found = [];
  game.app.addSystem({
    name: "tryPlaces",
    run(world) {
      for (const add of found.length > 0 ? [] : Object.values(THINGS)) {
        const thing = add(world);
        found.push(findOverlapping(world, { radius: 1 }, [0, 0, 0]).length);
        world.destroy(thing);
      }
    },
  });
  game.step();
  expect(found).toEqual([1, 1, 1, 1, 1]);
  const ball = addBlock(game.world, [0, 3, 0], UNIT, RigidBody());
  game.run(1.5);
  expect(game.positionOf(ball)[1]).toBeLessThan(-7);
  expect(castRay(game.world, down(0)).entity).toBe(ball);
});

test("a long cast meets a vast floor where geometry says", async () => {
  using game = await physicsGame({ floor: false });
  addBlock(game.world, [0, -0.5, 0], [4000, 1, 4000]);
  for (const x of range(30))
    expect(castShape(game.world, { radius: 0.3 }, down(x * 2.7)).distance).toBeCloseTo(9.7, 2);
});
