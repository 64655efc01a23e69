import { expect, test } from "bun:test";
import {
  Assets,
  getWorldMatrix,
  loadScene,
  MeshRenderer,
  Parent,
  quatFromEuler,
  restoreGame,
  serializeGame,
  serializeScene,
  setPosition,
  Transform,
  vec3,
} from "minamo";
import { OriginListeners, restoreSnapshot, takeSnapshot } from "minamo/extend";
import {
  applyImpulse,
  BallJoint,
  Collider,
  FixedJoint,
  HingeJoint,
  Ragdoll,
  RagdollPart,
  RigidBody,
  RopeJoint,
  rapierOf,
  SliderJoint,
  SpringJoint,
  showColliders,
} from "minamo/physics";
import { aboutZ, addBlock, physicsGame } from "../support/physics.ts";
import { addPerson } from "../support/ragdolls.ts";
import { expectNear, range } from "../support/scenes.ts";

const G = 9.81;
const airGame = () => physicsGame({ floor: false });
const pointOn = (world, entity, point) => vec3.transformMat4(point, getWorldMatrix(world, entity));
const addBob = (world, position, joint, body = {}) =>
  world.spawn(
    Transform({ position }),
    Collider({ shape: "sphere", radius: 0.05 }),
    RigidBody({ angularDamping: 0, ...body }),
    joint,
  );

/** The mean time between the upward crossings of zero. */
function periodOf(game, read, seconds) {
  const crossings = [];
  for (let step = 0, before = read(); step < seconds * 60; step++) {
    game.step();
    const now = read();
    if (before < 0 && now >= 0) crossings.push((step + before / (before - now)) / 60);
    before = now;
  }
  expect(crossings.length).toBeGreaterThan(2);
  return (crossings.at(-1) - crossings[0]) / (crossings.length - 1);
}

const PENDULUMS = {
  hinge: (anchor) => HingeJoint({ anchor, axis: [0, 0, 1] }),
  ball: (anchor) => BallJoint({ anchor }),
  rope: (otherAnchor) => RopeJoint({ otherAnchor }),
};

for (const [name, jointTo] of Object.entries(PENDULUMS)) {
  test.each([0.5, 2, 8])(`a %p m pendulum on a ${name} has its period`, async (length) => {
    const game = await airGame();
    const [x, y] = [length * Math.sin(0.1), length * Math.cos(0.1)];
    const bob = addBob(game.world, [x, -y, 0], jointTo([-x, y, 0]));
    const period = periodOf(game, () => game.positionOf(bob)[0], 25);
    expect(Math.abs(period / (2 * Math.PI * Math.sqrt(length / G)) - 1)).toBeLessThan(0.02);
  });
}

test("a spring stretches by mg/k, and rings with the period of its mass", async () => {
  const game = await airGame();
  const { world } = game;
  const spring = (damping) => SpringJoint({ otherAnchor: [0, 1, 0], stiffness: 80, damping });
  const still = addBob(world, [0, 0, 0], spring(20), { mass: 2 });
  const ringing = addBob(world, [3, 0, 0], spring(0), { mass: 2 });
  const stretch = (2 * G) / 80;
  const period = periodOf(game, () => game.positionOf(ringing)[1] + stretch, 5);
  expect(period / (2 * Math.PI * Math.sqrt(2 / 80))).toBeCloseTo(1, 1.5);
  expect(game.positionOf(still)[1]).toBeCloseTo(-stretch, 2);
});

test("a rope is slack until it is taut, and a winch takes it in", async () => {
  const game = await airGame();
  const bob = addBob(game.world, [0, 0, 0], RopeJoint({ otherAnchor: [0, 1, 0], length: 3 }));
  game.run(0.5);
  expect(game.positionOf(bob)[1]).toBeCloseTo((-G * 0.25) / 2, 1);
  game.run(3);
  expect(game.positionOf(bob)[1]).toBeCloseTo(-2, 2);
  game.world.set(bob, RopeJoint, { motorSpeed: -0.5 });
  game.run(2);
  expect(game.positionOf(bob)[1]).toBeCloseTo(-1, 1.5);
});

