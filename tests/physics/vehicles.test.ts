import { expect, test } from "bun:test";
import {
  boxMesh,
  cylinderMesh,
  getWorldMatrix,
  Mesh,
  MeshRenderer,
  Parent,
  quatFromEuler,
  restoreGame,
  serializeGame,
  Transform,
  vec3,
} from "minamo";
import { Collider, castRay, HingeJoint, RigidBody, rapierOf, Vehicle, Wheel } from "minamo/physics";
import { aboutZ, addBlock, physicsGame } from "../support/physics.ts";
import { expectNear, range } from "../support/scenes.ts";
import { addCar } from "../support/vehicles.ts";

const G = 9.81;

async function roadGame(car, friction = 0.5) {
  const game = await physicsGame({ floor: false });
  const { world } = game;
  const road = addBlock(world, [0, -0.5, 0], [3000, 1, 3000]);
  world.set(road, Collider, { friction });
  const made = addCar(world, car);
  const control = (controls) => world.set(made.car, Vehicle, controls);
  const speed = () => world.get(made.car, Vehicle).speed;
  return { game, world, road, control, speed, ...made };
}

const axisOf = (world, entity, axis) => [
  ...getWorldMatrix(world, entity).slice(axis * 4, axis * 4 + 3),
];

test.each([1, 1200, 30_000])("a car of %p kg rests as it was built, and sleeps", async (mass) => {
  const { game, world, car, wheels } = await roadGame({
    body: { mass, centerOfMass: [0, 0.4, 0.5] },
  });
  game.run(4);
  expectNear(game.positionOf(car), [0, 0, 0], 0.004);
  const loads = wheels.map((wheel) => world.get(wheel, Wheel).load / (mass * G));
  const front = (1.3 + 0.5) / 2.6 / 2;
  expectNear(loads, [front, front, 0.5 - front, 0.5 - front], 0.005);
  expect(rapierOf(world).bodyOf(car).isSleeping()).toBe(true);
});

test.each([
  [1, 0.5, 30],
  [0.7, 0.5, 20],
  [1.3, 0.5, 45],
  [1, 0.1, 15],
])(
  "with a grip of %p on a friction of %p, it stops from %p m/s in v²/2μg",
  async (grip, friction, speed) => {
    const { game, world, car, control } = await roadGame({ wheel: { grip } }, friction);
    game.run(0.5);
    world.set(car, RigidBody, { velocity: [0, 0, speed] });
    control({ brake: 1 });
    game.run(10);
    const [x, , distance] = game.positionOf(car);
    const expected = speed ** 2 / (2 * grip * (friction / 0.5) * G);
    expect(Math.abs(distance / expected - 1)).toBeLessThan(0.03);
    expect(Math.abs(x)).toBeLessThan(0.05);
  },
);

test("weak brakes and the engine give their own figures, up to the top speed and in reverse", async () => {
  const { game, control, speed } = await roadGame({ vehicle: { braking: 4, topSpeed: 30 } });
  game.run(0.2);
  control({ throttle: 0.5 });
  game.run(2);
  expect(speed()).toBeCloseTo(6, 0.5);
  control({ throttle: 1 });
  game.run(15);
  expect(speed()).toBeCloseTo(30, 0.5);
  control({ throttle: -1 });
  game.run(5);
  expect(speed()).toBeCloseTo(10, 0.3);
  game.run(8);
  expect(speed()).toBeCloseTo(-10, 0.5);
});

/** Level, of triangles about `side` metres wide that are all unlike. */
function roadMesh(side) {
  const [columns, rows] = [Math.ceil(24 / side) + 1, Math.ceil(600 / side) + 1];
  const positions = range(rows * columns).flatMap((at) => [
    ((at % columns) + Math.sin(at * 3.7) * 0.2) * side - 12,
    0,
    (Math.floor(at / columns) + Math.sin(at * 9.1) * 0.2) * side - 50,
  ]);
  const indices = range((rows - 1) * columns)
    .filter((at) => at % columns < columns - 1)
    .flatMap((at) => [at, at + columns, at + 1, at + 1, at + columns, at + columns + 1]);
  return new Mesh({ positions, indices });
}

