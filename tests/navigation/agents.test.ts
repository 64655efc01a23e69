import { expect, test } from "bun:test";
import {
  Biped,
  defineScript,
  Model,
  Parent,
  quatFromEuler,
  setPosition,
  Transform,
  teleport,
  translate,
  vec3,
} from "minamo";
import {
  AgentArrived,
  GoalUnreachable,
  LinkEntered,
  NavAgent,
  NavLink,
  NavMesh,
  NavObstacle,
} from "minamo/navigation";
import { CharacterController, Collider, knockBack, Ragdoll, RigidBody } from "minamo/physics";
import { addBlock } from "../support/physics.ts";
import { expectNear, range } from "../support/scenes.ts";
import { addWall, EAST, gapToWall, levelGap, longestStride, mazeOf, WEST, yard } from "./yard.ts";

/** A list that fills with the events of one kind. */
function listen(game, event) {
  const heard = [];
  const run = (world) => void heard.push(...world.read(event));
  game.app.addSystem({ name: `hear${event.name}`, phase: "stepEnd", run });
  return heard;
}

function closestPair(points) {
  let least = Infinity;
  for (const [at, point] of points.entries()) {
    for (let other = 0; other < at; other++)
      least = Math.min(least, levelGap(point, points[other]));
  }
  return least;
}

test("an agent takes the time that its speed gives, faces its way, and tells of its arrival once", async () => {
  using game = await yard();
  const { world } = game;
  const told = [];
  const Errand = defineScript("NavErrand", {}, {}).on(AgentArrived, (self) =>
    told.push(self.entity),
  );
  const events = listen(game, AgentArrived);
  const agent = game.addAgent(WEST, { speed: 2 }, Errand());
  game.addAgent([0, 0, 9], {}, Errand());
  game.step();
  expect(game.statusOf(agent)).toBe("idle");
  world.set(agent, NavAgent, { destination: EAST });
  expect(game.statusOf(agent)).toBe("moving");
  const trail = game.walk(agent);
  game.run(1);
  expect(trail.length / 60).toBeWithin(9.95, 10.6);
  expect(Math.max(...trail.map(([, y]) => Math.abs(y)))).toBeLessThan(1e-3);
  expectNear(game.at(agent), EAST, 0.1);
  expectNear(vec3.transformQuat([0, 0, 1], world.get(agent, Transform).rotation), [1, 0, 0], 0.02);
  expect([told, events]).toEqual([[agent], [{ entity: agent }]]);
  expect(world.get(agent, NavAgent)).toMatchObject({ destination: null, isWalking: false });

  world.set(agent, NavAgent, { destination: EAST });
  game.run(0.1);
  expect(told).toHaveLength(2);
});

test.each([1, 4, 12])(
  "at %p m/s it stops at its stopDistance, measured round walls",
  async (speed) => {
    using game = await yard();
    addWall(game.world, 0, 0, 0.2, 12);
    const agent = game.addAgent([-1, 0, 0], { destination: [1, 0, 0], stopDistance: 3, speed });
    game.walk(agent);
    game.run(1);
    expect(game.at(agent)[0]).toBeGreaterThan(0);
    expect(levelGap(game.at(agent), [1, 0, 0])).toBeWithin(2.75, 3);
  },
);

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

test("an unreachable goal says so at once, is approached, and is reached when a door opens", async () => {
  using game = await yard();
  const { world } = game;
  const door = world.spawn(NavObstacle({ size: [1, 3, 30] }));
  const told = listen(game, GoalUnreachable);
  const eager = game.addAgent(WEST, { destination: EAST });
  const patient = game.addAgent([-10, 0, 5], { destination: [10, 0, 5], approaches: false });
  game.step();
  expect([eager, patient].map(game.statusOf)).toEqual(["unreachable", "unreachable"]);
  game.run(5);
  expectNear([...game.at(eager), ...game.at(patient)], [-1, 0, 0, -10, 0, 5], 0.25);
  expect([told.length, world.get(eager, NavAgent).isWalking]).toEqual([2, false]);
  setPosition(world, door, 0, 9, 0);
  game.run(8);
  expect([eager, patient].map(game.statusOf)).toEqual(["arrived", "arrived"]);
});

