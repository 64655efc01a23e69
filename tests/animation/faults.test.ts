import { expect, spyOn, test } from "bun:test";
import {
  Animator,
  Biped,
  ChainIk,
  GraphAnimator,
  getDisplayedMatrix,
  getJointPosition,
  getWorldPosition,
  LookAtIk,
  Model,
  MorphWeights,
  Name,
  Parent,
  restoreGame,
  Socket,
  serializeGame,
  serializeScene,
  Transform,
  TwoBoneIk,
} from "minamo";
import { createTestGame } from "minamo/testing";
import { EXAMPLE_ASSETS, emptyGame, expectNear, range } from "../support/scenes.ts";

const keeper = (world, ...components) => world.spawn(Model({ src: "keeper.glb" }), ...components);
const handOf = (world, entity) => getJointPosition(world, entity, "RightHand");
const graphOf = (clip, more = {}) => ({ graph: { states: { go: { clip } }, ...more } });
const masked = (joint) =>
  graphOf("Idle", { layers: [{ mask: [joint], states: { wave: { clip: "Wave" } } }] });

test.each([
  ["a clip", Animator, { clip: "Wav" }, { clip: "Wave" }, 'no clip "Wav"'],
  ["a blend", Animator, { blend: { Wav: 1 } }, { blend: { Wave: 1 } }, 'no clip "Wav"'],
  ["a speed", Animator, { clip: "Wave", speed: Infinity }, { clip: "Wave", speed: 1 }, "finite"],
  ["a state's clip", GraphAnimator, graphOf("Wav"), graphOf("Wave"), 'no clip "Wav"'],
  ["a root joint", GraphAnimator, graphOf("Wave", { rootMotion: "Hip" }), graphOf("Wave"), '"Hip"'],
  ["a mask", GraphAnimator, masked("Arm"), masked("RightArm"), 'no joint "Arm"'],
  ["a gait", Biped, { walk: "Wlk" }, { walk: "Walk" }, 'no clip "Wlk"'],
  ["a morph", MorphWeights, { weights: { Grin: 1 } }, { weights: {} }, 'no morph target "Grin"'],
])(
  "%s that is wrong is told once, stops no other entity, and mends",
  async (_, type, bad, good, words) => {
    using game = await emptyGame();
    const { world } = game;
    const faulty = keeper(world, Name({ value: "odd" }), type(bad));
    const bystander = keeper(world, Animator({ clip: "Wave" }));
    await game.app.ready();
    const told = [];
    world.log.report = (_level, message) => told.push(message);
    game.run(0.5);
    expect(told).toEqual([expect.stringContaining(words)]);
    expect(told[0]).toStartWith(`The ${type.name} of entity ${faulty} "odd"`);
    expect(handOf(world, bystander)[1]).toBeCloseTo(1.2, 1);
    expect(handOf(world, faulty).every(Number.isFinite)).toBe(true);
    expect(serializeScene(world)).not.toContain("undefined");

    world.set(faulty, type, good);
    world.log.errors.length = 0;
    const sound = keeper(world, type(good));
    game.run(1);
    expect(world.log.errors).toEqual([]);
    expectNear(handOf(world, faulty), handOf(world, sound), 0.2);
  },
);

test("what was playing plays on while the clip is wrong", async () => {
  using game = await emptyGame();
  const { world } = game;
  const [faulty, sound] = range(2).map(() => keeper(world, Animator({ clip: "Run" })));
  await game.app.ready();
  game.run(0.2);
  world.set(faulty, Animator, { clip: "Fly" });
  game.run(0.2);
  expect(handOf(world, faulty)).toEqual(handOf(world, sound));
});

test.each([true, false])(
  "a saved clip that the model has lost is told of (loop: %p)",
  async (loop) => {
    using game = await emptyGame();
    const { world } = game;
    const body = keeper(world, Animator({ clip: "Walk", loop }));
    await game.app.ready();
    game.step();
    await restoreGame(world, serializeGame(world).replaceAll('"Walk"', '"Wlak"'));
    game.step(2);
    expect(world.log.errors).toEqual([
      expect.stringMatching(/no clip "Wlak".*Did you mean "Walk"/),
    ]);
    world.set(body, Animator, { clip: "Wave", loop: true });
    game.run(0.5);
    expect(handOf(world, body)[1]).toBeCloseTo(1.2, 1);
  },
);