test.each([5, 15, 30])("a gate's pivot holds when a car hits it at %p m/s", async (speed) => {
  const game = await physicsGame();
  const { world } = game;
  const gate = world.spawn(
    Transform({ position: [0, 0.8, 0], scale: [3, 1.4, 0.1] }),
    Collider(),
    RigidBody({ mass: 30 }),
    HingeJoint({ anchor: [-0.5, 0, 0] }),
  );
  const body = RigidBody({ mass: 1500, velocity: [0, 0, speed] });
  const car = addBlock(world, [0.4, 0.6, -4], [1.8, 1.2, 4], body);
  world.set(car, Collider, { friction: 0 });
  let [stray, widest] = [0, 0];
  for (let step = 0; step < 120; step++) {
    game.step();
    for (const y of [-0.5, 0, 0.5]) {
      const pin = pointOn(world, gate, [-0.5, y, 0]);
      stray = Math.max(stray, vec3.distance(pin, [-1.5, 0.8 + y * 1.4, 0]));
    }
    widest = Math.max(widest, Math.abs(world.get(gate, HingeJoint).angle));
  }
  expect(widest).toBeGreaterThan(1);
  expect(stray).toBeLessThan(0.01);
});

test.each([-1, 0.4, 1.5])("a gate at its limit stops a car at x = %p, and stays put", async (x) => {
  const game = await physicsGame();
  const { world } = game;
  const hinge = HingeJoint({ anchor: [-1.5, 0, 0], limits: [0, 1.5] });
  const gate = addBlock(world, [0, 0.8, 0], [3, 1.4, 0.2], RigidBody({ mass: 30 }), hinge);
  const body = RigidBody({ mass: 1500, velocity: [0, 0, 20] });
  const car = addBlock(world, [x, 0.6, -3], [1.8, 1.2, 4], body);
  for (let step = 0; step < 90; step++) {
    game.step();
    expectNear(pointOn(world, gate, [-1.5, 0, 0]), [-1.5, 0.8, 0], 0.01);
    expect(world.get(gate, HingeJoint).angle).toBeGreaterThan(-0.1);
  }
  expect(game.positionOf(car)[2]).toBeLessThan(-2);
});

test.each([0.02, 3, -20])("motors reach a speed of %p, about a turned axis", async (speed) => {
  const game = await airGame();
  const { world } = game;
  const add = (x, joint) => {
    const entity = addBlock(world, [x, 0, 0], [1, 1, 1], RigidBody({ mass: 20 }), joint);
    world.set(entity, Transform, { rotation: aboutZ(Math.PI / 2) });
    return entity;
  };
  const settings = { axis: [2, 0, 0], motorSpeed: speed };
  const [hinge, slider, ball] = [HingeJoint, SliderJoint, BallJoint].map((joint, index) =>
    add(index * 3, joint(settings)),
  );
  game.run(2);
  const tolerance = Math.abs(speed) * 0.01;
  expectNear(world.get(hinge, RigidBody).angularVelocity, [0, speed, 0], tolerance);
  expectNear(world.get(ball, RigidBody).angularVelocity, [0, speed, 0], tolerance);
  expectNear(world.get(slider, RigidBody).velocity, [0, speed, 0], tolerance);
  expect(world.get(slider, SliderJoint).travel).toBeCloseTo(game.positionOf(slider)[1], 3);
});

test("a motor gives no more than its torque, and friction takes it away again", async () => {
  const game = await airGame();
  const { world } = game;
  const hinge = HingeJoint({ motorSpeed: 100, motorTorque: 3, friction: 2 });
  const wheel = addBlock(
    world,
    [0, 0, 0],
    [1, 1, 1],
    RigidBody({ mass: 6, angularDamping: 0 }),
    hinge,
  );
  game.run(1);
  expect(world.get(wheel, RigidBody).angularVelocity[1]).toBeCloseTo(3, 1);
  world.set(wheel, HingeJoint, { motorSpeed: 0 });
  game.run(1);
  expect(world.get(wheel, RigidBody).angularVelocity[1]).toBeCloseTo(1, 1);
});

