import { describe, expect, test } from "bun:test";
import * as minamo from "minamo";
import { addMesh, emptyGame, expectNear, flatCamera, quadMesh, range } from "../support/scenes.ts";

const { Camera, FlyCamera, FollowCamera, lookFrom, Name, OrbitCamera, Parent, Transform } = minamo;
const POSE = { position: [1, 2, 3], rotation: [0.5, 0.5, 0.5, 0.5], scale: [2, 3, 4] };
const naming = (source, name) => expect.stringMatching(new RegExp(`${source} .*"${name}"`));

describe.each([Number.NaN, Infinity, -Infinity])("%d", (bad) => {
  test.each([
    ["setPosition", minamo.setPosition, [0, bad, 0]],
    ["translate", minamo.translate, [1, 1, bad]],
    ["teleport", minamo.teleport, [bad, 0, 0]],
    ["rotateX", minamo.rotateX, [bad]],
    ["rotateY", minamo.rotateY, [bad]],
    ["rotateZ", minamo.rotateZ, [bad]],
    ["turnTowards", minamo.turnTowards, [bad, 1]],
    ["lookAt", minamo.lookAt, [[0, 0, bad]]],
  ])("is refused by %s, which says so once", async (name, call, values) => {
    using game = await emptyGame();
    const { world } = game;
    const entity = world.spawn(Name({ value: "crate" }), Transform(POSE));
    for (const _ of range(3)) {
      call(world, entity, ...values);
      expect(world.get(entity, Transform)).toEqual(POSE);
      game.step();
    }
    expect(world.log.warnings).toEqual([naming(name, "crate")]);
  });

  test("as lookFrom's target is reported by the world that it is spawned in", async () => {
    using game = await emptyGame();
    const aimed = lookFrom([1, 2, 3], [bad, 0, 0]);
    game.world.spawn(Transform());
    const entity = game.world.spawn(Camera(), aimed, Name({ value: "eye" }));
    game.world.spawn(Camera());
    game.step(2);
    expect(game.world.get(entity, Transform).position).toEqual([1, 2, 3]);
    expect(game.world.log.warnings).toEqual([naming("lookFrom", "eye")]);
  });

  test.each(Object.keys(POSE))("in the store's %s is put back, at any moment", async (field) => {
    for (const moment of ["new", "between frames", "update", "frame"]) {
      using game = await emptyGame({ capacity: 8 });
      const { world } = game;
      const entity = world.spawn(Name({ value: "crate" }), Transform(POSE));
      const child = world.spawn(Parent({ entity }));
      const right = minamo.getWorldMatrix(world, child);
      const column = world.store(Transform)[field];
      const spoil = () => {
        column[entity * POSE[field].length + 1] = bad;
      };
      if (moment !== "new") game.step();
      if (moment === "new" || moment === "between frames") spoil();
      else game.app.addSystem({ name: "spoil", phase: moment, run: spoil });
      for (const _ of range(3)) game.app.update(0.02);
      expect(world.get(entity, Transform)).toEqual(POSE);
      expectNear(minamo.getDisplayedMatrix(world, child), right, 1e-5);
      expect(world.log.warnings).toEqual([naming("Transform store", "crate")]);
    }
  });
});

test("what was allowed stays allowed: an unlimited turn, and numbers as text", async () => {
  using game = await emptyGame();
  const entity = game.world.spawn(Transform());
  minamo.turnTowards(game.world, entity, 1, 0, Infinity);
  minamo.setPosition(game.world, entity, "1", "2", "3");
  const { position, rotation } = game.world.get(entity, Transform);
  expectNear([...position, ...rotation], [1, 2, 3, 0, Math.SQRT1_2, 0, Math.SQRT1_2], 1e-6);
  expect(game.world.log.warnings).toEqual([]);
});

test("a crowd with one bug gives a few warnings", async () => {
  using game = await emptyGame();
  const crowd = range(1500).map(() => game.world.spawn(Transform()));
  let reports = 0;
  game.world.log.report = () => reports++;
  for (const _ of range(3)) {
    for (const entity of crowd) game.world.store(Transform).position[entity * 3] = Number.NaN;
    game.step();
  }
  expect(reports).toBe(9);
});

test("the picture is unchanged by NaN in its camera and in a mesh", async () => {
  using game = await emptyGame();
  const { world } = game;
  const camera = flatCamera(world);
  const quad = addMesh(world, quadMesh(), { unlit: true }, { scale: [0.5, 0.5, 1] });
  const before = await game.capture({ width: 16, height: 16 });
  world.store(Transform).rotation[camera * 4] = Number.NaN;
  world.store(Transform).position[quad * 3] = Number.NaN;
  game.step();
  expect(before.pixel(8, 8)).toEqual([255, 255, 255]);
  expect((await game.capture({ width: 16, height: 16 })).maxDifference(before)).toBe(0);
  expect(world.log.warnings).toHaveLength(2);
});

test("camera controls outlive NaN in themselves and in their target", async () => {
  using game = await emptyGame();
  const { world } = game;
  const target = world.spawn(Transform({ position: [1, 0, 0] }));
  const controls = [FollowCamera({ target }), OrbitCamera({ follow: target }), FlyCamera()];
  const cameras = controls.map((control) => world.spawn(control));
  game.step();
  const places = () => cameras.flatMap((camera) => minamo.getWorldPosition(world, camera));
  const before = places();
  for (const entity of [target, ...cameras]) {
    world.store(Transform).position[entity * 3] = Number.NaN;
    game.step(2);
    expectNear(places(), before, 1e-5);
  }
});
