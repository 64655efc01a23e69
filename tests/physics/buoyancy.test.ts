import { expect, test } from "bun:test";
import {
  Assets,
  boxMesh,
  cylinderMesh,
  loadScene,
  Mesh,
  MeshRenderer,
  Parent,
  quatFromEuler,
  Random,
  restoreGame,
  serializeGame,
  setPosition,
  Transform,
  torusMesh,
  vec3,
  Water,
} from "minamo";
import { restoreSnapshot, takeSnapshot } from "minamo/extend";
import { createHeadlessApp } from "minamo/headless";
import { applyImpulse, Buoyancy, Collider, RigidBody, RopeJoint } from "minamo/physics";
import { simulationOf } from "../../engine/physics/simulation.ts";
import { aboutZ, addBlock, addWalker, physicsGame } from "../support/physics.ts";
import { expectNear, range } from "../support/scenes.ts";

/** Water 40 m square and 20 m deep, whose surface is y = 0. */
async function lakeGame(settings = {}) {
  const game = await physicsGame({ floor: false });
  const lake = game.world.spawn(Water(settings), Transform({ scale: [40, 1, 40] }));
  return Object.assign(game, { lake });
}

const addFloat = (world, collider, mass, transform = {}, buoyancy = {}) =>
  world.spawn(Transform(transform), Collider(collider), RigidBody({ mass }), Buoyancy(buoyancy));

const handleOf = (world, entity) => simulationOf(world).replica.bodies.get(entity).handle;
const upOf = (world, entity) =>
  vec3.transformQuat([0, 1, 0], world.get(entity, Transform).rotation);
const RAFT = { size: [3, 0.4, 2] };

/** Cubic metres of the colliders that are under y = 0, by trying points. */
function countDisplaced(world, entity, reach) {
  const random = new Random(1);
  const [x, , z] = world.get(entity, Transform).position;
  const pieces = [...simulationOf(world).replica.bodies.get(entity).pieces];
  const side = 44;
  let inside = 0;
  for (let cell = 0; cell < side ** 3; cell++) {
    const places = [cell % side, Math.floor(cell / side) % side, Math.floor(cell / side ** 2)];
    const [a, b, c] = places.map((place) => ((place + random.next()) / side) * reach);
    const point = { x: x - reach + a * 2, y: -b * 2, z: z - reach + c * 2 };
    inside += Number(pieces.some(({ handle }) => handle.containsPoint(point)));
  }
  return (inside / side ** 3) * (reach * 2) ** 3;
}

test.each([0.1, 1, 20, 200, 500, 900])(
  "a box of %d kg/m³ sits at the depth that its density gives, and sleeps",
  async (density) => {
    using game = await lakeGame();
    const { world } = game;
    const box = addFloat(world, RAFT, density * 2.4, { position: [0, 2, 0] });
    game.run(25);
    const draft = 0.2 - game.positionOf(box)[1];
    expect(Math.abs(draft - (0.4 * density) / 1000)).toBeLessThan(0.001);
    expect(world.get(box, Buoyancy).submerged).toBeCloseTo(density / 1000, 2);
    expect(upOf(world, box)[1]).toBeGreaterThan(0.9999);
    expect(handleOf(world, box).isSleeping()).toBe(true);
  },
);

test("`density` stands in for mass over volume", async () => {
  using game = await lakeGame();
  const box = addFloat(game.world, RAFT, 1, {}, { density: 750 });
  game.run(12);
  expect(game.positionOf(box)[1]).toBeCloseTo(0.2 - 0.3, 2);
});

const WEDGE = new Mesh({
  positions: [-0.7, -0.4, -0.5, 0.7, -0.4, -0.5, 0, -0.4, 0.7, 0.1, 0.6, 0],
  indices: [0, 1, 2, 0, 3, 1, 1, 3, 2, 2, 3, 0],
});

