import { expect, test } from "bun:test";
import {
  Assets,
  boxMesh,
  defineSystem,
  MeshRenderer,
  Model,
  Parent,
  planeMesh,
  quatFromEuler,
  setPosition,
  Transform,
} from "minamo";
import {
  findNearestPoint,
  findPath,
  findRandomPoint,
  NavAgent,
  NavLink,
  NavMesh,
  NavObstacle,
} from "minamo/navigation";
import { CharacterController, Collider, castRay, RigidBody } from "minamo/physics";
import { aboutZ, addBlock } from "../support/physics.ts";
import { emptyGame, expectNear, range } from "../support/scenes.ts";
import { addWall, EAST, gapToWall, levelGap, mazeOf, WEST, yard } from "./yard.ts";

test("across open ground a path is one straight line on the floor, over any tiles", async () => {
  using game = await yard({ side: 60 });
  for (const turn of range(24)) {
    const from = [Math.cos(turn) * 25, 0, Math.sin(turn) * 25];
    const to = [Math.cos(turn + 2.5) * 22, 0, Math.sin(turn + 2.5) * 22];
    const { points, length, isComplete } = findPath(game.world, from, to);
    expectNear(points.flat(), [...from, ...to], 1e-4);
    expect([points.length, isComplete]).toEqual([2, true]);
    expect(length).toBeCloseTo(levelGap(from, to), 3);
  }
});

test("a path round a wall is as long as geometry says, and keeps its distance", async () => {
  using game = await yard();
  addWall(game.world, 0, 0, 2, 10);
  const { points, length } = findPath(game.world, WEST, EAST);
  const around = (clearance) => 2 * Math.hypot(9 - clearance, 5 + clearance) + 2 + 2 * clearance;
  expect(length).toBeGreaterThan(around(0.15));
  expect(length).toBeLessThan(around(0.6));
  for (const point of points) expect(gapToWall(point, [0, 0, 2, 10])).toBeGreaterThanOrEqual(0.29);
});

test("a path through a large maze is as long as the way between its cells", async () => {
  using game = await yard({ side: 0 });
  const { walls, stepsTo } = mazeOf(30, 2);
  addBlock(game.world, [29, -0.5, 29], [60, 1, 60]);
  for (const wall of walls) addWall(game.world, ...wall);
  const { length, isComplete } = findPath(game.world, [0, 0, 0], [58, 0, 58]);
  expect(isComplete).toBe(true);
  // Cutting each corner saves at most half.
  expect(length / (stepsTo(29, 29) * 2)).toBeWithin(0.5, 1);

  const agent = game.addAgent([0, 0, 0], { destination: [58, 0, 58], speed: 6, acceleration: 60 });
  expect(levelGap(game.walk(agent, (length / 6) * 1.5).at(-1), [58, 0, 58])).toBeLessThan(0.11);
});

const drawn = MeshRenderer({ mesh: boxMesh({ width: 2, height: 6, depth: 2 }) });
test.each([
  ["box", [Collider({ size: [2, 6, 2] })]],
  ["sphere", [Collider({ shape: "sphere", radius: 1 })]],
  ["capsule", [Collider({ shape: "capsule", radius: 1, height: 6 })]],
  ["cylinder", [Collider({ shape: "cylinder", radius: 1, height: 6 })]],
  ["convex", [Collider({ shape: "convex" }), drawn]],
  ["concave", [Collider({ shape: "concave" }), drawn]],
  ["mesh", [Collider({ shape: "mesh" }), drawn]],
  ["fitted box", [Collider(), drawn]],
  ["kinematic box", [Collider({ size: [2, 6, 2] }), RigidBody({ type: "kinematic" })]],
])("a %s is walked around, at any scale", async (_, parts) => {
  using game = await yard();
  const thing = game.world.spawn(Transform({ position: [0, 1, 0] }), ...parts);
  for (const scale of [
    [1, 1, 1],
    [3, 3, 3],
    [1, 1, 4],
  ]) {
    game.world.set(thing, Transform, { scale });
    const { points, isComplete } = findPath(game.world, WEST, EAST);
    const widest = Math.max(...points.map(([, , z]) => Math.abs(z)));
    expect(isComplete).toBe(true);
    expect(widest - scale[2]).toBeWithin(0.2, 0.7);
  }
});