test("limits stop a motor and a fall, and a spring finds its target", async () => {
  const game = await airGame();
  const { world } = game;
  const add = (x, joint) => addBlock(world, [x, 0, 0], [1, 1, 1], RigidBody({ mass: 10 }), joint);
  const door = add(0, HingeJoint({ limits: [-0.3, 2.5], motorSpeed: 4 }));
  const drawer = add(3, SliderJoint({ axis: [0, 1, 0], limits: [-0.7, 0] }));
  const sprung = add(6, HingeJoint({ stiffness: 50, damping: 15, target: -1 }));
  const turn = quatFromEuler([0.3, -0.4, 0.5], "xyz");
  const head = add(9, BallJoint({ stiffness: 100, damping: 20, target: turn }));
  game.run(4);
  expect(world.get(door, HingeJoint).angle).toBeCloseTo(2.5, 1.7);
  expect(game.positionOf(drawer)[1]).toBeCloseTo(-0.7, 2);
  expect(world.get(sprung, HingeJoint).angle).toBeCloseTo(-1, 1.5);
  expectNear(world.get(head, Transform).rotation, turn, 0.01);
});

test.each(range(5))("a ball joint's limit is a round cone, in direction %p", async (way) => {
  const game = await airGame();
  const { world } = game;
  const joint = BallJoint({ anchor: [0, -1, 0], swing: 0.6, twist: [-0.2, 0.2] });
  const pole = addBlock(world, [0, 1, 0], [0.2, 2, 0.2], RigidBody(), joint);
  applyImpulse(world, pole, [Math.cos(way * 0.4), 0, Math.sin(way * 0.4)]);
  game.run(3);
  expect(Math.acos(game.positionOf(pole)[1])).toBeCloseTo(0.6, 1.7);
});

test("joined as they stand, two turned and scaled bodies fall as one", async () => {
  const game = await airGame();
  const { world } = game;
  const add = (position, angles, ...others) =>
    world.spawn(
      Transform({ position, rotation: quatFromEuler(angles, "xyz"), scale: [1, 2, 0.5] }),
      Collider(),
      RigidBody(),
      ...others,
    );
  const first = add([0, 0, 0], [0.3, 1, 2]);
  const second = add([0.5, 0.2, 0], [2, 0.1, -1], FixedJoint({ other: first }));
  const before = world.get(second, Transform).rotation;
  game.run(1);
  expectNear(world.get(second, Transform).rotation, before, 1e-3);
  expectNear(vec3.subtract(game.positionOf(second), game.positionOf(first)), [0.5, 0.2, 0], 1e-3);
});

test("an end without a body is followed as it moves, and is not collided with", async () => {
  const game = await airGame();
  const { world } = game;
  const post = addBlock(world, [0, 0, 0], [1, 1, 1]);
  const sign = addBlock(world, [0.6, 0, 0], [1, 1, 1], RigidBody(), HingeJoint({ other: post }));
  for (let step = 0; step <= 60; step++) {
    setPosition(world, post, 0, step / 30, 0);
    game.step();
  }
  game.run(1);
  expectNear(game.positionOf(sign), [0.6, 2, 0], 2e-3);
  expect(world.get(sign, HingeJoint).angle).toBeCloseTo(0, 3);
});

test("children give a body several joints of one kind", async () => {
  const game = await airGame();
  const { world } = game;
  const seat = addBlock(world, [0, 0, 0], [2, 0.1, 0.4], RigidBody());
  for (const x of [-1, 1]) {
    const rope = RopeJoint({ otherAnchor: [0, 2, 0], length: 3 });
    world.spawn(Transform({ position: [x, 0, 0] }), Parent({ entity: seat }), rope);
  }
  game.run(3);
  expectNear(game.positionOf(seat), [0, -1, 0], 0.01);
});

async function swingingChain() {
  const game = await airGame();
  const { world } = game;
  const hinge = { anchor: [-1, 0, 0], axis: [0, 0, 1] };
  const upper = addBob(world, [1, 0, 0], HingeJoint({ ...hinge, limits: [-2, 0] }));
  const lower = addBob(world, [2, 0, 0], HingeJoint({ ...hinge, other: upper, limits: [-1, 1] }));
  const tail = addBob(world, [2, -1, 0], RopeJoint({ other: lower }), { mass: 0.2 });
  game.run(0.4);
  const state = () => [upper, lower, tail].flatMap(game.positionOf);
  return { game, world, upper, lower, tail, state };
}