test.each([
  ["box", { size: [1, 0.8, 0.9] }, 250],
  ["sphere", { shape: "sphere", radius: 0.6 }, 300],
  ["capsule", { shape: "capsule", radius: 0.4, height: 1.6 }, 250],
  ["cylinder", { shape: "cylinder", radius: 0.4, height: 1.4 }, 450],
  ["convex hull", { shape: "convex", mesh: WEDGE }, 180],
  ["concave ring", { shape: "concave", mesh: torusMesh() }, 60],
  ["mesh", { shape: "mesh", mesh: cylinderMesh(), offset: [0.1, 0, 0] }, 400],
])("a %s displaces its own weight", async (_, collider, mass) => {
  using game = await lakeGame();
  const rotation = quatFromEuler([0.4, 0.2, 0.7], "xyz");
  const body = addFloat(game.world, collider, mass, { position: [0, 1, 0], rotation });
  game.run(40);
  expect((countDisplaced(game.world, body, 0.9) * 1000) / mass).toBeCloseTo(1, 1);
  expect(handleOf(game.world, body).isSleeping()).toBe(true);
});

test("a catamaran floats level on its two hulls, and its trigger displaces nothing", async () => {
  using game = await lakeGame();
  const { world } = game;
  const boat = world.spawn(
    Transform({ rotation: aboutZ(0.5) }),
    RigidBody({ mass: 300 }),
    Buoyancy(),
  );
  for (const x of [-1, 1]) addBlock(world, [x, 0, 0], [0.5, 0.5, 3], Parent({ entity: boat }));
  world.spawn(Parent({ entity: boat }), Collider({ size: [4, 4, 4], trigger: true }));
  game.run(15);
  expect(game.positionOf(boat)[1]).toBeCloseTo(0.25 - 0.1, 2);
  expect(upOf(world, boat)[1]).toBeGreaterThan(0.9999);
});

test.each([2, 100, 1200])("a raft of %d kg that is tilted by 60° rights itself", async (mass) => {
  using game = await lakeGame();
  const raft = addFloat(game.world, RAFT, mass, { rotation: aboutZ(Math.PI / 3) });
  game.run(10);
  expect(upOf(game.world, raft)[1]).toBeGreaterThan(0.9999);
});

test.each([
  [600, 600],
  [100, 600],
  [10, 600],
])("a raft of %d kg carries %d kg at the depth of both, and they sleep", async (own, load) => {
  using game = await lakeGame();
  const { world } = game;
  const raft = addFloat(world, RAFT, own);
  const cargo = addBlock(world, [0, 0.6, 0], [1, 0.4, 1], RigidBody({ mass: load }));
  game.run(20);
  expect(game.positionOf(raft)[1]).toBeCloseTo(0.2 - (own + load) / 6000, 2);
  expect([raft, cargo].map((each) => handleOf(world, each).isSleeping())).toEqual([true, true]);

  world.destroy(cargo);
  let highest = 0;
  for (const _ of range(600)) {
    game.step();
    highest = Math.max(highest, game.positionOf(raft)[1]);
  }
  expect(highest).toBeLessThan(0.3);
  expect(game.positionOf(raft)[1]).toBeCloseTo(0.2 - own / 6000, 2);
});

test.each([5, 300])(
  "a buoy of %d kg with a low centre of mass rights itself from a capsize",
  async (mass) => {
    using game = await lakeGame();
    const { world } = game;
    const buoy = addFloat(world, { size: [1, 1, 1] }, mass, { rotation: aboutZ(2.8) });
    world.set(buoy, RigidBody, { centerOfMass: [0, -1.2, 0] });
    world.set(buoy, Buoyancy, { density: 300 });
    game.run(25);
    expect(upOf(world, buoy)[1]).toBeGreaterThan(0.999);
    expect(game.positionOf(buoy)[1]).toBeCloseTo(0.2, 2);
  },
);

