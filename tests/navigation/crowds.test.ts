import { expect, test } from "bun:test";
import { vec3 } from "minamo";
import { AgentArrived, NavMesh } from "minamo/navigation";
import { addBlock } from "../support/physics.ts";
import { expectNear, range } from "../support/scenes.ts";
import { addWall, EAST, gapToWall, levelGap, listen, mazeOf, WEST, yard } from "./yard.ts";

function closestPair(points) {
  let least = Infinity;
  for (const [at, point] of points.entries()) {
    for (let other = 0; other < at; other++)
      least = Math.min(least, levelGap(point, points[other]));
  }
  return least;
}

test("500 agents cross a maze and all arrive, through no wall", async () => {
  using game = await yard({ side: 0 });
  const { world } = game;
  const { walls } = mazeOf(8, 4);
  walls.push([-2, -12, 0.4, 20], [30, 40, 0.4, 20], [-2, 40, 0.4, 20], [30, -12, 0.4, 20]);
  addBlock(world, [14, -0.5, 14], [90, 1, 70]);
  for (const wall of walls) addWall(world, ...wall);
  const arrivals = listen(game, AgentArrived);
  const placeOf = (index) => [(index % 20) * 1.1, 0, Math.floor(index / 20) * 1.1];
  const goals = range(500).map((index) => vec3.add(placeOf(index), [35, 0, 14]));
  const agents = range(500).map((index) =>
    game.addAgent(vec3.add(placeOf(index), [-27, 0, -13]), { destination: goals[index] }),
  );
  let nearestWall = Infinity;
  for (let turn = 0; turn < 400 && arrivals.length < 500; turn++) {
    game.run(0.5);
    for (const point of agents.map(game.at)) {
      for (const wall of walls) nearestWall = Math.min(nearestWall, gapToWall(point, wall));
    }
  }
  expect(new Set(arrivals.map(({ entity }) => entity)).size).toBe(500);
  expect(agents.filter((agent) => game.statusOf(agent) !== "arrived")).toEqual([]);
  expect(nearestWall).toBeGreaterThan(0.15);
  game.run(5);
  const misses = agents.map((agent, index) => levelGap(game.at(agent), goals[index]));
  expect(misses.filter((miss) => miss < 0.3).length).toBeGreaterThan(400);
  expect(agents.filter((agent) => game.at(agent)[0] < 31)).toEqual([]);
  expect([...world.log.errors, ...world.log.warnings]).toEqual([]);
});

test("200 agents sent to one point all arrive, and come to rest packed around it", async () => {
  using game = await yard({ side: 60 });
  const agents = range(200).map((index) =>
    game.addAgent([(index % 10) - 28, 0, Math.floor(index / 10) - 10], { destination: EAST }),
  );
  game.run(30);
  const places = agents.map(game.at);
  expect(agents.filter((agent) => game.statusOf(agent) !== "arrived")).toEqual([]);
  // 200 discs of 0.3 m, packed as tightly as can be, reach 4.5 m out.
  expect(Math.max(...places.map((place) => levelGap(place, EAST)))).toBeLessThan(9);
  expect(closestPair(places)).toBeGreaterThan(0.55);
  game.run(1);
  expectNear(agents.flatMap(game.at), places.flat(), 0.01);
});

test("a throng that is sent down a blind alley fills it, and comes to rest", async () => {
  using game = await yard();
  for (const side of [-1, 1]) addWall(game.world, 7, side * 1.2, 16, 0.4);
  const agents = range(40).map((index) =>
    game.addAgent([(index % 5) - 12, 0, index / 5 - 4], { destination: [14.5, 0, 0] }),
  );
  game.run(40);
  const places = agents.map(game.at);
  expect(new Set(agents.map(game.statusOf))).toEqual(new Set(["arrived"]));
  expect(Math.min(...places.map(([x]) => x))).toBeGreaterThan(3);
  expect(closestPair(places)).toBeGreaterThan(0.5);
});

test("one that has arrived makes way in a doorway, and then takes its place again", async () => {
  using game = await yard();
  for (const side of [-1, 1]) addWall(game.world, 0, side * 7.85, 0.4, 14.3);
  const guard = game.addAgent([1, 0, 0], { destination: [0, 0, 0] });
  game.walk(guard);
  const arrivals = listen(game, AgentArrived);
  const passer = game.addAgent(WEST, { destination: EAST });
  const strayed = range(900).map(() => game.step() ?? levelGap(game.at(guard), [0, 0, 0]));
  expect(Math.max(...strayed)).toBeGreaterThan(0.3);
  expect(strayed.at(-1)).toBeLessThan(0.25);
  expect(arrivals.map(({ entity }) => entity)).toEqual([guard, passer]);
});

test("agents on a ring swap sides without walking through each other", async () => {
  using game = await yard();
  const onRing = (index, radius) => [
    Math.cos(index * 0.5236) * radius,
    0,
    Math.sin(index * 0.5236) * radius,
  ];
  const agents = range(12).map((index) =>
    game.addAgent(onRing(index, 8), { destination: onRing(index, -8) }),
  );
  const gaps = range(900).map(() => game.step() ?? closestPair(agents.map(game.at)));
  expect(Math.min(...gaps)).toBeGreaterThan(0.5);
  expectNear(
    agents.flatMap(game.at),
    range(12).flatMap((index) => onRing(index, -8)),
    0.15,
  );
});

test("agents of different meshes avoid each other, and one that does not avoid keeps its course", async () => {
  using game = await yard();
  game.world.spawn(NavMesh({ radius: 1 }));
  const tank = game.addAgent(WEST, { destination: EAST, radius: 1, avoids: false });
  const scout = game.addAgent([10, 0, 0.1], { destination: WEST });
  const trail = range(600).map(() => game.step() ?? [game.at(tank), game.at(scout)]);
  expect(Math.min(...trail.map((pair) => levelGap(...pair)))).toBeGreaterThan(1.2);
  expect(Math.max(...trail.map(([[, , z]]) => Math.abs(z)))).toBeLessThan(0.01);
  expect([tank, scout].map(game.statusOf)).toEqual(["arrived", "arrived"]);
});

test("agents spawned on one point step apart", async () => {
  using game = await yard();
  const agents = range(10).map(() => game.addAgent([0, 0, 0]));
  game.run(3);
  expect(closestPair(agents.map(game.at))).toBeGreaterThan(0.55);
});