test("triggers, dynamic bodies, characters, what agents carry and ignored layers do not count", async () => {
  using game = await yard({ settings: { ignores: [3] } });
  const { world } = game;
  addWall(world, -6, 0, 1, 4, Collider({ trigger: true }));
  addWall(world, -3, 0, 1, 4, RigidBody());
  addWall(world, 0, 0, 1, 4, Collider({ layer: 3 }));
  const hero = world.spawn(CharacterController(), Transform({ position: [3, 0, 0] }));
  addWall(world, 0, 0, 1, 4, Parent({ entity: hero }));
  addWall(world, 6, 0, 1, 4, NavAgent(), RigidBody({ type: "kinematic" }));
  expect(findPath(world, WEST, EAST).length).toBeCloseTo(20, 3);
});

test("on a height field the mesh lies where rays find the ground", async () => {
  using game = await yard({ side: 0 });
  const heights = range(21).map((z) => range(31).map((x) => Math.sin(x / 3) + z / 5));
  const placed = Transform({ position: [3, 7, 1], scale: [1, 0.8, 1.2] });
  game.world.spawn(placed, Collider({ shape: "heightField", heights, size: [30, 0, 20] }));
  for (const at of range(100)) {
    const origin = [(at % 10) * 2.3 - 8, 50, Math.floor(at / 10) * 2.1 - 9];
    const { point } = castRay(game.world, { origin, direction: [0, -1, 0] });
    expectNear(findNearestPoint(game.world, point), point, 0.15);
  }
});

test("a collider that fits a loading model counts once that has come", async () => {
  using game = await yard();
  const { world } = game;
  world.spawn(Model({ src: "keeper.glb" }), Collider(), Transform({ scale: [5, 5, 5] }));
  game.step();
  expect([world.resource(Assets).getModel("keeper.glb"), game.built()]).toEqual([undefined, 0]);
  await game.app.ready();
  game.step(2);
  expect(game.built()).toBe(16);
  expect(findPath(world, WEST, EAST).length).toBeGreaterThan(20.1);
});

test.each([
  [0.7, true],
  [0.9, false],
])("a slope of %p radians can be climbed: %p", async (angle, isClimbed) => {
  using game = await yard();
  const ramp = Transform({ rotation: aboutZ(angle) });
  game.world.spawn(ramp, Collider({ shape: "mesh", mesh: planeMesh({ width: 16, depth: 4 }) }));
  const top = [6 * Math.cos(angle), 6 * Math.sin(angle), 0];
  expect(findPath(game.world, WEST, top).isComplete).toBe(isClimbed);
});

test.each([
  [
    "a step of 0.3 m",
    [
      [0, 0.15, 0],
      [4, 0.3, 30],
    ],
    true,
  ],
  [
    "a step of 0.45 m",
    [
      [0, 0.225, 0],
      [4, 0.45, 30],
    ],
    false,
  ],
  [
    "a beam at 2 m",
    [
      [0, 2.5, 0],
      [1, 1, 30],
    ],
    true,
  ],
  [
    "a beam at 1.7 m",
    [
      [0, 2.2, 0],
      [1, 1, 30],
    ],
    false,
  ],
])("%s is passed as the settings say", async (_, block, isPassed) => {
  using game = await yard();
  addBlock(game.world, ...block);
  expect(findPath(game.world, WEST, EAST).isComplete).toBe(isPassed);
});