test("an order to cross a bridge that has only just been laid is not called unreachable", async () => {
  using game = await yard({ side: 0 });
  for (const x of [-30, 30]) addBlock(game.world, [x, -0.5, 0], [30, 1, 30]);
  const told = listen(game, GoalUnreachable);
  const agent = game.addAgent([-17, 0, 0]);
  game.step(3);
  addBlock(game.world, [0, -0.5, 0], [31, 1, 3]);
  game.world.set(agent, NavAgent, { destination: [17, 0, 0] });
  expectNear(game.walk(agent).at(-1), [17, 0, 0], 0.11);
  expect(told).toEqual([]);
});

test("the largest values that the fields take stall nothing", async () => {
  using game = await yard();
  const { world } = game;
  const lost = game.addAgent([1e30, 0, -1e30], { destination: EAST });
  const dreamer = game.addAgent([0, 0, 5], { destination: [1e30, 0, 0] });
  const racer = game.addAgent(WEST, { destination: EAST, speed: 1e4, acceleration: 1e6 });
  world.spawn(NavObstacle({ size: [1e7, 1, 1e7], cost: 1e30 }), Transform({ position: [0, 9, 0] }));
  game.run(2);
  expect([lost, dreamer, racer].map(game.statusOf)).toEqual(["offMesh", "unreachable", "arrived"]);
});

test("it goes round a wall that rises in its way, and takes a short cut that opens", async () => {
  using game = await yard();
  const { world } = game;
  const agent = game.addAgent(WEST, { destination: EAST });
  game.run(1);
  const wall = addWall(world, 0, 0, 1, 20);
  const trail = game.walk(agent);
  expect(Math.min(...trail.map((point) => gapToWall(point, [0, 0, 1, 20])))).toBeGreaterThan(0.15);
  expect(longestStride(trail)).toBeLessThan(3.6 / 60);
  world.set(agent, NavAgent, { destination: WEST });
  game.run(0.3);
  world.destroy(wall);
  expect(game.walk(agent).length / 60).toBeLessThan(6.5);
});

test("a moving obstacle pushes an agent aside, smoothly and without running it over", async () => {
  using game = await yard();
  const { world } = game;
  const cart = world.spawn(NavObstacle({ size: [2, 2, 2] }), Transform({ position: WEST }));
  const agent = game.addAgent([0, 0, 0.4]);
  const trail = range(500).map(() => {
    translate(world, cart, 2 / 60, 0, 0);
    game.step();
    expect(gapToWall(game.at(agent), [game.at(cart)[0], 0, 2, 2])).toBeGreaterThan(0);
    return game.at(agent);
  });
  expect(longestStride(trail)).toBeLessThanOrEqual(9.01 / 60);
});

test("it follows a target, waits by it, sets off again, and stops when that is destroyed", async () => {
  using game = await yard();
  const { world } = game;
  const arrivals = listen(game, AgentArrived);
  const target = world.spawn(Transform());
  const agent = game.addAgent(WEST, { target, stopDistance: 1.5 });
  game.run(5);
  expect([game.statusOf(agent), arrivals.length]).toEqual(["arrived", 1]);
  expect(levelGap(game.at(agent), game.at(target))).toBeWithin(1.3, 1.5);
  for (const step of range(600)) {
    setPosition(world, target, 6 * Math.sin(step / 150), 0, 6 - 6 * Math.cos(step / 150));
    game.step();
    expect(levelGap(game.at(agent), game.at(target))).toBeWithin(1, 3);
  }
  teleport(world, target, 12, 0, -12);
  game.run(0.5);
  world.destroy(target);
  game.run(0.5);
  expect(world.get(agent, NavAgent)).toMatchObject({ status: "idle", velocity: [0, 0, 0] });
});

