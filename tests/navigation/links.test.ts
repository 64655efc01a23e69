import { expect, test } from "bun:test";
import { Model, quatFromEuler, Transform, teleport } from "minamo";
import { LinkEntered, NavAgent, NavLink } from "minamo/navigation";
import { CharacterController, Collider, knockBack, Ragdoll } from "minamo/physics";
import { addBlock } from "../support/physics.ts";
import { expectNear, range } from "../support/scenes.ts";
import { listen, longestStride, WEST, yard } from "./yard.ts";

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
