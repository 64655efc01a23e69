import { expect, test } from "bun:test";
import {
  boxMesh,
  Camera,
  lookFrom,
  Mesh,
  Model,
  Name,
  Parent,
  Transform,
  teleport,
  torusMesh,
} from "minamo";
import {
  applyImpulse,
  Collider,
  castRay,
  castShape,
  findOverlapping,
  RigidBody,
  showColliders,
} from "minamo/physics";
import { addBlock, contactLog, physicsGame } from "../support/physics.ts";
import { addMesh, countPixels, emptyGame, expectNear, range } from "../support/scenes.ts";

const down = (x, z) => ({ origin: [x, 10, z], direction: [0, -1, 0] });
const addBall = (world, position, body = {}, collider = {}, ...others) =>
  world.spawn(
    Transform({ position }),
    RigidBody(body),
    Collider({ shape: "sphere", radius: 0.5, ...collider }),
    ...others,
  );

test("a thrown body follows a parabola", async () => {
  using game = await physicsGame({ floor: false });
  const ball = addBall(game.world, [0, 0, 0], { velocity: [3, 8, 0] });
  game.run(2);
  expectNear(game.positionOf(ball), [6, 16 - 0.5 * 9.81 * 4, 0], 0.05);
  expectNear(game.world.get(ball, RigidBody).velocity, [3, 8 - 9.81 * 2, 0], 1e-3);
});

test.each(["box", "sphere", "capsule", "cylinder", "convex", "mesh"])(
  "a %s that fits its scaled mesh rests on the floor",
  async (shape) => {
    using game = await physicsGame();
    const transform = { position: [0, 3, 0], scale: [1, 2, 1] };
    const body = addMesh(game.world, boxMesh(), {}, transform, RigidBody(), Collider({ shape }));
    game.run(4);
    expectNear(game.positionOf(body), [0, 1, 0], 0.02);
  },
);

test("a collider fits a model once that has loaded", async () => {
  using game = await physicsGame({ floor: false });
  const statue = game.world.spawn(Model({ src: "keeper.glb" }), Collider({ shape: "mesh" }));
  game.step();
  await game.app.ready();
  game.step();
  const hit = castRay(game.world, down(0, 0));
  expect(hit.entity).toBe(statue);
  expect(hit.point[1]).toBeGreaterThan(1.2);
});

test("a static mesh keeps its hole, and a convex one fills it", async () => {
  using game = await physicsGame({ floor: false });
  const ring = addMesh(game.world, torusMesh(), {}, {}, Collider({ shape: "mesh" }));
  expect(castRay(game.world, down(0, 0))).toBeUndefined();
  game.world.set(ring, Collider, { shape: "convex" });
  expect(castRay(game.world, down(0, 0)).entity).toBe(ring);
});

test("a height field's rows run along Z, and its columns along X", async () => {
  using game = await physicsGame({ floor: false });
  const heights = range(3).map((row) => range(5).map((column) => row + column * 0.1));
  game.world.spawn(Collider({ shape: "heightField", heights, size: [8, 0, 4] }));
  for (const [x, z] of [
    [-3, -1],
    [3.5, -1.5],
    [1, 1.7],
  ]) {
    expect(castRay(game.world, down(x, z)).point[1]).toBeCloseTo((z + 2) / 2 + (x + 4) / 20, 4);
  }
});

test("an elastic collision keeps momentum, and both sides hear of it", async () => {
  using game = await physicsGame({ floor: false });
  const { log, summary, Listener } = contactLog();
  const lively = { bounce: 1, friction: 0 };
  const light = addBall(game.world, [-2, 0, 0], { gravityScale: 0 }, lively, Listener());
  const heavy = addBall(game.world, [0, 0, 0], { gravityScale: 0, mass: 3 }, lively, Listener());
  applyImpulse(game.world, light, [4, 0, 0]);
  game.run(1);
  const speeds = [light, heavy].map((ball) => game.world.get(ball, RigidBody).velocity[0]);
  expectNear(speeds, [-2, 2], 0.05);
  expect(summary()).toEqual([
    ["collisionEnter", heavy],
    ["collisionEnter", light],
    ["collisionExit", heavy],
    ["collisionExit", light],
  ]);
  expectNear([...log[0].normal, ...log[1].normal, log[0].speed], [-1, 0, 0, 1, 0, 0, 4], 1e-3);
  expectNear(log[0].point, [-0.5, 0, 0], 0.08);
});

test("an impulse off the centre spins a ball by r × J / I", async () => {
  using game = await physicsGame({ floor: false });
  const ball = addBall(game.world, [0, 0, 0], { mass: 2 });
  applyImpulse(game.world, ball, [1, 0, 0], [0, 0.5, 0]);
  expectNear(
    game.world.get(ball, RigidBody).angularVelocity,
    [0, 0, -0.5 / (0.4 * 2 * 0.25)],
    1e-3,
  );
});