test("a pack reaches a player, whom it does not move", async () => {
  using game = await yard();
  const target = game.addAgent(EAST, { avoids: false }, CharacterController());
  const pack = range(12).map((index) => game.addAgent([-10, 0, index - 6], { target }));
  game.run(12);
  expect(new Set(pack.map(game.statusOf))).toEqual(new Set(["arrived"]));
  expectNear(game.at(target), EAST, 0.03);
  game.world.set(target, CharacterController, { move: [0, 0, 2] });
  game.run(2);
  expect(game.at(target)[2]).toBeCloseTo(4, 0);
});

test("a teleport, or a fall off the mesh and back, does not lose its orders", async () => {
  using game = await yard();
  const { world } = game;
  addWall(world, 0, 0, 0.2, 20);
  const agent = game.addAgent([-1, 0, 0], { destination: EAST });
  game.run(0.2);
  teleport(world, agent, 100, 0, 0);
  game.run(0.5);
  expect([game.statusOf(agent), game.at(agent)]).toEqual(["offMesh", [100, 0, 0]]);
  teleport(world, agent, 1, 0, 0);
  expect(game.walk(agent).length / 60).toBeLessThan(3.2);

  // From just beside the mesh, it walks on.
  teleport(world, agent, 17, 1, 0);
  world.set(agent, NavAgent, { destination: EAST });
  const trail = game.walk(agent);
  expect(longestStride([[17, 1, 0], ...trail])).toBeLessThan(0.16);
  expectNear(trail.at(-1), EAST, 0.11);
});

test("under a turned parent it walks and faces in world space", async () => {
  using game = await yard();
  const placed = Transform({ position: [2, 0, 3], rotation: quatFromEuler([0, Math.PI / 2, 0]) });
  const agent = game.addAgent(
    [0, 0, 0],
    { destination: [12, 0, 3] },
    Parent({ entity: game.world.spawn(placed) }),
  );
  expectNear(game.walk(agent).at(-1), [12, 0, 3], 0.11);
  expectNear(game.world.get(agent, Transform).rotation, [0, 0, 0, 1], 0.02);
});

function addStairs(world) {
  for (const stair of range(8))
    addBlock(world, [5 + stair * 0.25, 0.1 + stair * 0.2, 0], [10 - stair * 0.5, 0.2, 3]);
}

test("it drives a CharacterController up stairs and round a wall", async () => {
  using game = await yard();
  addStairs(game.world);
  addWall(game.world, -5, 0, 1, 8);
  const agent = game.addAgent(WEST, { destination: [8, 1.6, 0] }, CharacterController());
  expect(game.walk(agent).length / 60).toBeLessThan(8.5);
  game.run(1);
  expectNear(game.at(agent), [8, 1.6, 0], 0.12);
  expect(game.world.get(agent, CharacterController)).toMatchObject({ grounded: true });
  expectNear(game.world.get(agent, CharacterController).velocity, [0, 0, 0], 0.01);
});

test("two crowds of characters pass each other in a passage", async () => {
  using game = await yard();
  for (const side of [-1, 1]) addWall(game.world, 0, side * 8.75, 8, 15);
  const agents = [-1, 1].flatMap((side) =>
    range(20).map((index) => {
      const [x, z] = [side * (8 + (index % 4)), Math.floor(index / 4) - 1];
      return game.addAgent([x, 0, z], { destination: [-x, 0, z] }, CharacterController());
    }),
  );
  game.run(35);
  expect(agents.filter((agent) => game.statusOf(agent) !== "arrived")).toEqual([]);
});

test("an idle character makes way in a doorway, unless the game is steering it", async () => {
  using game = await yard();
  for (const side of [-1, 1]) addWall(game.world, 0, side * 8.2, 0.4, 15);
  const idler = game.addAgent([0, 0, 0], {}, CharacterController());
  const passer = game.addAgent(WEST, { destination: EAST }, CharacterController());
  expectNear(game.walk(passer).at(-1), EAST, 0.11);
  teleport(game.world, idler, 5, 0, 5);
  game.world.set(idler, CharacterController, { move: [0, 0, 2] });
  game.run(2);
  expectNear(game.at(idler), [5, 0, 9], 0.1);
});