test("a door of 0.9 m is found, however it lies among the cells", async () => {
  using game = await yard({ side: 12 });
  const frame = game.world.spawn(Transform());
  for (const side of [-1, 1])
    addWall(game.world, 0, side * 7.95, 0.3, 15, Parent({ entity: frame }));
  for (const turn of range(20)) {
    const rotation = quatFromEuler([0, (turn % 5) * 0.19, 0]);
    game.world.set(frame, Transform, { position: [turn * 0.037, 0, turn * 0.023], rotation });
    expect(findPath(game.world, [-4, 0, 0], [4, 0, 0]).isComplete).toBe(true);
  }
});

test("a link between two ledges works both ways, wherever the tiles' sides fall", async () => {
  using game = await yard({ side: 0 });
  const { world } = game;
  const gap = world.spawn(NavLink({ end: [2, 0, 0] }));
  for (const x of [-5, 7]) addBlock(world, [x, -0.5, 0], [10, 1, 4], Parent({ entity: gap }));
  for (const shift of range(40)) {
    setPosition(world, gap, shift / 10 - 3, 0, 0);
    const ends = [-7, 7].map((x) => [x, 0, 0]);
    for (const way of [ends, ends.toReversed()])
      expect(findPath(world, ...way).length).toBeCloseTo(14, 1);
  }
});

test("nobody stands inside a solid, and a storey is not mistaken for the one under it", async () => {
  using game = await yard();
  const { world } = game;
  addBlock(world, [-8, 10, -8], [8, 20, 8]);
  expect(gapToWall(findNearestPoint(world, [-8, 0, -8]), [-8, -8, 8, 8])).toBeWithin(0.29, 0.61);

  addBlock(world, [10, 2.9, 8], [6, 0.2, 6]);
  const ramp = Transform({ position: [2, 1.5, 8], rotation: aboutZ(Math.atan(0.3)) });
  world.spawn(ramp, Collider({ size: [10.44, 0.02, 3] }));
  const { length, isComplete } = findPath(world, [10, 0, 8], [10, 3, 8]);
  expect([isComplete, length > 22]).toEqual([true, true]);
});

test("an unreachable goal says so, and the path ends as near as one can get", async () => {
  using game = await yard();
  const { world } = game;
  expect(findPath(world, WEST, [40, 0, 0]).isComplete).toBe(false);
  expect(findPath(world, WEST, [1e30, 0, 0]).isComplete).toBe(false);
  expect(findPath(world, [90, 0, 0], WEST)).toEqual({ points: [], length: 0, isComplete: false });
  addWall(world, 0, 0, 0.1, 30);
  for (const goal of [EAST, [0.3, 0, 0]]) {
    const { points, isComplete } = findPath(world, WEST, goal);
    expect(isComplete).toBe(false);
    expectNear(points.at(-1), [-0.45, 0, 0], 0.2);
  }
  // Hard by the wall, on the near side, is as good as reached.
  expect(findPath(world, WEST, [-0.1, 0, 0]).isComplete).toBe(true);
  expect(findNearestPoint(world, [20, 0, 0], { maxDistance: 5 })).toBeUndefined();
  expectNear(findNearestPoint(world, [20, 0, 0], { maxDistance: 6 }), [14.6, 0, 0], 0.2);
});

test("only the tiles that a change touches are built again", async () => {
  using game = await yard({ side: 58 });
  const { world } = game;
  game.step();
  const builtBy = (change) => {
    const before = game.built();
    change();
    game.run(0.5);
    return game.built() - before;
  };
  let wall = 0;
  expect(game.built()).toBe(64);
  expect(builtBy(() => (wall = addWall(world, 4, 4, 2, 2)))).toBe(1);
  expect(builtBy(() => setPosition(world, wall, 12, 1.5, 4))).toBe(2);
  expect(builtBy(() => world.destroy(wall))).toBe(1);
  expect(builtBy(() => world.set(game.floor, Collider, { friction: 1 }))).toBe(0);
  expect(builtBy(() => addBlock(world, [5, 3, 5], [1, 1, 1], RigidBody()))).toBe(0);

  const heights = range(41).map(() => range(41).fill(0.1));
  const field = world.spawn(Collider({ shape: "heightField", heights }));
  game.run(1);
  heights[25][25] = 1;
  expect(builtBy(() => world.set(field, Collider, { heights }))).toBe(1);
});

