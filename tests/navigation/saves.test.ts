import { expect, test } from "bun:test";
import {
  Assets,
  findById,
  loadScene,
  Random,
  restoreGame,
  serializeGame,
  serializeScene,
  Transform,
  teleport,
  vec3,
} from "minamo";
import { OriginListeners, restoreSnapshot, takeSnapshot } from "minamo/extend";
import { createHeadlessApp } from "minamo/headless";
import {
  AgentArrived,
  findPath,
  NavAgent,
  NavLink,
  NavMesh,
  NavObstacle,
  navigationPlugin,
} from "minamo/navigation";
import { CharacterController } from "minamo/physics";
import { recast } from "../../engine/navigation/recast.ts";
import { addBlock } from "../support/physics.ts";
import { emptyGame, expectNear, range } from "../support/scenes.ts";
import { voxelGame } from "../voxel/flat-game.ts";
import { addWall, yard } from "./yard.ts";

/** Agents that must pass a wall and an obstacle, and jump a gap. One follows the first. */
async function course() {
  const game = await yard({ side: 0 });
  const { world } = game;
  addBlock(world, [-8, -0.5, 0], [14, 1, 20]);
  addBlock(world, [8, -0.5, 0], [14, 1, 20]);
  addWall(world, -8, 0, 1, 6);
  world.spawn(NavObstacle({ size: [1, 2, 4] }), Transform({ position: [6, 0, 4] }));
  for (const z of [-5, 5]) {
    world.spawn(NavLink({ end: [3, 0, 0] }), Transform({ position: [-1.5, 0, z] }));
  }
  const leader = game.addAgent([-12, 0, 1], { destination: [12, 0, 5] });
  const character = game.addAgent(
    [-12, 0, -1],
    { destination: [12, 0, -5] },
    CharacterController(),
  );
  const follower = game.addAgent([-14, 0, 4], { target: leader, stopDistance: 2, speed: 2 });
  return Object.assign(game, { agents: [leader, character, follower] });
}

const MOMENTS = [
  ["mid-walk", (game) => game.run(1)],
  [
    "mid-jump",
    (game) => {
      while (!(game.world.get(game.agents[0], NavAgent).jump?.elapsed > 0.2)) game.step();
    },
  ],
];

const trailOf = (game, agents) =>
  range(60).flatMap(() => game.run(0.25) ?? agents.flatMap(game.at));

test.each(MOMENTS)("a save in %s goes on as the game did, in another world", async (_, wait) => {
  using game = await course();
  wait(game);
  const save = serializeGame(game.world);
  const expected = trailOf(game, game.agents);
  expect(game.agents.map(game.statusOf)).toEqual(["arrived", "arrived", "arrived"]);

  using other = await yard({ side: 0 });
  await restoreGame(other.world, save);
  const resumed = trailOf(other, game.agents);
  expectNear(resumed, expected, 0.1);
  expect(game.agents.map(other.statusOf)).toEqual(["arrived", "arrived", "arrived"]);
  await restoreGame(game.world, save);
  expect(trailOf(game, game.agents)).toEqual(resumed);
  expect([...other.world.log.errors, ...other.world.log.warnings]).toEqual([]);
});

test.each(MOMENTS)(
  "a snapshot in %s rewinds the walk, of an agent since destroyed too",
  async (_, wait) => {
    using game = await course();
    const { world, agents } = game;
    wait(game);
    const snapshot = takeSnapshot(world, agents);
    const expected = trailOf(game, agents);
    world.destroy(agents[2]);
    game.step(3);
    const revived = restoreSnapshot(world, snapshot);
    expectNear(
      trailOf(
        game,
        agents.map((old) => revived.get(old)),
      ),
      expected,
      0.1,
    );
  },
);

test("a load does not tell of an arrival again", async () => {
  using game = await course();
  game.run(15);
  await restoreGame(game.world, serializeGame(game.world));
  game.step();
  expect(game.world.read(AgentArrived)).toEqual([]);
  expect(game.agents.map(game.statusOf)).toEqual(["arrived", "arrived", "arrived"]);
});

test("a scene file brings navigation to a server", async () => {
  using source = await course();
  const text = serializeScene(source.world);
  const app = createHeadlessApp({ capacity: 256 });
  app.world.resource(Assets).provide("course.scene.json", new Blob([text]));
  await loadScene(app.world, "course.scene.json");
  app.step(900);
  const { id } = JSON.parse(text).entities.find(
    ({ components }) => components.NavAgent?.destination,
  );
  expectNear(app.world.get(findById(app.world, id), Transform).position, [12, 0, 5], 0.11);
  expect(app.plugins).toContain("minamo:navigation");
  app.dispose();

  using plain = await emptyGame();
  addWall(plain.world, 0, 0, 1, 1);
  await plain.app.ready();
  expect(plain.app.plugins).not.toContain("minamo:navigation");
});