test("one that hugs the ground stands on each stair", async () => {
  using game = await yard();
  addStairs(game.world);
  const agent = game.addAgent([-2, 0, 0], { hugsGround: true });
  for (const stair of [1, 2, 5]) {
    game.world.set(agent, NavAgent, { destination: [stair * 0.5 + 0.25, stair * 0.2, 0] });
    game.walk(agent);
    game.run(0.6);
    expect(game.at(agent)[1]).toBeCloseTo(0.2 * (stair + 1), 2);
  }
});

test.each([
  ["alone", []],
  ["with a CharacterController", [CharacterController()]],
])("a Biped %s strides at the agent's pace, and stands when it arrives", async (_, others) => {
  using game = await yard();
  const { world } = game;
  const agent = game.addAgent(
    WEST,
    { destination: EAST, speed: 2 },
    Model({ src: "keeper.glb" }),
    Biped(),
    ...others,
  );
  await game.app.ready();
  game.run(3);
  expect(world.get(agent, Biped).speed).toBeCloseTo(2, 1);
  expect(game.at(agent)[0]).toBeCloseTo(-4.15, 0);
  expectNear(vec3.transformQuat([0, 0, 1], world.get(agent, Transform).rotation), [1, 0, 0], 0.02);
  game.run(9);
  expect([game.statusOf(agent), world.get(agent, Biped).speed]).toEqual(["arrived", 0]);
  world.remove(agent, NavAgent);
  expect(world.get(agent, Biped).movesItself).toBe(others.length === 0);
});

test("an agent lies still as a ragdoll, and walks on when it gets up", async () => {
  using game = await yard();
  const { world } = game;
  const agent = game.addAgent(WEST, { destination: EAST }, Model({ src: "keeper.glb" }), Biped());
  await game.app.ready();
  game.run(1);
  world.add(agent, Ragdoll());
  await game.app.ready();
  game.run(4);
  const fallen = game.at(agent);
  game.run(2);
  expectNear(game.at(agent), fallen, 0.01);
  expect(world.get(agent, NavAgent)).toMatchObject({ status: "moving", isWalking: false });
  world.set(agent, Ragdoll, { limp: false });
  expectNear(game.walk(agent).at(-1), EAST, 0.11);
});

/** Two floors with a gap of 3 m between them. The eastern is a metre higher. */
async function chasm(fields) {
  const game = await yard({ side: 0 });
  addBlock(game.world, [-7.5, -0.5, 0], [12, 1, 12]);
  addBlock(game.world, [7.5, 0.5, 0], [12, 1, 12]);
  const link = game.world.spawn(
    Transform({ position: [-2, 0, 3] }),
    NavLink({ end: [4, 1, 0], ...fields }),
  );
  return Object.assign(game, { link });
}

test.each([
  ["an agent", []],
  ["a character", [CharacterController()]],
])("%s jumps a link in an arc of the given height, both ways", async (_, others) => {
  using game = await chasm({ jumpHeight: 0.8 });
  const entered = listen(game, LinkEntered);
  const agent = game.addAgent(WEST, {}, ...others);
  for (const destination of [[10, 1, 0], WEST]) {
    game.world.set(agent, NavAgent, { destination });
    const trail = game.walk(agent);
    expect(Math.max(...trail.map(([, y]) => y))).toBeCloseTo(1.8, 1);
    expect(longestStride(trail)).toBeLessThan(0.13);
    expectNear(trail.at(-1), destination, 0.11);
  }
  expect(entered).toEqual(range(2).map(() => ({ entity: agent, link: game.link })));
  expect(game.world.log.warnings).toEqual([]);
});

async function midJump(...others) {
  const game = await chasm();
  const agent = game.addAgent(WEST, { destination: [10, 1, 0] }, ...others);
  await game.app.ready();
  for (let step = 0; step < 600 && !(game.at(agent)[0] > -1); step++) game.step();
  expect(game.world.get(agent, NavAgent).jump).not.toBeNull();
  return Object.assign(game, { agent });
}