test("a question in a system sees the wall and the obstacle that it has just spawned", async () => {
  using game = await yard();
  const lengths = [];
  const run = (world) => {
    lengths.push(findPath(world, WEST, EAST).length);
    addWall(world, 0, 0, 1, 6);
    lengths.push(findPath(world, WEST, EAST).length);
    const barrier = world.spawn(NavObstacle({ size: [1, 2, 16] }));
    lengths.push(findPath(world, WEST, EAST).length);
    world.destroy(barrier);
    lengths.push(findPath(world, WEST, EAST).length);
  };
  game.app.addSystem(defineSystem({ name: "buildAndAsk", run }));
  game.step();
  expectNear(lengths, [20, 21.2, 26.4, 21.2], 0.4);
});

test("a size keeps the mesh within a box, which may be moved", async () => {
  using game = await yard({ side: 2000, settings: { size: [20, 4, 12] } });
  const { world } = game;
  addBlock(world, [5, 1.5, 0], [4, 3, 4]);
  expectNear(findNearestPoint(world, [30, 0, 30]), [9.6, 0, 5.6], 0.3);
  expect(findNearestPoint(world, [5, 3, 0])[1]).toBeCloseTo(0, 3);
  setPosition(world, game.mesh, 100, 0, 0);
  expectNear(findNearestPoint(world, [0, 0, 0]), [90.4, 0, 0], 0.3);
  expect(world.log.errors).toEqual([]);
});

test("each size of agent has its own ways", async () => {
  using game = await yard();
  const { world } = game;
  const wide = world.spawn(NavMesh({ radius: 1 }));
  addWall(world, 0, -7.8, 1, 14.4);
  addWall(world, 0, 5.3, 1, 9.4);
  const [scout, tank] = [0.3, 1].map((radius) =>
    game.addAgent([-10, 0, radius * 4 - 1.2], { radius }),
  );
  expect(findPath(world, WEST, EAST).length).toBeLessThan(20.1);
  for (const mesh of [wide, tank])
    expect(findPath(world, WEST, EAST, { mesh }).length).toBeGreaterThan(29);
  for (const [agent, side] of [
    [scout, 0],
    [tank, 12],
  ]) {
    world.set(agent, NavAgent, { destination: [10, 0, side] });
    expect(Math.abs(game.walk(agent).find(([x]) => x > 0)[2] - side)).toBeLessThan(1.2);
  }
});

test("costly ground is crossed only where that is cheaper than going round", async () => {
  using game = await yard();
  const { world } = game;
  const mud = world.spawn(NavObstacle({ size: [6, 1, 12], cost: 1.2 }));
  expect(findPath(world, WEST, EAST).length).toBeCloseTo(20, 1);
  world.set(mud, NavObstacle, { cost: 5 });
  expect(findPath(world, WEST, EAST).length).toBeCloseTo(2 * Math.hypot(7, 6) + 6, 0);
  const trail = game.walk(game.addAgent(WEST, { destination: EAST }));
  expect(trail.filter((point) => gapToWall(point, [0, 0, 5.4, 11.4]) === 0)).toEqual([]);
  expect(findPath(world, WEST, [0, 0, 0]).isComplete).toBe(true);
});

