import { expect, test } from "bun:test";
import {
  defineStick,
  FollowCamera,
  getWorldPosition,
  quatFromEuler,
  restoreGame,
  rotateX,
  rotateY,
  rotateZ,
  serializeGame,
  stickOnGround,
  Transform,
  translate,
  turnTowards,
} from "minamo";
import { wrapAngle } from "../../engine/math/scalar.ts";
import { emptyGame, expectNear, range } from "../support/scenes.ts";

async function chaseGame(settings = {}, heading = 0) {
  const game = await emptyGame();
  const { world } = game;
  const car = world.spawn(Transform({ rotation: quatFromEuler([0, heading, 0], "xyz") }));
  const camera = world.spawn(FollowCamera({ target: car, followsHeading: true, ...settings }));
  game.step();
  /** Radians by which the camera is not behind what heads that way from +Z. */
  const gapTo = (angle) => wrapAngle(angle + Math.PI - world.get(camera, FollowCamera).yaw);
  return Object.assign(game, { car, camera, gapTo });
}

test.each([
  [{}, [-1, 0]],
  [{ forward: [0, 0, -1] }, [1, 0]],
  [{ followsHeading: false }, [0, 1]],
])("with %j it starts at %j from a target that heads along +X", async (settings, side) => {
  using game = await chaseGame({ pitch: 0, distance: 1, ...settings }, Math.PI / 2);
  const [x, , z] = getWorldPosition(game.world, game.camera);
  expectNear([x, z], side, 1e-3);
});

test.each([1, -2.5, Math.PI])("it closes on a turn of %d rad by its lag", async (turn) => {
  using game = await chaseGame({ headingLag: 0.4 });
  rotateY(game.world, game.car, turn);
  game.run(0.8);
  expect(Math.abs(game.gapTo(turn))).toBeCloseTo(Math.abs(turn) * Math.exp(-2), 3);
});

test.each([
  ["reverses", (world, car) => translate(world, car, 0, 0, -0.2)],
  ["rolls", (world, car) => rotateZ(world, car, 0.1)],
  ["flips end over end", (world, car) => rotateX(world, car, 0.05)],
])("it stays behind a target that %s", async (_, move) => {
  using game = await chaseGame();
  game.app.addSystem({ name: "move", run: (world) => move(world, game.car) });
  for (const _ of range(260)) {
    game.step();
    expect(Math.abs(game.gapTo(0))).toBeLessThan(1e-3);
  }
});

test("it stays where the player looks for a second, across a save too, and then returns", async () => {
  using game = await chaseGame();
  const { world, input } = game;
  input.press("MouseLeft");
  input.movePointer(500, 0);
  game.run(0.5);
  expect(game.gapTo(0)).toBeCloseTo(3, 3);
  await restoreGame(world, serializeGame(world));
  const gap = () => wrapAngle(Math.PI - world.get(world.query(FollowCamera)[0], FollowCamera).yaw);
  game.run(0.45);
  expect(gap()).toBeCloseTo(3, 3);
  game.run(4);
  expect(gap()).toBeCloseTo(0, 2);
});

test.each([
  ["towards the camera runs straight", [0, -1], 0],
  ["sideways circles gently", [1, 0], Math.PI / 4],
])("a character that is steered %s", async (_, [x, y], rate) => {
  using game = await chaseGame();
  const Move = defineStick("move");
  game.app.addSystem({
    name: "steer",
    run(world) {
      const [east, , south] = stickOnGround(world, Move, 0.05);
      turnTowards(world, game.car, east, south);
      translate(world, game.car, east, 0, south);
    },
  });
  game.input.tilt(Move, x, y);
  game.run(2);
  expect(Math.abs(game.gapTo(0)) / 2).toBeCloseTo(rate, 1);
});

test("a forward that points nowhere is an error that names it", () => {
  expect(() => FollowCamera({ forward: [0, 1, 0] })).toThrow("FollowCamera.forward");
});