test.each(MOMENTS)(
  "a floating origin that moves in %s disturbs nobody, and rebuilds nothing",
  async (_, wait) => {
    using still = await course();
    using game = await course();
    const { world, agents } = game;
    for (const each of [still, game]) wait(each);
    const [built, offset] = [game.built(), [1024, 0, -1024]];
    for (const entity of world.query(Transform))
      teleport(world, entity, ...vec3.add(game.at(entity), offset));
    for (const listener of world.extensions(OriginListeners)) listener(world, offset, () => true);
    const shifted = trailOf(game, agents).map((part, at) => part - offset[at % 3]);
    expectNear(shifted, trailOf(still, agents), 0.1);
    expect(game.built()).toBe(built);
    const { points } = findPath(world, [1014, 0, -1016], [1020, 0, -1016]);
    expectNear(points.flat(), [1014, 0, -1016, 1020, 0, -1016], 1e-3);
  },
);

test("an agent walks over a voxel world while its origin moves", async () => {
  using game = await voxelGame({ workers: 1 }, { position: [0.5, 0, 1020] });
  const { world, player, voxels } = game;
  await game.app.use(navigationPlugin);
  world.spawn(NavMesh({ size: [30, 0, 30] }), Transform({ position: [0, 0, 1024] }));
  const agent = world.spawn(
    NavAgent({ destination: [5, 0, 1030] }),
    Transform({ position: [5, 0, 1018] }),
  );
  game.run(1);
  teleport(world, player, 0.5, 0, 1030);
  game.run(4);
  expect(voxels.toWorld([0, 0, 1024])).toEqual([0, 0, 0]);
  expectNear(world.get(agent, Transform).position, [5, 0, 6], 0.11);
});

test("anything may be spawned and destroyed at any time, in a system or out of one", async () => {
  using game = await yard();
  const { world } = game;
  const random = new Random(9);
  const place = () => [random.range(-14, 14), 0, random.range(-14, 14)];
  const things = [];
  const makers = [
    () => game.addAgent(place(), { destination: place(), radius: random.range(0.1, 0.55) }),
    () => game.addAgent(place(), { target: random.pick(things)?.entity }, CharacterController()),
    () => world.spawn(NavObstacle({ size: [3, 2, 2] }), Transform({ position: place() })),
    () => world.spawn(NavLink({ end: [3, 0, 1] }), Transform({ position: place() })),
    () => addBlock(world, place(), [4, 3, 1]),
    () => world.spawn(NavMesh({ radius: random.pick([0.5, 0.8]) })),
  ];
  const meddle = () => {
    if (random.next() > 0.15) return;
    if (random.next() < 0.5) things.push(world.ref(random.pick(makers)()));
    else world.destroy(random.pick(things)?.entity ?? 0);
    const agent = random.pick(world.query(NavAgent));
    if (world.has(agent, NavAgent)) world.set(agent, NavAgent, { destination: place() });
  };
  game.app.addSystem({ name: "meddleWithNavigation", run: meddle });
  for (const _ of range(1200)) {
    meddle();
    game.step();
    const places = world.query(NavAgent).flatMap(game.at);
    expect(places.every((part) => Math.abs(part) < 1000)).toBe(true);
  }
  expect(things.length).toBeGreaterThan(100);
  for (const { entity } of things) world.destroy(entity);
  expect(findPath(world, [-10, 0, 0], [10, 0, 0]).length).toBeCloseTo(20, 3);
  expect(world.log.errors).toEqual([]);
});

/** Bytes of Recast's memory that are in use, found by taking all that is not. */
function bytesInUse() {
  const { Module } = recast;
  const end = Module.HEAPU8.length - 2 ** 16;
  const taken = [];
  let free = 0;
  for (const size of [2 ** 16, 2 ** 10, 2 ** 5, 8]) {
    let address = Module._malloc(size);
    for (; address < end - size; address = Module._malloc(size)) {
      taken.push(address);
      free += size + 8;
    }
    Module._free(address);
  }
  for (const address of taken) Module._free(address);
  return end - free;
}

test("a disposed game leaves nothing in Recast's memory", async () => {
  const play = async () => {
    using game = await course();
    game.run(4);
    findPath(game.world, [-12, 0, 0], [12, 0, 0]);
    game.world.set(game.mesh, NavMesh, { radius: 0.4 });
    game.step(2);
  };
  await play();
  const before = bytesInUse();
  for (const _ of range(10)) await play();
  expect(bytesInUse() - before).toBeLessThan(160);
});
