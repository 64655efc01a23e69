import { expect, test } from "bun:test";
import { defineScript, quatFromEuler, Random, Transform, vec3 } from "minamo";
import {
  applyForce,
  applyImpulse,
  applyTorque,
  BallJoint,
  Collider,
  FixedJoint,
  HingeJoint,
  JointBroke,
  RigidBody,
  RopeJoint,
  SliderJoint,
  SpringJoint,
} from "minamo/physics";
import { addBlock, physicsGame } from "../support/physics.ts";
import { range } from "../support/scenes.ts";

const G = 9.81;
const airGame = () => physicsGame({ floor: false });

/** Raises a load until a joint breaks, and gives the load. */
function loadUntilBroken(game, apply, top) {
  for (let step = 1; step <= 600; step++) {
    // Gently at first, so that it comes to its limits without a jolt.
    const load = top * (step / 600) ** 3;
    apply(load);
    game.step();
    if (game.world.read(JointBroke).length > 0) return load;
  }
  return Infinity;
}

const expectWithin = (actual, expected, share) =>
  expect(Math.abs(actual / expected - 1), `${actual} for ${expected}`).toBeLessThan(share);

const anchor = [0.4, 0.9, -0.3];
const BREAKABLE = {
  fixed: (common) => FixedJoint({ anchor, ...common }),
  hinge: (common) => HingeJoint({ anchor, axis: [1, 0.5, 2], ...common }),
  "hinge at its limit": (common) => HingeJoint({ anchor, limits: [-0.2, 0.2], ...common }),
  slider: (common) => SliderJoint({ anchor, axis: [1, 1, 0], limits: [-0.1, 0.1], ...common }),
  ball: (common) => BallJoint({ anchor, ...common }),
  "ball in a cone": (common) => BallJoint({ anchor, swing: 0.3, twist: [-0.2, 0.2], ...common }),
  // Both begin taut, as a snatch is a greater force than the pull.
  rope: (common, other) => RopeJoint({ other, ...common }),
  spring: (common, other) => SpringJoint({ other, stiffness: 5000, damping: 50, ...common }),
};

for (const [name, make] of Object.entries(BREAKABLE)) {
  test.each(range(4))(`a ${name} breaks at its force, pulled in direction %p`, async (seed) => {
    const game = await airGame();
    const { world } = game;
    const random = new Random(seed + 1);
    const anyVector = () => range(3).map(() => random.range(-1, 1));
    const direction = vec3.normalize(anyVector());
    const behind = world.spawn(Transform({ position: vec3.negate(direction) }));
    const body = world.spawn(
      Transform({ rotation: quatFromEuler(anyVector(), "xyz") }),
      Collider({ size: [0.3, 1, 0.6] }),
      RigidBody({ mass: 8, gravityScale: 0, damping: 3, angularDamping: 3 }),
      make({ breakForce: 1000 }, behind),
    );
    const pull = (load) => applyForce(world, body, vec3.scale(direction, load));
    expectWithin(loadUntilBroken(game, pull, 1500), 1000, 0.03);
  });
}

test("a weld breaks at its torque, be that a twist or a load on a lever", async () => {
  for (const isLever of [false, true]) {
    const game = await airGame();
    const { world } = game;
    const weld = FixedJoint({ anchor: [-2, 0, 0], breakTorque: 500 });
    const beam = addBlock(world, [0, 0, 0], [4, 0.2, 0.2], RigidBody({ gravityScale: 0 }), weld);
    const apply = isLever
      ? (load) => applyForce(world, beam, [0, -load * 0.15, load * 0.2], [2, 0, 0])
      : (load) => applyTorque(world, beam, [load * 0.6, load * 0.8, 0]);
    expectWithin(loadUntilBroken(game, apply, 1000), 500, 0.03);
  }
});

test.each([
  [0.9, false],
  [1.1, true],
])("a chain's weak link, under %p of its force, breaks: %p", async (share, breaks) => {
  const game = await airGame();
  const { world } = game;
  let other = 0;
  const links = range(5).map((index) => {
    const breakForce = index === 2 ? (3 * 4 * G) / share : 0;
    const joint = BallJoint({ other, anchor: [0, 0.25, 0], breakForce });
    other = addBlock(world, [0, -index / 2, 0], [0.1, 0.4, 0.1], RigidBody({ mass: 4 }), joint);
    return other;
  });
  game.run(3);
  expect(links.map((link) => world.has(link, BallJoint))).toEqual([
    true,
    true,
    !breaks,
    true,
    true,
  ]);
});

test.each([
  [0.9, false],
  [1.1, true],
])("a jolt of %p of its force through one step breaks it: %p", async (share, breaks) => {
  const game = await airGame();
  const { world } = game;
  const body = RigidBody({ mass: 5, gravityScale: 0 });
  const crate = addBlock(world, [0, 0, 0], [1, 1, 1], body, FixedJoint({ breakForce: 600 }));
  game.run(2);
  applyImpulse(world, crate, [(600 * share) / 60, 0, 0]);
  game.step();
  expect(world.has(crate, FixedJoint)).toBe(!breaks);
});

test("a car goes through a sleeping fence that is flimsy, and is stopped by one that is not", async () => {
  const speeds = [];
  for (const breakForce of [3000, 1e8]) {
    const game = await airGame();
    const { world } = game;
    addBlock(world, [0, 0, 0], [3, 1, 0.2], RigidBody({ mass: 20 }), FixedJoint({ breakForce }));
    const body = RigidBody({ mass: 1500, velocity: [0, 0, 15], gravityScale: 0 });
    const car = addBlock(world, [0, 0, -40], [2, 1, 4], body);
    game.run(3);
    speeds.push(world.get(car, RigidBody).velocity[2]);
  }
  expect(speeds[0]).toBeGreaterThan(14.5);
  expect(speeds[1]).toBeLessThan(1);
});

test("both ends hear of a break once, and no other script does", async () => {
  const game = await airGame();
  const { world } = game;
  const heard = [];
  const Ear = defineScript("BreakEar", {}, {}).on(JointBroke, (self, news) => {
    heard.push([self.entity, news.entity, news.other, news.joint]);
  });
  const hook = world.spawn(Ear());
  world.spawn(Ear());
  const rope = RopeJoint({ other: hook, breakForce: 50 });
  const load = addBlock(world, [0, -1, 0], [1, 1, 1], RigidBody({ mass: 10 }), rope, Ear());
  game.step();
  expect(world.read(JointBroke).map(({ force }) => force > 50)).toEqual([true]);
  game.run(1);
  expect(heard).toEqual([load, hook].map((hearer) => [hearer, load, hook, "RopeJoint"]));
});