test("a light body with a centre of mass of its own floats up, and keeps its mass", async () => {
  using game = await lakeGame();
  const box = addFloat(game.world, RAFT, 24, { position: [0, -3, 0] });
  game.world.set(box, RigidBody, { centerOfMass: [0, -0.1, 0], lockMove: "xz" });
  game.run(0.5);
  expect(handleOf(game.world, box).mass()).toBeCloseTo(24, 3);
  game.run(10);
  expectNear(game.positionOf(box), [0, 0.196, 0], 0.001);
});

test("a character weighs on a raft, and tips it", async () => {
  using game = await lakeGame();
  const { world } = game;
  const raft = addFloat(world, RAFT, 300, { position: [0, 0.15, 0] });
  const rider = addWalker(world, [0, 0, 0], [1, 0.4, 0]);
  game.run(15);
  expect(game.positionOf(raft)[1]).toBeCloseTo(0.2 - 370 / 6000, 2);
  // Its moment, over that of the waterline: 2 × 3³ / 12 m⁴.
  expect(upOf(world, raft)[0] / (70 / 4500)).toBeCloseTo(1, 0);
  expectNear(game.positionOf(rider), [1, 0.32, 0], 0.1);
});

test.each([
  ["box", { size: [1, 1, 1] }],
  ["ball", { shape: "sphere", radius: 0.5 }],
  ["plank", { size: [3, 0.02, 0.3] }],
  ["pole", { shape: "capsule", radius: 0.05, height: 3 }],
])("a %s of 10 g that is let go deep down rises at a sane speed, and settles", async (_, shape) => {
  using game = await lakeGame();
  const { world } = game;
  const rotation = quatFromEuler([0.3, 0.2, 0.5], "xyz");
  const body = addFloat(world, shape, 0.01, { position: [0, -5, 0], rotation });
  let [fastest, highest] = [0, 0];
  for (const _ of range(1200)) {
    game.step();
    fastest = Math.max(fastest, vec3.length(world.get(body, RigidBody).velocity));
    highest = Math.max(highest, game.positionOf(body)[1]);
  }
  expect(fastest).toBeLessThan(7);
  expect(highest).toBeLessThan(2.5);
  expect(handleOf(world, body).isSleeping()).toBe(true);
});

test("a light pole that cartwheels on to the water never gains energy", async () => {
  using game = await lakeGame();
  const { world } = game;
  const shape = { shape: "capsule", radius: 0.05, height: 4.7 };
  const pole = addFloat(world, shape, 0.02, { position: [0, 4, 0] });
  world.set(pole, RigidBody, { angularVelocity: [3, 0, 4] });
  // All that it has, if its spin and its height became speed.
  const fastest = Math.sqrt((4.7 ** 2 / 12) * 25 + 2 * 9.81 * 4);
  for (const _ of range(600)) {
    game.step();
    expect(vec3.length(world.get(pole, RigidBody).velocity)).toBeLessThan(fastest);
  }
  expect(game.positionOf(pole)[1]).toBeCloseTo(0.05, 2);
});

test("a stone sinks at the speed where drag meets its weight, and sleeps on the bed", async () => {
  using game = await lakeGame();
  const { world } = game;
  addBlock(world, [0, -20.5, 0], [40, 1, 40]);
  const stone = addFloat(world, { size: [0.5, 0.5, 0.5] }, 250, { position: [0, -1, 0] });
  game.run(4);
  const speed = -world.get(stone, RigidBody).velocity[1];
  expect((1000 * 0.25 * (0.5 + speed / 2) * speed) / (125 * 9.81)).toBeCloseTo(1, 2);
  game.run(8);
  expect(game.positionOf(stone)[1]).toBeCloseTo(-19.75, 1);
  expect(handleOf(world, stone).isSleeping()).toBe(true);
});

