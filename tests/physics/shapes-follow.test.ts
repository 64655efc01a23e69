import { expect, test } from "bun:test";
import {
  boxMesh,
  capsuleMesh,
  cylinderMesh,
  MeshRenderer,
  Model,
  NO_ENTITY,
  Parent,
  Random,
  raycast,
  setParent,
  setPosition,
  sphereMesh,
  Transform,
  torusMesh,
} from "minamo";
import { Collider, castRay, RigidBody } from "minamo/physics";
import { aboutZ, addBlock, addWalker, physicsGame } from "../support/physics.ts";
import { expectNear, range } from "../support/scenes.ts";

const down = (x, z = 0) => ({ origin: [x, 20, z], direction: [0, -1, 0] });
const topAt = (world, x, z) => castRay(world, down(x, z))?.point[1];
const addPart = (world, parent, position, mesh = boxMesh()) =>
  world.spawn(Parent({ entity: parent }), MeshRenderer({ mesh }), Transform({ position }));

const DRAWN = {
  box: boxMesh({ width: 2, height: 0.4 }),
  convex: boxMesh({ width: 2, height: 0.4 }),
  mesh: torusMesh(),
  sphere: sphereMesh(),
  capsule: capsuleMesh(),
  cylinder: cylinderMesh(),
};

test.each(Object.keys(DRAWN))(
  "a %s is where it is drawn, however it is stretched",
  async (shape) => {
    using game = await physicsGame({ floor: false });
    const { world } = game;
    const parent = world.spawn(Transform());
    const thing = addPart(world, parent, [0.2, 0, 0], DRAWN[shape]);
    world.add(thing, Collider({ shape }));
    const random = new Random(3);
    for (const [outer, inner, angle] of [
      [[3, 1, 1], [1, 1, 1], 0.5],
      [[1, 1, 1], [2, 0.7, 1], 0],
      [[-2, 1, 1.5], [1, 2, 1], 1.1],
      [[2, 2, 2], [1, 1, 1], 1.1],
    ]) {
      world.set(parent, Transform, { scale: outer });
      world.set(thing, Transform, { scale: inner, rotation: aboutZ(angle) });
      let compared = 0;
      for (let sample = 0; sample < 150; sample++) {
        const ray = down(random.range(-2, 2), random.range(-0.8, 0.8));
        const drawn = raycast(world, ray);
        if (!drawn || drawn.normal[1] < 0.5) continue;
        const gap = Math.abs(castRay(world, ray).distance - drawn.distance) * drawn.normal[1];
        expect(gap).toBeLessThan(["box", "convex", "mesh"].includes(shape) ? 1e-3 : 0.03);
        compared++;
      }
      expect(compared).toBeGreaterThan(5);
    }
  },
);

test("a height field is the same surface when it is mirrored", async () => {
  using game = await physicsGame({ floor: false });
  const random = new Random(5);
  const heights = range(4).map(() => range(5).map(() => random.range(0, 2)));
  const field = game.world.spawn(Collider({ shape: "heightField", heights }));
  const spots = range(30).map(() => [random.range(-2, 2), random.range(-1.5, 1.5)]);
  const tops = spots.map(([x, z]) => topAt(game.world, x, z));
  game.world.set(field, Transform, { scale: [-1, 1, 1] });
  expectNear(
    spots.map(([x, z]) => topAt(game.world, -x, z)),
    tops,
    1e-4,
  );
});

test.each(["box", "convex", "mesh", "cylinder"])("a %s follows a change of mesh", async (shape) => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  const thing = world.spawn(MeshRenderer({ mesh: boxMesh() }), Collider({ shape }));
  game.step();
  world.set(thing, MeshRenderer, { mesh: boxMesh({ height: 4 }) });
  expect(topAt(world, 0)).toBeCloseTo(2, 3);
  world.store(MeshRenderer).mesh[thing] = boxMesh({ height: 6 });
  game.step();
  expect(topAt(world, 0)).toBeCloseTo(3, 3);
});

test.each(["box", "convex", "mesh"])(
  "a %s follows whatever happens to its children",
  async (shape) => {
    using game = await physicsGame({ floor: false });
    const { world } = game;
    const level = world.spawn(Collider({ shape }));
    addPart(world, level, [0, 0, 0]);
    const group = world.spawn(Parent({ entity: level }));
    const expectTop = (top) => {
      expect(topAt(world, 0)).toBeCloseTo(top, 3);
      game.step();
      expect(topAt(world, 0)).toBeCloseTo(top, 3);
    };
    expectTop(0.5);
    const roof = addPart(world, group, [0, 2, 0]);
    expectTop(2.5);
    setPosition(world, group, 0, 1, 0);
    expectTop(3.5);
    world.set(roof, Transform, { scale: [1, 3, 1] });
    expectTop(4.5);
    world.remove(roof, MeshRenderer);
    expectTop(0.5);
    world.add(roof, MeshRenderer({ mesh: boxMesh({ height: 2 }) }));
    expectTop(6);
    setParent(world, roof, NO_ENTITY);
    expectTop(0.5);
    setParent(world, roof, level);
    expectTop(5);
    world.add(roof, RigidBody({ gravityScale: 0 }));
    expectTop(0.5);
    world.remove(roof, RigidBody);
    expectTop(5);
    world.destroy(roof);
    expectTop(0.5);
    expect(world.log.errors).toEqual([]);
  },
);

test("a collider follows its model, as that comes and goes", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  const statue = world.spawn(Model({ src: "keeper.glb" }), Collider({ shape: "mesh" }));
  for (const src of ["keeper.glb", "", "keeper.glb"]) {
    world.set(statue, Model, { src });
    game.step();
    await game.app.ready();
    expect(topAt(world, 0) > 1.2).toBe(src !== "");
  }
  expect(world.log.errors).toEqual([]);
});

test("a slight change of a large scale counts", async () => {
  using game = await physicsGame({ floor: false });
  const tower = addBlock(game.world, [0, -1000, 0], [1, 1, 1], Transform({ scale: [1, 2000, 1] }));
  game.step();
  game.world.set(tower, Transform, { scale: [1, 2001, 1] });
  expect(topAt(game.world, 0)).toBeCloseTo(0.5, 3);
});

test("what rests on a level's part falls when that goes, and rides when it moves", async () => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  const level = world.spawn(Collider({ shape: "mesh" }));
  const [trap, slider, lift] = [0, 3, 6].map((x) => addPart(world, level, [x, -0.5, 0]));
  const crates = [0, 3].map((x) => addBlock(world, [x, 0.25, 0], [0.5, 0.5, 0.5], RigidBody()));
  const rider = addWalker(world, [0, 0, 0], [6, 0, 0]);
  game.run(3);
  world.destroy(trap);
  setPosition(world, slider, 3, -0.5, 5);
  for (let step = 1; step <= 60; step++) {
    setPosition(world, lift, 6 + step / 30, step / 60 - 0.5, 0);
    game.step();
  }
  for (const crate of crates) expect(game.positionOf(crate)[1]).toBeLessThan(-4);
  expectNear(game.positionOf(rider), [8, 1, 0], 2e-3);
});

test("a dynamic ball stays round, and says so if it is not drawn round", async () => {
  using game = await physicsGame();
  const egg = [MeshRenderer({ mesh: sphereMesh() }), Transform({ scale: [1, 2, 1] })];
  game.world.spawn(...egg, RigidBody(), Collider({ shape: "sphere" }));
  game.step();
  expect(game.world.log.warnings).toEqual([expect.stringContaining('use the shape "convex"')]);
});
