import { expect, test } from "bun:test";
import {
  AmbientLight,
  Biped,
  boxMesh,
  Camera,
  DirectionalLight,
  defineStick,
  FirstPersonCamera,
  getDisplayedMatrix,
  getWorldPosition,
  Look,
  lookFrom,
  Mirror,
  Model,
  Parent,
  planeMesh,
  quatFromEuler,
  restoreGame,
  rotateY,
  Shadows,
  serializeGame,
  stickOnGround,
  Transform,
  teleport,
  vec3,
} from "minamo";
import { CharacterController, jump, RigidBody } from "minamo/physics";
import { addBlock, addWalker, physicsGame } from "../support/physics.ts";
import { addMesh, countPixels, emptyGame, expectNear, range } from "../support/scenes.ts";

const Move = defineStick("move");
const axisOf = (world, entity, axis) =>
  vec3.normalize(vec3.transformMat4Upper3x3(axis, getDisplayedMatrix(world, entity)));
const gazeOf = (world, camera) => axisOf(world, camera, [0, 0, -1]);

async function walkGame(settings = {}, ...parts) {
  const game = await physicsGame();
  const { world } = game;
  const hero = addWalker(world, [0, 0, 0], [0, 0, 0], ...parts);
  const camera = world.spawn(FirstPersonCamera({ target: hero, ...settings }));
  game.app.addSystem({
    name: "walk",
    query: [CharacterController],
    run: (_, [walker]) =>
      world.set(walker, CharacterController, { move: stickOnGround(world, Move, 3) }),
  });
  await game.app.ready();
  game.step(3);
  /** The eye's place in each of so many frames. */
  const film = (frames, seconds = 1 / 60) =>
    range(frames).map(() => {
      game.app.update(seconds);
      return getWorldPosition(world, camera);
    });
  return Object.assign(game, { hero, camera, film });
}

const changesOf = (places, axis) =>
  places.slice(1).map((place, at) => place[axis] - places[at][axis]);

test("a locked mouse, a drag and the stick turn it within the frame, up to its limits", async () => {
  using game = await walkGame({ maxPitch: 0.5 });
  const { world, input, camera } = game;
  expect(input.wantsPointerLock).toBe(true);
  expectNear(getWorldPosition(world, camera), [0, 1.65, 0], 1e-3);
  input.movePointer(100, 0);
  game.step();
  expectNear(gazeOf(world, camera), [0, 0, -1], 1e-5);

  input.press("PointerLock");
  input.movePointer(Math.PI / 2 / 0.0025, 0);
  game.app.update(0.001);
  expectNear(gazeOf(world, camera), [1, 0, 0], 1e-5);
  input.release("PointerLock");
  input.press("MouseLeft");
  input.movePointer(0, 900);
  game.step();
  expectNear(gazeOf(world, camera), [Math.cos(0.5), -Math.sin(0.5), 0], 1e-5);
  input.tilt(Look, 0, 1);
  game.run(2);
  expect(gazeOf(world, camera)[1]).toBeCloseTo(Math.sin(1.5), 5);
});

test("the stick walks where it looks, and a strafing Biped still faces that way", async () => {
  using game = await walkGame({ yaw: 1, pitch: 1.5 }, Model({ src: "keeper.glb" }), Biped());
  const { world, hero } = game;
  const ahead = [-Math.sin(1), 0, -Math.cos(1)];
  game.input.tilt(Move, 0, 1);
  game.run(1);
  expectNear(vec3.normalize(game.positionOf(hero)), ahead, 1e-3);
  game.input.tilt(Move, 1, 0);
  game.run(1);
  expectNear(axisOf(world, hero, [0, 0, 1]), ahead, 1e-4);
});

test.each([144, 47])("at %d frames a second it moves evenly", async (rate) => {
  using game = await walkGame();
  game.input.tilt(Move, 0, 1);
  game.run(1);
  const places = game.film(100, 1 / rate);
  for (const change of changesOf(places, 2)) expect(change * rate).toBeCloseTo(-3, 2);
  expect(Math.max(...changesOf(places, 1).map(Math.abs))).toBeLessThan(1e-4);
});