test("a trigger reports one enter and one exit for a body of two colliders", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  const { summary, Listener } = contactLog();
  addBlock(world, [0, 0, 0], [4, 1, 4], Collider({ trigger: true }), Listener());
  const pair = world.spawn(Transform({ position: [0, 2, 0] }), RigidBody());
  for (const x of [-1, 1]) addBlock(world, [x, x * 0.2, 0], [1, 1, 1], Parent({ entity: pair }));
  game.run(2);
  expect(summary()).toEqual([
    ["triggerEnter", pair],
    ["triggerExit", pair],
  ]);
  expect(game.positionOf(pair)[1]).toBeLessThan(-15);
});

test.each([
  [20, "dynamic", false],
  [110, "dynamic", false],
  [110, "dynamic", true],
  [110, "kinematic", false],
])(
  "at %d m/s a continuous %s body (trigger: %p) enters and leaves each trigger once",
  async (speed, type, trigger) => {
    using game = await physicsGame({ floor: false });
    const { world } = game;
    const { log, Listener } = contactLog();
    const gates = [0.02, 0.02, 0.5, 0.02, 4].map((depth, at) =>
      addBlock(
        world,
        [[5.6, 5.9, 8, 10.3, 14][at], 0, 0],
        [depth, 4, 4],
        Collider({ trigger: true }),
      ),
    );
    addBlock(world, [7, 0, 0], [0.02, 4, 4], Collider({ trigger: true, layer: 2 }));
    addBlock(world, [7, 2.1, 0], [0.02, 4, 4], Collider({ trigger: true }));
    const body = { type, velocity: [speed, 0, 0], continuous: true, gravityScale: 0 };
    addBall(world, [0, 0, 0], body, { radius: 0.05, trigger, ignores: [2] }, Listener());
    game.run(1);
    const met = (wanted) => log.filter(({ hook }) => hook === wanted).map(({ other }) => other);
    expect([met("triggerEnter"), met("triggerExit")]).toEqual([gates, gates]);
  },
);

test("a continuous body misses a trigger behind a wall, and one that it is put past", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  const { log, Listener } = contactLog();
  addBlock(world, [6, 0, 0], [0.1, 4, 4]);
  addBlock(world, [6.5, 0, 0], [0.1, 4, 4], Collider({ trigger: true }), Listener());
  const body = { velocity: [110, 0, 0], continuous: true, gravityScale: 0 };
  const ball = addBall(world, [0, 0, 0], body, { radius: 0.05 });
  game.step(10);
  expect(game.positionOf(ball)[0]).toBeLessThan(6);
  teleport(world, ball, 9, 0, 0);
  game.step(3);
  expect(log).toEqual([]);
});

test("a continuous body that is destroyed as it crosses a trigger leaves it", async () => {
  using game = await physicsGame({ floor: false });
  const { summary, Listener } = contactLog();
  addBlock(game.world, [1, 0, 0], [0.1, 4, 4], Collider({ trigger: true }), Listener());
  const ball = addBall(
    game.world,
    [0, 0, 0],
    { velocity: [110, 0, 0], continuous: true },
    { radius: 0.05 },
  );
  game.step();
  game.world.destroy(ball);
  game.step(3);
  expect(summary()).toEqual([
    ["triggerEnter", ball],
    ["triggerExit", ball],
  ]);
});

test("destroying what lies in a trigger is an exit", async () => {
  using game = await physicsGame();
  const { summary, Listener } = contactLog();
  addBlock(game.world, [0, 1, 0], [4, 1, 4], Collider({ trigger: true }), Listener());
  const ball = addBall(game.world, [0, 0.6, 0]);
  game.run(4);
  game.world.destroy(ball);
  game.step(2);
  expect(summary()).toEqual([
    ["triggerEnter", ball],
    ["triggerExit", ball],
  ]);
});

test("a sleeping body falls when its floor goes, and when it is put in the air", async () => {
  using game = await physicsGame();
  const ball = addBall(game.world, [0, 0.5, 0]);
  game.run(5);
  teleport(game.world, ball, 3, 4, 0);
  game.run(6);
  expectNear(game.positionOf(ball), [3, 0.5, 0], 0.02);
  game.world.destroy(game.floor);
  game.run(1);
  expect(game.positionOf(ball)[1]).toBeLessThan(-3);
});

