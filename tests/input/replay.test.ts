import { expect, test } from "bun:test";
import {
  defineAction,
  definePlugin,
  defineScript,
  defineStick,
  FollowCamera,
  loadGame,
  Random,
  recordInput,
  replayInput,
  saveGame,
  serializeGame,
  stickOnGround,
  Transform,
} from "minamo";
import { CharacterController, Collider, jump, physicsPlugin, RigidBody } from "minamo/physics";
import { createTestGame } from "minamo/testing";

const Move = defineStick("move");
const Jump = defineAction("jump", ["Space"]);

const Runner = defineScript(
  "Runner",
  {},
  {
    fixedUpdate(self) {
      self.set(CharacterController, { move: stickOnGround(self.world, Move, 4) });
      if (self.input.wasPressed(Jump)) jump(self.world, self.entity);
    },
  },
);
const Crate = defineScript("Crate", {}, { run: (self) => self.after(15, () => self.destroy()) });
const Chute = defineScript(
  "Chute",
  {},
  {
    fixedUpdate({ world }) {
      if (world.time.stepCount % 40 > 0) return;
      const position = [world.random.range(-2, 2), 4, world.random.range(-2, 2)];
      world.spawn(Crate(), Transform({ position }), RigidBody(), Collider({ bounce: 0.3 }));
    },
  },
);

const yard = definePlugin(async (app) => {
  await app.use(physicsPlugin);
  const { world } = app;
  world.spawn(Chute(), Collider({ size: [12, 1, 12], offset: [0, -0.5, 0] }));
  for (const side of [-6, 6]) {
    world.spawn(Collider({ size: [1, 20, 12], offset: [side, 0, 0] }));
    world.spawn(Collider({ size: [12, 20, 1], offset: [0, 0, side] }));
  }
  world.spawn(FollowCamera({ target: world.spawn(Runner(), CharacterController()) }));
});

function playAtRandom(game, steps) {
  const random = new Random(9);
  const controls = ["KeyW", "KeyA", "KeyS", "KeyD", "Space", "RightStickLeft"];
  const recorder = recordInput(game.world);
  const end = game.world.time.stepCount + steps;
  while (game.world.time.stepCount < end) {
    const control = controls[Math.floor(random.range(0, 30))];
    if (control) game.input.press(control, Math.round(random.range(0, 1)));
    game.app.update(random.range(0.004, 0.04));
  }
  return JSON.parse(JSON.stringify(recorder.stop()));
}

function replay(game, recording, frameSeconds) {
  const playback = replayInput(game.world, recording);
  game.input.press("KeyA");
  while (!playback.isDone) game.app.update(frameSeconds);
}

test("10,000 steps with physics replay to the same state, at another frame rate", async () => {
  using played = await createTestGame(yard, { seed: 5 });
  const start = serializeGame(played.world);
  const recording = playAtRandom(played, 10_000);
  using replayed = await createTestGame(yard, { seed: 5 });
  replay(replayed, recording, 1 / 23);
  expect(played.world.query(Crate).length).toBeGreaterThan(15);
  expect(serializeGame(played.world)).not.toBe(start);
  expect(serializeGame(replayed.world)).toBe(serializeGame(played.world));
  expect(played.world.log.errors).toEqual([]);

  using other = await createTestGame(yard, { seed: 6 });
  expect(() => replayInput(other.world, recording)).toThrow("same seed");
});

test("a recording that begins at a save replays from that save in a new game", async () => {
  const saves = new Map();
  using played = await createTestGame(yard, { saves });
  playAtRandom(played, 300);
  await saveGame(played.world, "middle");
  await loadGame(played.world, "middle");
  const recording = playAtRandom(played, 600);
  using replayed = await createTestGame(yard, { saves });
  await loadGame(replayed.world, "middle");
  replay(replayed, recording, 1 / 60);
  expect(serializeGame(replayed.world)).toBe(serializeGame(played.world));
});