test("without drag a box bobs with the period of the formula, and gains no height", async () => {
  using game = await lakeGame();
  const box = addFloat(
    game.world,
    { size: [3, 1, 3] },
    4500,
    { position: [0, 0.2, 0] },
    { drag: 0 },
  );
  const heights = range(600).map(() => {
    game.step();
    return game.positionOf(box)[1];
  });
  const dips = range(599).filter((step) => heights[step] > 0 && heights[step + 1] <= 0);
  const period = (dips.at(-1) - dips[0]) / (dips.length - 1) / 60;
  expect(period / (2 * Math.PI * Math.sqrt(0.5 / 9.81))).toBeCloseTo(1, 1);
  expect(Math.max(...heights)).toBeLessThanOrEqual(0.2);
});

test("a boat glides farther ahead than sideways, and stops spinning", async () => {
  using game = await lakeGame();
  const { world } = game;
  const boats = [-10, 0, 10].map((z) =>
    addFloat(world, { size: [3, 0.4, 1] }, 600, { position: [0, 0, z] }),
  );
  world.set(boats[0], RigidBody, { velocity: [1, 0, 0] });
  world.set(boats[1], RigidBody, { velocity: [0, 0, 1] });
  world.set(boats[2], RigidBody, { angularVelocity: [0, 3, 0] });
  game.run(15);
  expect(game.positionOf(boats[0])[0]).toBeGreaterThan(game.positionOf(boats[1])[2] * 2);
  expect(vec3.length(world.get(boats[2], RigidBody).angularVelocity)).toBeLessThan(0.01);
});

test("what floats drifts with the flow, which turns with its water", async () => {
  using game = await lakeGame({ flow: [0.5, 0] });
  const { world } = game;
  world.set(game.lake, Transform, { rotation: quatFromEuler([0, Math.PI / 2, 0], "xyz") });
  const box = addFloat(world, { size: [0.5, 0.2, 0.5] }, 20);
  game.run(10);
  expectNear(world.get(box, RigidBody).velocity, [0, 0, -0.5], 0.01);
});

test("only what has Buoyancy floats, and only within the water's outline and depth", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  const round = MeshRenderer({ mesh: cylinderMesh({ radius: 1, height: 2 }) });
  world.spawn(Water(), round, Transform({ position: [0, 5, 0], scale: [10, 3, 10] }));
  const drop = (position) => addFloat(world, { size: [1, 0.4, 1] }, 200, { position });
  const [within, deep] = [drop([6.5, 5, 6.5]), drop([0, 2.5, 4])];
  const [inCorner, under] = [drop([-7.5, 5, 7.5]), drop([0, 1.5, 0])];
  const plain = addBlock(world, [3, 5, 0], [1, 1, 1], RigidBody());
  const inAir = addBlock(world, [30, 5, 0], [1, 1, 1], RigidBody());
  game.run(8);
  for (const body of [within, deep]) expect(game.positionOf(body)[1]).toBeCloseTo(5, 2);
  for (const body of [inCorner, under]) expect(game.positionOf(body)[1]).toBeLessThan(-100);
  expect(game.positionOf(plain)[1]).toBe(game.positionOf(inAir)[1]);
});

test("waters that adjoin or overlap lift a body once", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  for (const x of [-5, 0, 5]) {
    const place = Transform({ position: [x, 0, 0], scale: [10, 4, 10] });
    world.spawn(Water(), MeshRenderer({ mesh: boxMesh() }), place);
  }
  const raft = addFloat(world, RAFT, 600);
  game.run(10);
  expect(game.positionOf(raft)[1]).toBeCloseTo(0.1, 2);
});

test.each([
  ["a tide", ({ world, lake }) => setPosition(world, lake, 0, 1, 0), 1.1],
  ["a new density", ({ world }, box) => world.set(box, Buoyancy, { density: 750 }), -0.1],
  ["a new mass", ({ world }, box) => world.set(box, RigidBody, { mass: 1200 }), 0],
  ["a blow", ({ world }, box) => applyImpulse(world, box, [0, -900, 0], [1, 0, 0]), 0.1],
  ["drained water", ({ world, lake }) => world.destroy(lake), -2.8],
  ["the loss of its Buoyancy", ({ world }, box) => world.remove(box, Buoyancy), -2.8],
])("%s wakes a sleeping body", async (_, disturb, height) => {
  using game = await lakeGame();
  addBlock(game.world, [0, -3.5, 0], [40, 1, 40]);
  const box = addFloat(game.world, RAFT, 600);
  game.run(10);
  expect(handleOf(game.world, box).isSleeping()).toBe(true);
  disturb(game, box);
  game.step(2);
  expect(handleOf(game.world, box).isSleeping()).toBe(false);
  game.run(12);
  expect(game.positionOf(box)[1]).toBeCloseTo(height, 2);
});