test("a save in mid-swing resumes the swing, with its limits where they were", async () => {
  const { game, world, state } = await swingingChain();
  const save = await serializeGame(world);
  game.run(1);
  const expected = state();
  await restoreGame(world, save);
  game.run(1);
  expectNear(state(), expected, 0.005);
});

test("a snapshot brings back a swing, and an end that has been destroyed", async () => {
  const { game, world, upper, state } = await swingingChain();
  const snapshot = takeSnapshot(world, world.query(RigidBody));
  game.run(1);
  const expected = state();
  world.destroy(upper);
  game.run(0.2);
  restoreSnapshot(world, snapshot);
  game.run(1);
  expectNear(state(), expected, 0.005);
});

test.each(["upper", "lower", "tail"])(
  "destroying the %s link frees what hung on it",
  async (name) => {
    const chain = await swingingChain();
    const { game, world } = chain;
    world.destroy(chain[name]);
    // It takes the dead one's number, sooner or later.
    for (let step = 0; step < 180; step++) {
      world.destroy(addBlock(world, [50, 0, 0], [1, 1, 1], RigidBody()));
      game.step();
    }
    if (name !== "tail") expect(game.positionOf(chain.tail)[1]).toBeLessThan(-30);
    // A hinge with limits is two joints in Rapier.
    expect(rapierOf(world).scene.impulseJoints.len()).toBe({ upper: 1, lower: 2, tail: 4 }[name]);
    expect(world.log.errors).toEqual([]);
  },
);

test("a joint whose other dies before the first step does not take hold of the world", async () => {
  const game = await airGame();
  const other = addBlock(game.world, [0, 2, 0], [1, 1, 1]);
  const bob = addBob(game.world, [0, 0, 0], FixedJoint({ other }));
  game.world.destroy(other);
  game.run(1);
  expect(game.world.has(bob, FixedJoint)).toBe(false);
  expect(game.positionOf(bob)[1]).toBeLessThan(-4);
});

test("a sleeping body falls when its joint is removed, and is caught where it is joined anew", async () => {
  const game = await airGame();
  const { world } = game;
  const bob = addBob(world, [0, 0, 0], FixedJoint());
  game.run(3);
  world.remove(bob, FixedJoint);
  game.run(0.5);
  const fallen = game.positionOf(bob);
  expect(fallen[1]).toBeLessThan(-1);
  world.add(bob, FixedJoint());
  game.run(1);
  expectNear(game.positionOf(bob), fallen, 0.01);
  world.set(bob, Transform, { position: [5, 5, 5] });
  world.set(bob, FixedJoint, { joinedTo: "nothing" });
  game.run(1);
  expectNear(game.positionOf(bob), [5, 5, 5], 1e-3);
});

test("a joint to the world moves with a floating origin", async () => {
  const { game, world, upper, lower, tail } = await swingingChain();
  for (const entity of [upper, lower, tail])
    world.set(entity, Transform, { position: vec3.add(game.positionOf(entity), [100, 0, 0]) });
  for (const listener of world.extensions(OriginListeners))
    listener(world, [100, 0, 0], () => true);
  game.run(0.5);
  expect(vec3.distance(game.positionOf(upper), [100, 0, 0])).toBeCloseTo(1, 2);
});

test.each([
  [() => HingeJoint({ axis: [0, 0, 0] }), "HingeJoint.axis must be a direction"],
  [() => HingeJoint({ limits: [1, -1] }), "HingeJoint.limits must be [least, most] in radians"],
  [() => HingeJoint({ limits: [0, 90] }), "HingeJoint.limits must be [least, most] in radians"],
  [() => SliderJoint({ limits: [2, 1] }), "SliderJoint.limits"],
  [() => BallJoint({ swing: 45 }), "BallJoint.swing"],
  [() => RopeJoint({ length: -1 }), "RopeJoint.length"],
  [() => SpringJoint({ stiffness: Number.NaN }), "SpringJoint.stiffness"],
  [() => FixedJoint({ breakForce: -5 }), "FixedJoint.breakForce"],
])("an impossible setting names its field: %#", (make, message) => {
  expect(make).toThrow(message);
});