test("the eye sinks and rises smoothly with a crouch, and is never above a short character", async () => {
  using game = await walkGame();
  const { world, hero } = game;
  for (const [crouch, height] of [
    [true, 0.99],
    [false, 1.65],
  ]) {
    world.set(hero, CharacterController, { crouch });
    const places = game.film(144, 1 / 144);
    expect(Math.max(...changesOf(places, 1).map(Math.abs))).toBeLessThan(0.06);
    expect(places.at(-1)[1]).toBeCloseTo(height, 2);
  }
  world.set(hero, CharacterController, { height: 1 });
  expect(game.film(60).at(-1)[1]).toBeCloseTo(0.92, 2);
});

test("however it lags, the eye stays under a roof that the character has ducked", async () => {
  using game = await walkGame({ lag: 1 });
  addBlock(game.world, [0, 1.7, -3], [4, 1, 5]);
  game.world.set(game.hero, CharacterController, { crouch: true });
  game.input.tilt(Move, 0, 1);
  const under = game.film(90).filter(([, , z]) => z < -0.5);
  expect(under.length).toBeGreaterThan(30);
  expect(Math.max(...under.map(([, y]) => y))).toBeLessThan(1.1);
});

test("over stairs the eye jolts less than half as much as the feet", async () => {
  const jolts = [];
  for (const lag of [0, 0.08]) {
    using game = await walkGame({ lag });
    for (const step of range(5))
      addBlock(game.world, [0, step * 0.3, -6 - step * 0.6], [4, 0.6, 10 - step]);
    game.input.tilt(Move, 0, 1);
    const places = game.film(130);
    expect(places.at(-1)[1]).toBeCloseTo(1.5 + 1.65, 1);
    jolts.push(Math.max(...changesOf(places, 1)));
  }
  expect(jolts[1]).toBeLessThan(jolts[0] / 2);
});

test("it does not lag behind a jump, a lift or a teleport", async () => {
  using game = await walkGame();
  const { world, hero } = game;
  const eyeHeight = () => game.film(1)[0][1] - game.positionOf(hero)[1];
  jump(world, hero);
  for (const _ of range(25)) expect(eyeHeight()).toBeCloseTo(1.65, 3);
  game.run(2);
  addBlock(world, [9, 4.5, 0], [3, 1, 3], RigidBody({ type: "kinematic", velocity: [0, 3, 0] }));
  teleport(world, hero, 9, 5.05, 0);
  for (const _ of range(40)) expect(eyeHeight()).toBeCloseTo(1.65, 1);
});

test("a turning platform turns it evenly", async () => {
  using game = await walkGame();
  const { world, camera } = game;
  world.add(game.floor, RigidBody({ type: "kinematic", angularVelocity: [0, 0.5, 0] }));
  game.run(0.5);
  const yaws = range(100).map(() => {
    game.app.update(1 / 144);
    const [x, , z] = gazeOf(world, camera);
    return [Math.atan2(-x, -z)];
  });
  for (const change of changesOf(yaws, 0)) expect(change * 144).toBeCloseTo(0.5, 2);
});

test("seated, it turns and tilts with a scaled vehicle as that is drawn, and looks round in it", async () => {
  using game = await emptyGame();
  const { world, input } = game;
  const rotation = quatFromEuler([0.3, 0.5, 0.8], "xyz");
  const car = world.spawn(Transform({ position: [5, 1, 0], rotation, scale: [2, 1, 4] }));
  const seat = { target: car, seated: true, offset: [0.4, 1, 0], maxYaw: Math.PI / 2 };
  const camera = world.spawn(FirstPersonCamera(seat));
  game.app.addSystem({ name: "skid", run: () => rotateY(world, car, 0.05) });
  for (const _ of range(10)) {
    game.app.update(1 / 144);
    const [left, up, ahead] = range(3).map((axis) =>
      axisOf(
        world,
        car,
        range(3).map((part) => Number(part === axis)),
      ),
    );
    expectNear(gazeOf(world, camera), ahead, 1e-4);
    expectNear(axisOf(world, camera, [0, 1, 0]), up, 1e-4);
    const eye = vec3.add(vec3.addScaled([5, 1, 0], left, 0.4), up);
    expectNear(getWorldPosition(world, camera), eye, 1e-4);
  }
  input.tilt(Look, -1, 0);
  game.run(2);
  expectNear(gazeOf(world, camera), axisOf(world, car, [1, 0, 0]), 1e-4);
});

