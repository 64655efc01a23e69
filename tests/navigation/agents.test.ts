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
import { AgentArrived, GoalUnreachable, NavAgent, NavObstacle } from "minamo/navigation";
import { CharacterController, Collider, Ragdoll, RigidBody } from "minamo/physics";
import { addBlock } from "../support/physics.ts";
import { expectNear, range } from "../support/scenes.ts";
import { addWall, EAST, gapToWall, levelGap, listen, longestStride, WEST, yard } from "./yard.ts";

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