test("a joint that cannot hold says why, and the rest carry on", async () => {
  const game = await airGame();
  const { world } = game;
  const bob = addBob(world, [0, 0, 0], HingeJoint());
  expect(() => world.set(bob, HingeJoint, { other: bob })).toThrow("HingeJoint.other");
  addBlock(world, [3, 0, 0], [1, 1, 1], HingeJoint());
  world.spawn(Parent({ entity: bob }), BallJoint({ other: bob }));
  addBob(world, [6, 0, 0], SliderJoint({ other: world.spawn() }));
  const spoilt = addBob(world, [9, 0, 0], SpringJoint());
  world.store(SpringJoint).stiffness[spoilt] = Number.NaN;
  game.run(0.5);
  expect(world.log.errors).toEqual([
    expect.stringMatching(/HingeJoint .* needs a RigidBody/),
    expect.stringMatching(/SliderJoint .* "other" has no Transform/),
    expect.stringMatching(/BallJoint .* same RigidBody/),
    expect.stringContaining("SpringJoint.stiffness"),
  ]);
  expectNear(game.positionOf(bob), [0, 0, 0], 1e-3);
});

test("showColliders draws a rope from end to end", async () => {
  const game = await airGame();
  const { world } = game;
  addBob(world, [1, 2, 3], RopeJoint({ otherAnchor: [0, 5, 0] }));
  showColliders(world);
  game.step();
  const [{ positions }] = world
    .query(MeshRenderer)
    .map((each) => world.get(each, MeshRenderer).mesh);
  const lines = range(positions.length / 6).map((at) => positions.slice(at * 6, at * 6 + 6));
  const ends = lines.map((line) => Array.from(line, (part) => +part.toFixed(2)));
  expect(ends).toContainEqual([1, 2, 3, 1, 7, 3]);
});

test("a scene that is written in play joins its bodies where the file then puts them", async () => {
  const [game, later] = [await physicsGame(), await physicsGame()];
  addBob(game.world, [1, 2, 3], FixedJoint({ breakForce: 500 }));
  await addPerson(game, "keeper.glb", {}, Ragdoll());
  game.run(0.2);
  const scene = JSON.parse(serializeScene(game.world));
  expect(scene.entities).toHaveLength(3);
  scene.entities[1].components.Transform.position = [5, 4, 3];
  later.world.resource(Assets).provide("moved.scene.json", new Blob([JSON.stringify(scene)]));
  await loadScene(later.world, "moved.scene.json");
  await later.app.ready();
  later.run(0.5);
  expectNear(later.positionOf(later.world.query(FixedJoint)[0]), [5, 4, 3], 1e-3);
  expect(later.world.query(RagdollPart)).toHaveLength(14);
});

test("each copy of a prefab is joined to its own parts, wherever it is put", async () => {
  const game = await airGame();
  const { world } = game;
  const file = (entities) =>
    new Blob([JSON.stringify({ format: "minamo-scene", version: 1, entities })]);
  const bob = {
    Transform: { position: [1, 0, 0] },
    Collider: { size: [0.1, 0.1, 0.1] },
    RigidBody: {},
  };
  const lamp = [
    { id: "hook", components: { Transform: {} } },
    { id: "bob", parent: "hook", components: { ...bob, RopeJoint: { other: "hook" } } },
  ];
  const copies = [0, 1].map((index) => ({
    id: `lamp-${index}`,
    prefab: "lamp.scene.json",
    components: { Transform: { position: [index * 10, 5, 0], rotation: aboutZ(index * 2) } },
  }));
  world.resource(Assets).provide("lamp.scene.json", file(lamp));
  world.resource(Assets).provide("street.scene.json", file(copies));
  await loadScene(world, "street.scene.json");
  game.run(2);
  const places = world.query(RopeJoint).map((each) => pointOn(world, each, [0, 0, 0]));
  const gaps = places
    .sort((a, b) => a[0] - b[0])
    .map((place, index) => vec3.distance(place, [index * 10, 5, 0]));
  expect(gaps).toHaveLength(2);
  for (const gap of gaps) expect(gap).toBeLessThan(1.01);
  expect(world.log.errors).toEqual([]);
});
