import { expect, test } from "bun:test";
import {
  AnimationEvent,
  defineAnimationGraph,
  GraphAnimator,
  getGraphState,
  getJointPosition,
  getWorldPosition,
  setParameter,
  Transform,
} from "minamo";
import { GltfBuilder } from "../support/gltf-builder.ts";
import { emptyGame, expectNear, spawnFile } from "../support/scenes.ts";

/** Two nodes, each of which every clip slides in a straight line. */
async function play(graph, ...components) {
  const builder = new GltfBuilder();
  const nodes = ["a", "b"].map((name) => builder.meshNode(name, builder.quad()));
  const slide = (name, seconds, from, to = from) =>
    builder.clip(
      name,
      nodes.map((node) => ({
        node,
        path: "translation",
        times: [0, seconds],
        values: [...from, ...to],
      })),
    );
  slide("Short", 1, [0, 0, 0], [1, 0, 0]);
  slide("Long", 3, [0, 0, 0], [0, 1, 0]);
  slide("Rise", 1, [0, 0, 5], [0, 0, 7]);
  for (const [name, point] of Object.entries({ O: [0, 0, 0], X: [1, 0, 0], Y: [0, 1, 0] }))
    slide(name, 1, point);

  const game = await emptyGame();
  const { world } = game;
  const entity = await spawnFile(
    game,
    builder.glb(),
    GraphAnimator({ graph: JSON.parse(JSON.stringify(graph)) }),
    ...components,
  );
  return {
    game,
    world,
    entity,
    set: (name, value) => setParameter(world, entity, name, value),
    expectAt: (point, node = "a") => expectNear(getJointPosition(world, entity, node), point, 1e-4),
  };
}

test("clips of different lengths keep one phase", async () => {
  const points = [
    { clip: "Short", at: 0 },
    { clip: "Long", at: 4 },
    { clip: "Rise", at: 9 },
  ];
  const { game, expectAt } = await play({
    parameters: { x: 2 },
    states: { move: { blend: "x", points } },
  });
  game.run(0.5);
  // A round takes 2 s, so each clip is a quarter through, at half weight.
  expectAt([0.125, 0.125, 0]);
});

test.each([
  [
    [1, 0],
    [1, 0],
  ],
  [
    [0, 0],
    [0, 0],
  ],
  [
    [0.25, 0],
    [0.25, 0],
  ],
  [
    [0.5, 0.5],
    [1 / 3, 1 / 3],
  ],
  [
    [0, 9],
    [0, 1],
  ],
])("a 2D blend at %j gives %j", async ([x, y], expected) => {
  const points = [
    { clip: "O", at: [0, 0] },
    { clip: "X", at: [1, 0] },
    { clip: "Y", at: [0, 1] },
  ];
  const { expectAt } = await play({
    parameters: { x, y },
    states: { move: { blend: ["x", "y"], points } },
  });
  expectAt(expected);
});

test("transitions follow conditions, triggers and ends, and one may interrupt another", async () => {
  const { game, world, entity, set, expectAt } = await play({
    parameters: { speed: 0, jump: false },
    states: { rest: { clip: "O" }, go: { clip: "X" }, leap: { clip: "Y", loop: false } },
    transitions: [
      { from: "rest", to: "go", when: { speed: { above: 1 } }, fade: 1 },
      { to: "leap", trigger: "jump", fade: 1 },
      { from: "leap", to: "go", after: 1, fade: 0 },
    ],
  });
  game.run(1);
  expectAt([0, 0, 0]);
  set("speed", 2);
  game.run(0.25);
  expectAt([0.25, 0, 0]);
  set("jump", true);
  game.run(0.25);
  expectAt([0.5 * 0.75, 0.25, 0]);
  expect(getGraphState(world, entity)).toBe("leap");
  game.run(1);
  expectAt([1, 0, 0]);
  expect(getGraphState(world, entity)).toBe("go");
});

test("a masked layer moves only its joints, and an additive one adds its change", async () => {
  const { game, set, expectAt } = await play({
    parameters: { amount: 0.5 },
    states: { base: { clip: "X" } },
    layers: [
      { mask: ["b"], weight: "amount", states: { over: { clip: "Y" } } },
      { additive: true, weight: 0.5, states: { extra: { clip: "Rise" } } },
      { states: { off: null, on: { clip: "O" } } },
    ],
  });
  game.run(0.5);
  expectAt([1, 0, 0.5]);
  expectAt([0.5, 0.5, 0.5], "b");
  set("amount", 0);
  expectAt([1, 0, 0.5], "b");
});

test.each([
  [1, 4],
  [-1, 3],
  [100, 350],
])("at speed %p, events come once a round", async (speed, count) => {
  const { game, world } = await play({
    states: { go: { clip: "Short", speed } },
    events: { Short: [{ name: "step", time: 0.25 }] },
  });
  const heard = [];
  game.app.addSystem({ name: "listen", run: () => heard.push(...world.read(AnimationEvent)) });
  game.run(3.5 + 1 / 60);
  expect(heard.length).toBe(count);
  expect(heard[0]).toMatchObject({ name: "step", clip: "Short" });
});

test("root motion moves the entity its own way, across loops, and not the joint", async () => {
  const turned = Transform({ rotation: [0, Math.SQRT1_2, 0, Math.SQRT1_2], scale: [2, 2, 2] });
  const { game, world, entity, expectAt } = await play(
    { states: { go: { clip: "Short" } }, rootMotion: "a" },
    turned,
  );
  game.run(2.5);
  expectNear(getWorldPosition(world, entity), [0, 0, -5], 1e-3);
  expectAt(getWorldPosition(world, entity));
});

test("mistakes are named", async () => {
  const states = { go: { clip: "Short" } };
  expect(() => defineAnimationGraph({ states, transitions: [{ to: "run" }] })).toThrow(
    'no state "run". Its states: "go"',
  );
  expect(() =>
    defineAnimationGraph({ states: { go: { blend: "x", points: [{ clip: "O", at: 0 }] } } }),
  ).toThrow('no parameter "x"');
  const { game, set } = await play({
    parameters: { speed: 0 },
    states: { ...states, later: { clip: "Fly" } },
  });
  expect(() => set("sped", 1)).toThrow('no parameter "sped"');
  expect(() => set("speed", Number.NaN)).toThrow("finite");
  game.run(0.1);
  expect(game.world.log.errors).toEqual([expect.stringContaining('no clip "Fly"')]);
});