test.each([
  ["a size", [NavObstacle({ size: [0.02, 2, 8] })]],
  ["a cylinder", [NavObstacle({ shape: "cylinder", size: [8, 2, 8] })]],
  ["a mesh", [NavObstacle(), MeshRenderer({ mesh: boxMesh({ depth: 8 }) })]],
  ["a dynamic body", [NavObstacle(), Collider({ size: [1, 1, 8] }), RigidBody()]],
  [
    "a turned box",
    [NavObstacle({ size: [8, 2, 1] }), Transform({ rotation: quatFromEuler([0, Math.PI / 2, 0]) })],
  ],
])("an obstacle from %s blocks until it is destroyed", async (_, parts) => {
  using game = await yard();
  const { world } = game;
  const obstacle = world.spawn(Transform({ position: [0, 0.5, 0] }), ...parts);
  const { points } = findPath(world, WEST, EAST);
  expect(Math.max(...points.map(([, , z]) => Math.abs(z)))).toBeWithin(4.2, 4.8);
  world.destroy(obstacle);
  expect(findPath(world, WEST, EAST).length).toBeCloseTo(20, 3);
});

test("random points are spread evenly over what can be reached, and follow the seed", async () => {
  using game = await yard();
  const { world } = game;
  addWall(world, 3, 0, 0.2, 30);
  const draw = () => range(2000).map(() => findRandomPoint(world, [-3, 0, 0], 8));
  const points = draw();
  expect(points.filter((point) => point[0] > 2.7 || levelGap(point, [-3, 0, 0]) > 8)).toEqual([]);
  const cutOff = 64 * Math.acos(5.5 / 8) - 5.5 * Math.sqrt(64 - 5.5 ** 2);
  const inner = points.filter((point) => levelGap(point, [-3, 0, 0]) < 4).length / points.length;
  expect(inner).toBeCloseTo((16 * Math.PI) / (64 * Math.PI - cutOff), 1);
  world.random.state = 1;
  expect(draw()).toEqual(points);
  expect(findRandomPoint(world, [99, 0, 0], 1)).toBeUndefined();
});

test.each([
  [{ stepHeight: 2 }, '"stepHeight" must be less than its "height"'],
  [{ cellSize: 0.001 }, '"cellSize" must be at least 0.00938'],
  [{ tileSize: 1 }, '"tileSize" must be from 1.6 to 51.2'],
  [{ tileSize: 2.4 }, 'more than 4096 tiles. Give it a "size"'],
])(
  "the setting %j is an error that names the field, until it is mended",
  async (settings, message) => {
    using game = await yard({ side: 170, settings });
    const { world } = game;
    const agent = game.addAgent(WEST, { destination: EAST });
    game.step(2);
    expect(world.log.errors.join()).toContain(message);
    expect(game.statusOf(agent)).toBe("offMesh");
    world.set(game.mesh, NavMesh, {
      stepHeight: 0.3,
      cellSize: 0,
      tileSize: 10,
      size: [30, 0, 10],
    });
    expect(levelGap(game.walk(agent).at(-1), EAST)).toBeLessThan(0.11);
  },
);

test("bad values and questions are refused by name", async () => {
  expect(() => NavMesh({ radius: 0 })).toThrow("NavMesh.radius must be");
  expect(() => NavMesh({ size: [1, -1, 1] })).toThrow("NavMesh.size must be");
  expect(() => NavObstacle({ cost: 0 })).toThrow("NavObstacle.cost must be");
  expect(() => NavAgent({ destination: [1, 2] })).toThrow("NavAgent.destination must be");
  using bare = await emptyGame();
  expect(() => findPath(bare.world, WEST, EAST)).toThrow("await app.use(navigationPlugin)");
  using game = await yard();
  const { world } = game;
  expect(() => findPath(world, WEST, [Number.NaN, 0, 0])).toThrow('"to" must be 3 finite');
  expect(() => findPath(world, WEST, EAST, { mesh: game.floor })).toThrow('"mesh" must be');
  expect(() => findRandomPoint(world, WEST, -1)).toThrow('"radius" must be');
  world.destroy(game.mesh);
  expect(() => findPath(world, WEST, EAST)).toThrow("There is no NavMesh");
});