test("bodies that jostle in a heap all come to rest, and stay there", async () => {
  using game = await lakeGame();
  const { world } = game;
  const bodies = range(12).map((index) =>
    addFloat(world, { size: [0.6, 0.4, 0.6] }, 5 + index * 8, {
      position: [(index % 3) * 0.4, 0.5 + index * 0.5, (index % 2) * 0.3],
    }),
  );
  game.run(40);
  const places = bodies.map(game.positionOf);
  game.run(3);
  expect(bodies.map(game.positionOf)).toEqual(places);
});

test("a light body that slept in the water has its own mass again once it is out", async () => {
  using game = await lakeGame();
  const { world } = game;
  const box = addFloat(world, RAFT, 2, { position: [0, 0.2, 0] });
  game.run(10);
  expect(handleOf(world, box).isSleeping()).toBe(true);
  setPosition(world, box, 0, 50, 0);
  game.step();
  expect(handleOf(world, box).mass()).toBeCloseTo(2, 3);
});

test("a save and a snapshot resume a bobbing body", async () => {
  using game = await lakeGame();
  const { world } = game;
  const box = addFloat(world, RAFT, 200, { position: [0, 1, 0], rotation: aboutZ(0.3) });
  game.run(0.5);
  const [save, snapshot] = [serializeGame(world), takeSnapshot(world, [box])];
  game.run(0.5);
  const wanted = game.positionOf(box);
  restoreSnapshot(world, snapshot);
  game.run(0.5);
  expectNear(game.positionOf(box), wanted, 1e-4);
  await restoreGame(world, save);
  game.run(0.5);
  expectNear(game.positionOf(world.query(Buoyancy)[0]), wanted, 1e-4);
});

test("on a server, a body floats in the water of a scene that was loaded before it", async () => {
  const app = createHeadlessApp({ capacity: 64 });
  const { world } = app;
  const components = { Transform: { scale: [20, 1, 20] }, Water: {} };
  const scene = { format: "minamo-scene", version: 1, entities: [{ id: "lake", components }] };
  world.resource(Assets).provide("lake.scene.json", new Blob([JSON.stringify(scene)]));
  await loadScene(world, "lake.scene.json");
  const box = addFloat(world, RAFT, 600);
  await app.ready();
  app.step(600);
  expect(world.get(box, Transform).position[1]).toBeCloseTo(0.1, 2);
  expect(app.plugins.join(" ")).not.toMatch(/reflections|presentation/);
  app.dispose();
});

test("an impossible setting names its field", () => {
  expect(() => Buoyancy({ density: -1 })).toThrow("Buoyancy.density");
  expect(() => Buoyancy({ drag: Number.NaN })).toThrow("Buoyancy.drag");
});

test("a light buoy on a rope lifts a stone that it can bear, and both sleep", async () => {
  using game = await lakeGame();
  const { world } = game;
  const buoy = addFloat(world, { size: [2, 0.5, 2] }, 20);
  const stone = addFloat(world, { size: [0.5, 0.5, 0.5] }, 505, { position: [0, -3, 0] });
  world.add(stone, RopeJoint({ other: buoy, length: 3, otherAnchor: [0, 0, 0] }));
  game.run(30);
  // The stone displaces 125 kg itself.
  expect(game.positionOf(buoy)[1]).toBeCloseTo(0.25 - 400 / 4000, 2);
  expect([buoy, stone].map((each) => handleOf(world, each).isSleeping())).toEqual([true, true]);
});
