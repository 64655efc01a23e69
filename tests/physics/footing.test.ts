import { expect, test } from "bun:test";
import { boxMesh, MeshRenderer, Parent, planeMesh, Transform } from "minamo";
import { CharacterController, Collider, jump } from "minamo/physics";
import { aboutZ, addBlock, addWalker, physicsGame } from "../support/physics.ts";
import { expectNear, range } from "../support/scenes.ts";

const STILL = [0, 0, 0];
test.each([
  [55, 55, 0],
  [70, 90, 0],
  [60, 60, 0.2],
])("between slopes of %d° and %d°, it stands, walks along and jumps", async (a, b, grade) => {
  using game = await physicsGame({ floor: false });
  const { world } = game;
  const trench = world.spawn(
    Transform({ rotation: [-Math.sin(grade / 2), 0, 0, Math.cos(grade / 2)] }),
  );
  for (const [side, degrees] of [
    [1, a],
    [-1, b],
  ]) {
    const slab = Collider({ size: [8, 1, 40], offset: [side * 3, -0.5, 0] });
    const rotation = aboutZ((side * degrees * Math.PI) / 180);
    world.spawn(slab, Transform({ rotation }), Parent({ entity: trench }));
  }
  const walker = addWalker(world, STILL, [0.4, 2, 0]);
  game.run(1.5);
  const rest = game.positionOf(walker);
  game.run(0.5);
  expectNear(game.positionOf(walker), rest, 0.005);
  world.set(walker, CharacterController, { move: [0, 0, 2] });
  game.run(1);
  expect(world.get(walker, CharacterController).grounded).toBe(true);
  const [, from, along] = game.positionOf(walker);
  expect(along - rest[2]).toBeGreaterThan(1.7);
  jump(world, walker);
  world.set(walker, CharacterController, { move: STILL });
  game.step(20);
  expect(game.positionOf(walker)[1] - from).toBeCloseTo(1.1, 1);
});

test("a steep slope beside a wall is still no footing", async () => {
  using game = await physicsGame({ floor: false });
  game.world.spawn(Collider({ size: [60, 1, 10] }), Transform({ rotation: aboutZ(1) }));
  addBlock(game.world, [0, 0, 0.81], [60, 60, 1]);
  const walker = addWalker(game.world, [0, 0, 2], [0, 1.5, 0]);
  for (let step = 0; step < 90; step++) {
    game.step();
    expect(game.world.get(walker, CharacterController).grounded).toBe(false);
  }
  expect(game.positionOf(walker)[1]).toBeLessThan(-2);
});

const plane = (side) => MeshRenderer({ mesh: planeMesh({ width: side, depth: side }) });
const FLOORS = {
  box: (side) => [Collider({ size: [side, 0.02, side], offset: [0, -0.01, 0] })],
  "fitted box": (side) => [plane(side), Collider()],
  mesh: (side) => [plane(side), Collider({ shape: "mesh" })],
  hull: (side) => [
    Collider({ shape: "convex", mesh: boxMesh(), offset: [0, -0.5, 0] }),
    Transform({ scale: [side, 1, side] }),
  ],
  disc: (side) => [
    Collider({ shape: "cylinder", radius: side / 2, height: 1, offset: [0, -0.5, 0] }),
  ],
  field: (side) => [
    Collider({ shape: "heightField", size: [side, 0, side], heights: range(2).map(() => [0, 0]) }),
  ],
};

test.each(Object.keys(FLOORS))("its feet stay on a %s floor of any size", async (kind) => {
  for (const side of [50, 1e3, 1e6]) {
    using game = await physicsGame({ floor: false });
    game.world.spawn(...FLOORS[kind](side));
    addBlock(game.world, [2, 0.1, 5], [1, 0.2, 4]);
    const walker = addWalker(game.world, [6, 0, 2], [-7, 0.3, 2]);
    game.run(0.5);
    const [from] = game.positionOf(walker);
    for (let step = 0; step < 120; step++) {
      game.step();
      const [x, y] = game.positionOf(walker);
      if (Math.abs(x - 2) > 0.9) expect(Math.abs(y), `${side} m wide`).toBeLessThan(0.001);
      expect(game.world.get(walker, CharacterController).grounded).toBe(true);
    }
    expect(game.positionOf(walker)[0] - from).toBeCloseTo(12, 1);
  }
});

test("it keeps to a vast slope, and comes up out of a vast floor that it was put in", async () => {
  using game = await physicsGame({ floor: false });
  const slab = Collider({ size: [1e4, 10, 1e4], offset: [0, -5, 0] });
  game.world.spawn(slab, Transform({ rotation: aboutZ(0.3) }));
  const walker = addWalker(game.world, [3, 0, 1], [0, -0.5, 0]);
  game.run(2);
  const [x, y] = game.positionOf(walker);
  const tilt = 0.315 * (1 / Math.cos(0.3) - 1);
  expect(x).toBeGreaterThan(5);
  expect(y).toBeCloseTo(x * Math.tan(0.3) + tilt, 2);
});