test("behind another camera, or in a pause, it takes no input", async () => {
  using game = await walkGame();
  const { world, input, camera, hero } = game;
  input.tilt(Look, 1, 0);
  world.time.scale = 0;
  input.wantsPointerLock = false;
  game.run(0.2);
  expect(input.wantsPointerLock).toBe(false);
  world.time.scale = 1;
  const other = world.spawn(Camera({ priority: 1 }));
  rotateY(world, hero, Math.PI / 2);
  game.run(0.2);
  expect(world.get(camera, FirstPersonCamera).yaw).toBe(0);
  expectNear(axisOf(world, hero, [0, 0, 1]), [-1, 0, 0], 1e-4);
  world.destroy(other);
  game.step();
  expect(input.wantsPointerLock).toBe(true);
  world.destroy(camera);
  game.step();
  expect(input.wantsPointerLock).toBe(false);
});

test("a save keeps its look and its eye, and it outlives its target", async () => {
  using game = await walkGame({ yaw: 2, pitch: 0.4 });
  const { world } = game;
  world.set(game.hero, CharacterController, { crouch: true });
  game.step(4);
  const save = serializeGame(world);
  game.step(2);
  const wanted = [...getDisplayedMatrix(world, game.camera)];
  await restoreGame(world, save);
  game.step(2);
  const [camera] = world.query(FirstPersonCamera);
  expectNear(getDisplayedMatrix(world, camera), wanted, 1e-3);
  world.remove(world.query(CharacterController)[0], Transform);
  game.step(2);
  expectNear(getDisplayedMatrix(world, camera), wanted, 1e-3);
});

test("it does not see its own body, but sees its shadow and its reflection", async () => {
  using game = await emptyGame();
  const { world } = game;
  const hero = world.spawn(Transform());
  const red = { color: "#000000", emissive: "#ff0000", doubleSided: true };
  addMesh(
    world,
    boxMesh(),
    red,
    { position: [0, 1, 0], scale: [0.8, 2, 0.8] },
    Parent({ entity: hero }),
  );
  addMesh(world, planeMesh({ width: 30, depth: 30 }), {});
  world.spawn(DirectionalLight({ intensity: 3 }), Shadows(), lookFrom([0, 2, 3]));
  world.spawn(AmbientLight({ intensity: 0.02 }));
  const camera = world.spawn(FirstPersonCamera({ target: hero, pitch: 0.9 }));
  const reds = (frame) => countPixels(frame, ([r, g]) => r > 150 && g < 100);
  const looking = await game.capture();
  expect(reds(looking)).toBe(0);
  expect(looking.pixel(80, 45)[1]).toBeLessThan(looking.pixel(10, 45)[1] / 2);

  world.set(camera, FirstPersonCamera, { pitch: 0 });
  const upright = quatFromEuler([Math.PI / 2, 0, 0], "xyz");
  world.spawn(Mirror(), Transform({ position: [0, 1.5, -2], rotation: upright, scale: [3, 1, 3] }));
  const reflected = reds(await game.capture());
  expect(reflected).toBeGreaterThan(300);
  expect(reflected).toBeLessThan(1500);
  world.set(camera, FirstPersonCamera, { showsBody: true });
  expect(reds(await game.capture())).toBe(160 * 90);
});

test("an impossible setting, or a parent, is an error that names it", async () => {
  expect(() => FirstPersonCamera({ minPitch: 1 })).toThrow("FirstPersonCamera.minPitch");
  using game = await walkGame();
  const { world, camera, hero } = game;
  world.store(FirstPersonCamera).yaw[camera] = Number.NaN;
  game.step(2);
  expectNear(gazeOf(world, camera), [0, 0, -1], 1e-5);
  world.add(camera, Parent({ entity: hero }));
  game.step();
  expect(world.log.errors.join()).toMatch(/yaw must be finite.*no parent/);
});