test("layers decide what meets and what is found", async () => {
  using game = await physicsGame();
  const { world } = game;
  const shelf = addBlock(world, [0, 2, 0], [9, 0.2, 9], Collider({ layer: 3 }));
  const solid = addBall(world, [-2, 4, 0]);
  const ghost = addBall(world, [2, 4, 0], {}, { ignores: [3] });
  game.run(2);
  expectNear([game.positionOf(solid)[1], game.positionOf(ghost)[1]], [2.6, 0.5], 0.02);
  expect(castRay(world, down(0, 0)).entity).toBe(shelf);
  expect(castRay(world, down(0, 0), { layers: [0] }).entity).toBe(game.floor);
  expect(findOverlapping(world, { radius: 0.7 }, [-2, 2.6, 0])).toEqual([shelf, solid]);
});

test("a kinematic body pushes a dynamic one, and is not pushed", async () => {
  using game = await physicsGame();
  const pusher = RigidBody({ type: "kinematic", velocity: [1, 0, 0] });
  const ram = addBlock(game.world, [0, 0.5, 0], [1, 1, 1], pusher);
  const crate = addBlock(game.world, [2, 0.5, 0], [1, 1, 1], RigidBody({ mass: 50 }));
  game.run(3);
  expectNear([game.positionOf(ram)[0], game.positionOf(crate)[0]], [3, 4], 0.05);
});

test("a shape cast stops where geometry says, in world space", async () => {
  using game = await physicsGame({ floor: false });
  const turned = Transform({ rotation: [0, Math.sin(Math.PI / 8), 0, Math.cos(Math.PI / 8)] });
  addBlock(game.world, [10, 1, 0], [2, 2, 20], turned);
  const hit = castShape(game.world, { radius: 0.5 }, { origin: [0, 1, 0], direction: [2, 0, 0] });
  const distance = 10 - 1.5 * Math.SQRT2;
  expect(hit.distance).toBeCloseTo(distance, 2);
  expectNear(hit.normal, [-Math.SQRT1_2, 0, Math.SQRT1_2], 0.01);
  expectNear(hit.point, [distance + 0.5 * Math.SQRT1_2, 1, -0.5 * Math.SQRT1_2], 0.02);
});

test("asking between steps does not change the simulation", async () => {
  const results = [];
  for (const asks of [false, true]) {
    using game = await physicsGame();
    const ball = addBall(game.world, [0, 2, 0], { velocity: [1, 0, 0] }, { bounce: 0.6 });
    for (let step = 0; step < 120; step++) {
      addBlock(game.world, [step, 0, 20], [1, 1, 1]);
      if (asks) castRay(game.world, down(0, 0));
      game.step();
    }
    results.push(game.positionOf(ball));
  }
  expectNear(results[0], results[1], 1e-4);
});

test("debug lines outline the colliders", async () => {
  using game = await physicsGame({ floor: false });
  const lens = { projection: "orthographic", height: 9, background: "#000000" };
  game.world.spawn(Camera(lens), lookFrom([0, 0, 10]));
  addBlock(game.world, [0, 0, 0], [4.1, 2.1, 1]);
  const green = async () => countPixels(await game.capture(), ([, level]) => level > 100);
  showColliders(game.world);
  expect(Math.abs((await green()) - 2 * (41 + 21))).toBeLessThan(6);
  showColliders(game.world, false);
  expect(await green()).toBe(0);
});

test("a field that the shape ignores is warned of once", async () => {
  using game = await physicsGame();
  const { world } = game;
  const heard = [];
  world.log.report = (level, message) => heard.push(`${level}: ${message}`);
  const box = world.spawn(Name({ value: "Boulder" }), Collider({ radius: 3 }));
  const ball = world.spawn(Collider({ shape: "sphere", size: [4, 4, 4] }));
  world.spawn(Collider({ shape: "capsule", radius: 1, height: 3 }));
  world.spawn(Collider({ shape: "sphere", mesh: boxMesh() }));
  game.step();
  world.set(box, Collider, { friction: 1 });
  game.step();
  expect(heard).toEqual([
    `warning: The Collider of entity ${box} "Boulder" ignores "radius": its shape is "box".`,
    `warning: The Collider of entity ${ball} ignores "size": its shape is "sphere".`,
  ]);
});

test("mistakes are explained", async () => {
  using plain = await emptyGame();
  const ray = { origin: [0, 0, 0], direction: [0, 1, 0] };
  expect(() => castRay(plain.world, ray)).toThrow("app.use(physicsPlugin)");
  using game = await physicsGame();
  expect(() => Collider({ heights: [[1, 2], [3]] })).toThrow("all as long");
  game.world.spawn(Collider({ shape: "mesh" }));
  const needle = new Mesh({ positions: [0, 0, 0, 1, 0, 0, 2, 0, 0] });
  game.world.spawn(Collider({ shape: "convex", mesh: needle }));
  const ball = addBall(game.world, [0, 2, 0]);
  game.run(2);
  expect(game.world.log.errors).toEqual([
    expect.stringContaining("needs a mesh"),
    expect.stringContaining("no volume"),
  ]);
  expect(game.positionOf(ball)[1]).toBeCloseTo(0.5, 1);
});