test("a socket with a wrong joint stays at its model's origin", async () => {
  using game = await emptyGame();
  const { world } = game;
  const body = keeper(world, Transform({ position: [3, 0, 0] }));
  const hat = world.spawn(Parent({ entity: body }), Socket({ joint: "Hed" }));
  await game.app.ready();
  game.step(2);
  expect(world.log.errors).toEqual([expect.stringContaining(`Socket of entity ${hat}`)]);
  expectNear(getDisplayedMatrix(world, hat).subarray(12), [3, 0, 0], 1e-6);
  world.set(hat, Socket, { joint: "Head" });
  expectNear(getWorldPosition(world, hat), getJointPosition(world, body, "Head"), 1e-5);
});

test.each([
  [TwoBoneIk, { joint: "Hand" }],
  [TwoBoneIk, { joint: "Hips" }],
  [LookAtIk, { joint: "Hed" }],
  [ChainIk, { joint: "Head", root: "RightHand" }],
])("a wrong goal leaves the clip playing: %#", async (type, fields) => {
  using game = await emptyGame();
  const { world } = game;
  const [rig, sound] = range(2).map(() => keeper(world, Animator({ clip: "Wave" })));
  world.spawn(type({ rig, ...fields }));
  await game.app.ready();
  game.run(0.3);
  expect(world.log.errors).toEqual([expect.stringContaining(`"${fields.joint}"`)]);
  expect(handOf(world, rig)).toEqual(handOf(world, sound));
});

test("a crowd with one mistake makes a few messages", async () => {
  using game = await emptyGame();
  for (const _ of range(40)) keeper(game.world, Animator({ clip: "Fly" }));
  await game.app.ready();
  game.step(2);
  expect(game.world.log.errors).toHaveLength(6);
  expect(game.world.log.errors[5]).toStartWith("The Animator of further entities");
});

test("a fault fails a test that never looks at the log", async () => {
  using printed = spyOn(console, "error").mockImplementation(() => {});
  const play = async () => {
    const game = await emptyGame({ quiet: false });
    keeper(game.world, Animator({ clip: "Fly" }));
    await game.app.ready();
    game.step();
    return game;
  };
  const careless = await play();
  expect(() => careless.dispose()).toThrow('no clip "Fly"');
  expect(printed).toHaveBeenCalledTimes(1);
  using careful = await play();
  expect(careful.world.log.errors).toHaveLength(1);
});

async function runningBiped() {
  const game = await emptyGame();
  const runner = keeper(game.world, Biped({ velocity: [0, 0, 3], movesItself: false }));
  await game.app.ready();
  game.run(0.5);
  return { game, world: game.world, runner };
}

test("an Animator plays once the Biped is removed, and the Biped again once it is back", async () => {
  const { game, world, runner } = await runningBiped();
  using _ = game;
  world.remove(runner, Biped);
  world.add(runner, Animator({ clip: "Wave" }));
  const waver = keeper(world, Animator({ clip: "Wave" }));
  game.run(0.5);
  expectNear(handOf(world, runner), handOf(world, waver), 1e-5);

  world.remove(runner, Animator);
  world.add(runner, Biped());
  game.run(0.5);
  expect(handOf(world, runner)[1]).toBeLessThan(0.7);
  expect(world.log.warnings).toEqual([]);
});

test("a body whose Biped is removed stands", async () => {
  const { game, world, runner } = await runningBiped();
  using _ = game;
  world.remove(runner, Biped);
  game.step();
  const before = getJointPosition(world, runner, "LeftFoot");
  game.run(0.2);
  expectNear(getJointPosition(world, runner, "LeftFoot"), before, 0.01);
});

test("a Biped whose GraphAnimator is removed writes to no other entity's", async () => {
  const { game, world, runner } = await runningBiped();
  using _ = game;
  world.remove(runner, GraphAnimator);
  game.step();
  expect(world.get(world.spawn(GraphAnimator()), GraphAnimator).parameters).toEqual({});
});

test.each([
  ["Biped", Biped()],
  ["GraphAnimator", GraphAnimator(graphOf("Idle"))],
])("an Animator that a %s overrules is told of", async (name, rival) => {
  using game = await emptyGame();
  keeper(game.world, Animator({ clip: "Wave" }), rival);
  await game.app.ready();
  game.step(2);
  expect(game.world.log.warnings).toEqual([expect.stringContaining(`as its ${name} poses it`)]);
});

test("NaN in an Animator is logged, and fails no test", async () => {
  const game = await createTestGame(undefined, { assets: EXAMPLE_ASSETS });
  const { world } = game;
  const { errors } = world.log;
  const entity = world.spawn(Model({ src: "keeper.glb" }), Animator({ clip: "Walk" }));
  await game.app.ready();
  world.store(Animator).speed[entity] = Number.NaN;
  game.step();
  game.dispose();
  expect(errors).toEqual([expect.stringContaining("finite")]);
});
