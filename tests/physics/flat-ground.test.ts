import { expect, test } from "bun:test";
import { boxMesh, Mesh, MeshRenderer, Parent, planeMesh, Transform } from "minamo";
import { applyForce, CharacterController, Collider, RigidBody } from "minamo/physics";
import { aboutZ, addBlock, addWalker, physicsGame } from "../support/physics.ts";
import { range } from "../support/scenes.ts";

const SLICK = { friction: 0 };
const cube = boxMesh({ width: 2, height: 1, depth: 2 });
const square = planeMesh({ width: 2, depth: 2 });
const tiles = (y, add) =>
  range(18).flatMap((x) => [-1, 1].map((z) => add(Transform({ position: [x * 2, y, z] }))));

/** Each lays level ground at y = 0 from x = −1 to 35, with a seam along z = 0. */
const GROUNDS = {
  "one mesh": (world) =>
    world.spawn(
      Collider({ shape: "mesh", mesh: planeMesh({ width: 80, depth: 8, segments: 40 }), ...SLICK }),
    ),
  boxes: (world) => tiles(-0.5, (at) => world.spawn(at, Collider({ size: [2, 1, 2], ...SLICK }))),
  hulls: (world) =>
    tiles(-0.5, (at) => world.spawn(at, Collider({ shape: "convex", mesh: cube, ...SLICK }))),
  "flat meshes": (world) =>
    tiles(0, (at) => world.spawn(at, Collider({ shape: "mesh", mesh: square, ...SLICK }))),
  "a level's blocks": (world) => {
    const level = world.spawn(Collider({ shape: "mesh", ...SLICK }));
    tiles(-0.5, (at) => world.spawn(at, MeshRenderer({ mesh: cube }), Parent({ entity: level })));
  },
};

const SHAPES = {
  box: { size: [1, 1, 1] },
  ball: { shape: "sphere", radius: 0.5 },
  capsule: { shape: "capsule", radius: 0.3, height: 1 },
  cylinder: { shape: "cylinder", radius: 0.5, height: 1 },
  hull: { shape: "convex", mesh: boxMesh() },
};

const addSlider = (world, shape, velocity, position = [0, 0.5, -0.8]) =>
  world.spawn(
    Transform({ position }),
    RigidBody({ velocity, lockRotation: shape === "capsule" }),
    Collider({ ...SHAPES[shape], ...SLICK }),
  );

const pairs = Object.keys(GROUNDS).flatMap((ground) =>
  Object.keys(SHAPES).map((shape) => [shape, ground]),
);

test.each(pairs)("a %s slides level over %s, and loses no speed", async (shape, ground) => {
  for (const speed of [1.7, 15, 31]) {
    using game = await physicsGame({ floor: false });
    GROUNDS[ground](game.world);
    const body = addSlider(game.world, shape, [speed, 0, 1]);
    let bump = 0;
    for (let step = 0; step < 60; step++) {
      game.step();
      bump = Math.max(bump, Math.abs(game.positionOf(body)[1] - 0.5));
    }
    expect(bump, `at ${speed} m/s`).toBeLessThan(0.01);
    expect(game.positionOf(body)[0] / speed, `at ${speed} m/s`).toBeWithin(0.98, 1.02);
  }
});

test.each(Object.keys(GROUNDS))("a character walks level over %s", async (ground) => {
  using game = await physicsGame({ floor: false });
  GROUNDS[ground](game.world);
  const walker = addWalker(game.world, [7, 0, 0.5], [0, 0, -0.5]);
  game.run(0.5);
  for (let step = 0; step < 90; step++) {
    game.step();
    expect(Math.abs(game.positionOf(walker)[1])).toBeLessThan(0.002);
    expect(game.world.get(walker, CharacterController).velocity[0]).toBeCloseTo(7, 3);
  }
});

test("a crate that is dragged slowly does not catch on a seam", async () => {
  using game = await physicsGame({ floor: false });
  tiles(-0.5, (at) => game.world.spawn(at, Collider({ size: [2, 1, 2] })));
  const crate = addBlock(game.world, [0, 0.25, -1], [1, 0.5, 1], RigidBody());
  for (let step = 0; step < 240; step++) {
    applyForce(game.world, crate, [0.5 * 9.81 + 0.5, 0, 0]);
    game.step();
  }
  expect(game.positionOf(crate)[0]).toBeCloseTo(0.5 * 0.5 * 16, 0);
});

test("a wall of flush blocks does not catch what slides along it", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  for (const x of range(12)) addBlock(world, [x * 2, 0, 1], [2, 4, 1], Collider(SLICK));
  const body = addSlider(world, "box", [10, 0, 0], [0, 0, 0]);
  world.set(body, RigidBody, { gravityScale: 0 });
  for (let step = 0; step < 90; step++) {
    applyForce(world, body, [0, 0, 10]);
    game.step();
  }
  expect(game.positionOf(body)[0]).toBeCloseTo(15, 1);
});