test.each([[[]], [[CharacterController()]]])("a teleport ends a jump: %#", async (others) => {
  using game = await midJump(...others);
  teleport(game.world, game.agent, 12, 1, -4);
  game.step();
  expectNear(game.at(game.agent), [12, 1, -4], 0.2);
  expectNear(game.walk(game.agent).at(-1), [10, 1, 0], 0.11);
});

test("a knock ends a jump, and so does going limp", async () => {
  using knocked = await midJump(CharacterController());
  knockBack(knocked.world, knocked.agent, [-8, 4, -4], 1);
  knocked.run(0.7);
  expect(knocked.at(knocked.agent)[0]).toBeLessThan(-3);

  using limp = await midJump(Model({ src: "keeper.glb" }));
  limp.world.add(limp.agent, Ragdoll());
  limp.run(0.2);
  expect(limp.world.get(limp.agent, NavAgent).jump).toBeNull();
});

test("a link that is not enabled is no way across, and a floor for the mesh alone is", async () => {
  using game = await chasm({ enabled: false });
  const { world } = game;
  const agent = game.addAgent(WEST, { destination: [10, 1, 0] });
  game.run(4);
  expect(game.statusOf(agent)).toBe("unreachable");
  world.set(game.link, NavLink, { enabled: true });
  expectNear(game.walk(agent).at(-1), [10, 1, 0], 0.11);
  world.set(game.link, NavLink, { enabled: false });
  const slope = Transform({ position: [0, 0.45, 0], rotation: quatFromEuler([0, 0, 0.3], "xyz") });
  world.spawn(slope, Collider({ size: [3.6, 0.1, 3], layer: 1, ignores: [0] }));
  world.set(agent, NavAgent, { destination: WEST });
  expectNear(game.walk(agent).at(-1), WEST, 0.11);
});

test("a crowd queues for a one-way link, and cannot come back", async () => {
  using game = await chasm({ twoWay: false });
  const agents = range(30).map((index) =>
    game.addAgent([(index % 5) - 12, 0, index / 4 - 4], { destination: [10, 1, 0] }),
  );
  game.run(25);
  expect(new Set(agents.map(game.statusOf))).toEqual(new Set(["arrived"]));
  game.world.set(agents[0], NavAgent, { destination: WEST });
  game.step();
  expect(game.statusOf(agents[0])).toBe("unreachable");
});

test("destroying a link lets a jump end, and strands those who have not begun", async () => {
  using game = await chasm();
  const [first, second] = [-4, -12].map((x) =>
    game.addAgent([x, 0, 3], { destination: [10, 1, 0] }),
  );
  while (!game.world.get(first, NavAgent).jump) game.step();
  game.world.destroy(game.link);
  game.run(6);
  expect([first, second].map(game.statusOf)).toEqual(["arrived", "unreachable"]);
});

test.each([
  [[1.8, 0, 0], "warnings", 'its "end" is not on the NavMesh'],
  [[40, 0, 0], "errors", 'its "end" is too far away'],
  [[0, 0, 0], "errors", 'its "end" must be finite, and apart'],
])("a link that ends at %j says why it is of no use", async (end, level, message) => {
  using game = await chasm({ end });
  game.step(2);
  expect(game.world.log[level].join()).toContain(message);
});

test("an agent with an impossible setting is named, and the others walk on", async () => {
  using game = await yard();
  const { world } = game;
  const add = (z, fields, ...others) =>
    game.addAgent([-10, 0, z], { destination: [10, 0, z], ...fields }, ...others);
  const [sound, broken, vain] = [add(0), add(2), add(4)];
  world.store(NavAgent).speed[broken] = Number.NaN;
  world.set(vain, NavAgent, { target: vain });
  add(6, { mesh: game.floor });
  add(8, {}, RigidBody(), Collider());
  game.walk(sound);
  const errors = world.log.errors.join();
  for (const field of ["speed", "target", "mesh", "type"])
    expect(errors).toContain(`its "${field}"`);
  world.set(broken, NavAgent, { speed: 5 });
  expectNear(game.walk(broken).at(-1), [10, 0, 2], 0.11);
});