test.each([1, 7, 24])("it crosses a road of %p m triangles at 50 m/s with no hop", async (side) => {
  const game = await physicsGame({ floor: false });
  const { world } = game;
  world.spawn(Collider({ shape: "mesh", mesh: roadMesh(side) }));
  const { car, wheels } = addCar(world, { vehicle: { topSpeed: 50, throttle: 1 } });
  world.set(car, RigidBody, { velocity: [0, 0, 50] });
  game.run(1.5);
  while (game.positionOf(car)[2] < 500) {
    game.step();
    expect(wheels.every((wheel) => world.get(wheel, Wheel).grounded)).toBe(true);
    expectNear(game.positionOf(car).slice(0, 2), [0, 0], 0.05);
    expect(Math.abs(game.positionOf(car)[1])).toBeLessThan(0.002);
    expectNear(world.get(car, RigidBody).velocity, [0, 0, 50], 0.05);
  }
});

test("slowly, it turns right on the circle that its steering and wheelbase give", async () => {
  const { game, world, car, wheels, control } = await roadGame({ vehicle: { topSpeed: 3 } });
  control({ throttle: 1, steer: 1 });
  game.run(2);
  const rearAxle = () => vec3.transformMat4([0, 0, -1.3], getWorldMatrix(world, car));
  const xs = range(600).map(() => {
    game.step();
    return rearAxle()[0];
  });
  expect((Math.max(...xs) - Math.min(...xs)) / 2).toBeCloseTo(2.6 / Math.tan(0.6), 0.5);
  expect(Math.max(...xs)).toBeLessThan(0.2);
  const [left, right, rear] = wheels.map((wheel) =>
    vec3.dot(axisOf(world, wheel, 0), axisOf(world, car, 2)),
  );
  expect(right).toBeGreaterThan(left);
  expect(left).toBeGreaterThan(0.4);
  expect(rear).toBeCloseTo(0, 4);
});

test.each([15, 30, 44])("hard over at %p m/s, it neither spins nor rolls", async (speed) => {
  const { game, world, car, control } = await roadGame({ body: { velocity: [0, 0, speed] } });
  control({ throttle: 0.3 });
  for (let step = 0; step < 480; step++) {
    control({ steer: step % 240 < 120 ? 1 : -1 });
    game.step();
    const way = vec3.normalize(world.get(car, RigidBody).velocity);
    expect(vec3.dot(way, axisOf(world, car, 2))).toBeGreaterThan(0.95);
    expect(axisOf(world, car, 1)[1]).toBeGreaterThan(0.98);
  }
});

test("the handbrake locks the rear wheels, and swings the tail out", async () => {
  const { game, world, car, wheels, control } = await roadGame({ body: { velocity: [0, 0, 20] } });
  game.run(0.5);
  control({ handbrake: true, steer: 1 });
  game.run(1);
  const way = vec3.normalize(world.get(car, RigidBody).velocity);
  expect(vec3.dot(way, axisOf(world, car, 2))).toBeLessThan(0.9);
  expect(world.get(wheels[2], Wheel)).toMatchObject({ rollSpeed: 0 });
  expect(world.get(wheels[2], Wheel).slip).toBeGreaterThan(5);
});

test("a wheel turns by the distance over its radius", async () => {
  const { game, world, car, wheels, control } = await roadGame();
  control({ throttle: 0.2 });
  game.run(2);
  const angle = game.positionOf(car)[2] / 0.35;
  expectNear(axisOf(world, wheels[2], 1), [0, Math.cos(angle), Math.sin(angle)], 0.08);
});

test.each([
  ["along", [0.3, 0, 0]],
  ["across", [0, 0, 0.3]],
])("braked %s a slope it stays put, and falls when the road goes", async (_, angles) => {
  const rotation = quatFromEuler(angles, "xyz");
  const { game, world, car, road } = await roadGame({ place: { rotation }, vehicle: { brake: 1 } });
  world.set(road, Transform, { rotation, position: vec3.transformQuat([0, -0.5, 0], rotation) });
  game.run(3);
  const parked = game.positionOf(car);
  game.run(10);
  expectNear(game.positionOf(car), parked, 0.002);
  world.destroy(road);
  game.run(1);
  expect(game.positionOf(car)[1]).toBeLessThan(-4);
});