test.each(["box", "ball"])("a real kerb and a real ramp still act on a %s", async (shape) => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  addBlock(world, [0, -0.5, 0], [8, 1, 20], Collider(SLICK));
  addBlock(world, [8, -0.2, -5], [8, 1, 4], Collider(SLICK));
  const ramp = Collider({ size: [20, 1, 4], offset: [10, -0.5, 0], ...SLICK });
  world.spawn(ramp, Transform({ position: [4, 0, 5], rotation: aboutZ(0.2) }));
  const [stopped, climber] = [-5, 5].map((z) => addSlider(world, shape, [2, 0, 0], [2, 0.5, z]));
  world.set(climber, RigidBody, { velocity: [6, 0, 0] });
  game.run(1.5);
  expect(game.positionOf(stopped)[0]).toBeLessThan(3.8);
  const [x, y] = game.positionOf(climber);
  expect(x).toBeGreaterThan(7);
  expect(y).toBeCloseTo((x - 4) * Math.tan(0.2) + 0.5 / Math.cos(0.2), 1);
});

test.each(Object.keys(SHAPES))(
  "a %s slides level over a floor ten kilometres wide",
  async (shape) => {
    for (const floor of [
      { size: [1e4, 1, 1e4], offset: [0, -0.5, 0] },
      { shape: "mesh", mesh: planeMesh({ width: 1e4, depth: 1e4 }) },
    ]) {
      using game = await physicsGame({ floor: false });
      game.world.spawn(Collider({ ...floor, ...SLICK }));
      const body = addSlider(game.world, shape, [5, 0, 1]);
      for (let step = 0; step < 90; step++) {
        game.step();
        expect(game.positionOf(body)[1], floor.shape).toBeWithin(0.495, 0.505);
      }
    }
  },
);

test.each(Object.keys(SHAPES))("a %s slides off a mesh table unhindered", async (shape) => {
  using game = await physicsGame({ floor: false });
  const table = Collider({ shape: "mesh", mesh: cube, ...SLICK });
  game.world.spawn(table, Transform({ position: [0, -0.5, -0.8] }));
  const body = addSlider(game.world, shape, [3, 0, 0]);
  game.run(1);
  expect(game.positionOf(body)[0]).toBeWithin(2.95, 3.3);
});

test.each(Object.keys(SHAPES))("a mesh holds a %s from behind as well", async (shape) => {
  for (const speed of [3, 40]) {
    using game = await physicsGame({ floor: false });
    const room = boxMesh({ width: 12, height: 4, depth: 12 });
    game.world.spawn(Collider({ shape: "mesh", mesh: room, offset: [0, 2, 0], ...SLICK }));
    const body = addSlider(game.world, shape, [speed, 0, 0], [-3, 0.5, 0.3]);
    for (let step = 0; step < 240; step++) {
      game.step();
      const [x, y] = game.positionOf(body);
      if (x < 5 && step < 120 / speed) expect(y).toBeWithin(0.49, 0.51);
      expect([x < 5.9, y > 0.25], `at ${speed} m/s`).toEqual([true, true]);
    }
  }
});

test.each(["back", "rim"])(
  "on a mesh's floor, a box is stopped by the %s of a plate in that mesh",
  async (kind) => {
    using game = await physicsGame({ floor: false });
    const floor = [-9, 0, -9, -9, 0, 9, 19, 0, 0];
    const plate =
      kind === "back" ? [3, 0, -9, 3, 9, 0, 3, 0, 9] : [3, 0.5, -9, 3, 0.5, 9, 9, 0.5, 0];
    const mesh = new Mesh({ positions: [...floor, ...plate] });
    game.world.spawn(Collider({ shape: "mesh", mesh, ...SLICK }));
    const body = addSlider(game.world, "box", [4, 0, 0]);
    game.run(1.5);
    expect(game.positionOf(body)[0]).toBeLessThan(2.52);
  },
);

test.each(Object.keys(SHAPES))(
  "a floor whose triangles face both ways holds a %s",
  async (shape) => {
    using game = await physicsGame({ floor: false });
    const { positions, indices } = planeMesh({ width: 40, depth: 40, segments: 10 });
    const mixed = indices.map((_, at) => indices[at % 18 < 3 ? at + 2 - (at % 3) * 2 : at]);
    game.world.spawn(
      Collider({ shape: "mesh", mesh: new Mesh({ positions, indices: mixed }), ...SLICK }),
    );
    const body = addSlider(game.world, shape, [3, 0, 1], [-9, 0.5, -3]);
    for (let step = 0; step < 240; step++) {
      game.step();
      expect(game.positionOf(body)[1]).toBeGreaterThan(0.45);
    }
  },
);