test("asleep on a slope, it rolls once the brake is let off", async () => {
  const rotation = quatFromEuler([0.1, 0, 0], "xyz");
  const { game, world, road, control, speed } = await roadGame({
    place: { rotation },
    vehicle: { handbrake: true },
  });
  world.set(road, Transform, { rotation, position: vec3.transformQuat([0, -0.5, 0], rotation) });
  game.run(5);
  control({ handbrake: false });
  game.run(3);
  expect(speed()).toBeCloseTo(3 * G * (Math.sin(0.1) - 0.015), 0.7);
});

test("a ferry carries a parked car, and a car's weight tips a seesaw", async () => {
  const game = await physicsGame({ floor: false });
  const { world } = game;
  const ferry = addBlock(world, [0, -0.5, 0], [20, 1, 20], RigidBody({ type: "kinematic" }));
  const { car } = addCar(world, { vehicle: { brake: 1 } });
  const hinge = HingeJoint({ axis: [1, 0, 0], limits: [-0.15, 0.15] });
  const plank = addBlock(world, [50, -0.1, 0], [4, 0.2, 14], RigidBody({ mass: 300 }), hinge);
  addCar(world, { place: { position: [50, 0, 3] }, vehicle: { brake: 1 } });
  game.run(1);
  world.set(ferry, RigidBody, { velocity: [1, 0.5, 2] });
  game.run(4);
  expectNear(world.get(car, RigidBody).velocity, [1, 0.5, 2], 0.01);
  expect(world.get(plank, HingeJoint).angle).toBeCloseTo(0.15, 2);
});

test("a save in mid-corner drives on as the game did", async () => {
  const { game, world, car, wheels, control } = await roadGame();
  control({ throttle: 1, steer: 0.5 });
  game.run(2);
  const save = await serializeGame(world);
  const state = () => [car, ...wheels].flatMap(game.positionOf);
  game.run(1);
  const expected = state();
  await restoreGame(world, save);
  game.run(1);
  expectNear(state(), expected, 0.02);
});

test("wheels fit their meshes under any scale, and are no part of the chassis's collider", async () => {
  const game = await physicsGame();
  const { world } = game;
  const car = world.spawn(
    Transform({ position: [0, 2, 0], scale: [2, 2, 2] }),
    Collider(),
    Vehicle(),
  );
  const under = (entity, transform, ...others) =>
    world.spawn(Parent({ entity }), Transform(transform), ...others);
  under(car, { position: [0, 0.3, 0], scale: [1, 0.2, 2] }, MeshRenderer({ mesh: boxMesh() }));
  const axles = under(car, {
    rotation: quatFromEuler([0, Math.PI, 0], "xyz"),
    scale: [0.5, 0.5, 0.5],
  });
  const tyre = MeshRenderer({ mesh: cylinderMesh({ radius: 0.4, height: 0.2 }) });
  const wheels = range(4).map((at) => {
    const position = [at % 2 ? 1 : -1, 0.4, at < 2 ? 1.5 : -1.5];
    return under(axles, { position, rotation: aboutZ(Math.PI / 2) }, tyre, Wheel());
  });
  game.run(4);
  expect(world.get(wheels[0], Wheel).radius).toBeCloseTo(0.4, 3);
  expectNear(game.positionOf(car), [0, 0, 0], 0.01);
  const hit = castRay(world, { origin: [0, 0.01, 0], direction: [0, 1, 0] });
  expect(hit.point[1]).toBeCloseTo(0.4, 1.7);
  world.set(car, Vehicle, { throttle: 1 });
  game.run(0.2);
  expect(Math.abs(axisOf(world, wheels[0], 1)[0])).toBeCloseTo(1, 2);
  expect(world.log.errors).toEqual([]);
});

test("losing a wheel or the whole car is safe, and a stray wheel or a bad setting says why", async () => {
  const { game, world, car, wheels, control } = await roadGame();
  expect(() => control({ steer: 30 })).toThrow("Vehicle.steer");
  expect(() => Wheel({ frequency: 0 })).toThrow("Wheel.frequency");
  game.run(3);
  for (const wheel of wheels.slice(0, 2)) world.destroy(wheel);
  game.run(2);
  expect(axisOf(world, car, 2)[1]).toBeLessThan(-0.05);
  world.destroy(car);
  game.run(0.1);
  expect(world.log.errors).toEqual([]);
  world.spawn(Wheel());
  game.step();
  expect(world.log.errors).toEqual([expect.stringContaining("under an entity with a Vehicle")]);
});
