import { expect, test } from "bun:test";
import {
  cylinderMesh,
  getWorldMatrix,
  Mesh,
  MeshRenderer,
  planeMesh,
  Transform,
  torusMesh,
  vec3,
} from "minamo";
import {
  applyForce,
  applyImpulse,
  applyTorque,
  Collider,
  castRay,
  Gravity,
  RigidBody,
  rapierOf,
  velocityAt,
} from "minamo/physics";
import { aboutZ, addBlock, addWalker, physicsGame } from "../support/physics.ts";
import { expectNear, range } from "../support/scenes.ts";

async function spaceGame() {
  const game = await physicsGame({ floor: false });
  game.world.resource(Gravity).vector = [0, 0, 0];
  return game;
}

const DOWN = [0, -1, 0];

test("a torque gives the spin that the inertia allows", async () => {
  const game = await spaceGame();
  const body = RigidBody({ mass: 12, angularDamping: 0 });
  const plank = addBlock(game.world, [0, 0, 0], [3, 1, 1], body);
  for (let step = 0; step < 60; step++) {
    applyTorque(game.world, plank, [0, 5, 0]);
    game.step();
  }
  expectNear(game.world.get(plank, RigidBody).angularVelocity, [0, 5 / (3 ** 2 + 1), 0], 1e-3);
  expect(() => applyTorque(game.world, plank, [1, Number.NaN, 0])).toThrow("torque");
});

test("it turns about its centre of mass, which its scale moves", async () => {
  const game = await spaceGame();
  const { world } = game;
  const bar = world.spawn(
    Transform({ scale: [4, 1, 1] }),
    Collider(),
    RigidBody({ centerOfMass: [0.25, 0, 0], angularVelocity: [0, 0, 2], angularDamping: 0 }),
  );
  game.run(0.7);
  const matrix = getWorldMatrix(world, bar);
  expectNear(vec3.transformMat4([0.25, 0, 0], matrix), [1, 0, 0], 1e-3);
  applyImpulse(world, bar, [0, 0, 3], [1, 0, 0]);
  expectNear(world.get(bar, RigidBody).angularVelocity, [0, 0, 2], 1e-3);
  expectNear(world.get(bar, RigidBody).velocity, [0, 0, 3], 1e-3);
});

test("a low centre of mass rights a toy that would otherwise lie down", async () => {
  const game = await physicsGame();
  const toys = [0, -0.45].map((y, index) =>
    game.world.spawn(
      Transform({ position: [0, 0.6, index * 3], rotation: aboutZ(1.2) }),
      Collider({ shape: "capsule", radius: 0.4, height: 1.3 }),
      RigidBody({ centerOfMass: [0, y, 0], angularDamping: 2 }),
    ),
  );
  game.run(8);
  expectNear(
    toys.map((toy) => getWorldMatrix(game.world, toy)[5]),
    [0, 1],
    0.02,
  );
});

test("velocityAt is how fast that point of the body really moves", async () => {
  const game = await spaceGame();
  const { world } = game;
  for (const type of ["dynamic", "kinematic"]) {
    const motion = { velocity: [1, 2, 0], angularVelocity: [0, 0.5, 0], angularDamping: 0 };
    const body = world.spawn(Collider({ offset: [2, 0, 0] }), RigidBody({ type, ...motion }));
    const corner = () => vec3.transformMat4([1, 1, 3], getWorldMatrix(world, body));
    const before = corner();
    const told = velocityAt(world, body, before);
    game.step();
    expectNear(told, vec3.scale(vec3.subtract(corner(), before), 60), 0.02);
    world.destroy(body);
  }
});

test("locked axes withstand forces, impulses, velocities and blows", async () => {
  const game = await physicsGame();
  const { world } = game;
  const body = RigidBody({
    lockMove: "z",
    lockTurn: "xy",
    velocity: [1, 0, 5],
    angularVelocity: [3, 3, 3],
  });
  const crate = addBlock(world, [0, 2, 0], [1, 1, 1], body);
  addBlock(world, [1.2, 0.6, -3], [1, 1, 1], RigidBody({ mass: 50, velocity: [0, 0, 5] }));
  let turned = 0;
  for (let step = 0; step < 120; step++) {
    applyForce(world, crate, [0, 0, 9], [0, 5, 0]);
    if (step === 30) applyImpulse(world, crate, [0, 0, 4], [3, 3, 0]);
    game.step();
    const { position, rotation } = world.get(crate, Transform);
    expectNear([position[2], rotation[0], rotation[1]], [0, 0, 0], 1e-5);
    turned = Math.max(turned, Math.abs(rotation[2]));
  }
  expect(turned).toBeGreaterThan(0.3);
  expect(game.positionOf(crate)[0]).not.toBeCloseTo(0);
  expect(() => RigidBody({ lockMove: "w" })).toThrow("RigidBody.lockMove");
});

test("a concave ring has its hole and its volume, and falls over a peg", async () => {
  const game = await physicsGame();
  const { world } = game;
  const mesh = torusMesh({ radius: 0.5, thickness: 0.12 });
  const [concave, convex] = ["concave", "convex"].map((shape, index) => {
    const place = Transform({ position: [index * 5, 2, 0], scale: [2, 1, 2] });
    return world.spawn(place, MeshRenderer({ mesh }), Collider({ shape }), RigidBody());
  });
  expect(castRay(world, { origin: [0.5, 5, 0], direction: DOWN }).entity).toBe(game.floor);
  for (const angle of range(12)) {
    const origin = [Math.cos(angle), 5, Math.sin(angle)];
    expect(castRay(world, { origin, direction: DOWN }).point[1]).toBeCloseTo(2.12, 1.3);
  }
  const volume = rapierOf(world).bodyOf(concave).collider(0).volume();
  expect(volume / (4 * 2 * Math.PI ** 2 * 0.5 * 0.12 ** 2)).toBeWithin(0.9, 1.25);
  for (const x of [0, 5]) addBlock(world, [x, 0.5, 0], [0.5, 1, 0.5]);
  game.run(2);
  expect(game.positionOf(concave)[1]).toBeCloseTo(0.12, 1.3);
  expect(game.positionOf(convex)[1]).toBeGreaterThan(1);
});

test("a concave cup of thin, open walls holds a ball", async () => {
  const game = await physicsGame();
  const { world } = game;
  const corners = range(8).flatMap((at) => [
    at & 1 ? 0.5 : -0.5,
    at & 2 ? 0.6 : 0,
    at & 4 ? 0.5 : -0.5,
  ]);
  const quads = [
    [0, 1, 5, 4],
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
  ];
  const indices = quads.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]);
  const mesh = new Mesh({ positions: corners, indices });
  const place = Transform({ position: [0, 0.1, 0] });
  const cup = world.spawn(place, Collider({ shape: "concave", mesh }), RigidBody({ mass: 10 }));
  const round = Collider({ shape: "sphere", radius: 0.15 });
  const ball = world.spawn(
    Transform({ position: [0, 1, 0] }),
    round,
    RigidBody({ velocity: [0.5, 0, 0] }),
  );
  game.run(4);
  expect(world.log.errors).toEqual([]);
  expect(game.positionOf(cup)[1]).toBeCloseTo(0, 1);
  expect(game.positionOf(ball)[1]).toBeLessThan(0.3);
  expect(Math.abs(game.positionOf(ball)[0])).toBeLessThan(0.5);
});

test("a concave collider with no volume says so, and physics goes on", async () => {
  const game = await physicsGame();
  const mesh = new Mesh({ positions: [0, 0, 0, 0, 0, 0, 0, 0, 0], indices: [0, 1, 2] });
  game.world.spawn(Collider({ shape: "concave", mesh }), RigidBody());
  const crate = addBlock(game.world, [5, 2, 0], [1, 1, 1], RigidBody());
  game.run(2);
  expect(game.world.log.errors).toEqual([expect.stringContaining("no volume")]);
  expect(game.positionOf(crate)[1]).toBeCloseTo(0.5, 2);
});

test.each([6, 12, 48])(
  "a hull with a base of %p corners stands on a mesh and a huge box",
  async (segments) => {
    const floors = [
      { shape: "mesh", mesh: planeMesh({ width: 100, depth: 100 }) },
      { size: [900, 1, 900], offset: [0, -0.5, 0] },
    ];
    for (const floor of floors) {
      const game = await physicsGame({ floor: false });
      const mesh = cylinderMesh({ radius: 0.3, topRadius: 0.1, height: 0.8, segments });
      const place = Transform({ position: [3, 0.41, 7] });
      const cone = game.world.spawn(place, Collider({ shape: "convex", mesh }), RigidBody());
      game.world.spawn(Collider(floor));
      game.run(2);
      expectNear(game.positionOf(cone), [3, 0.402, 7], 0.003);
    }
  },
);

test("what a game does to Rapier itself shows in the components, and stops characters", async () => {
  const game = await physicsGame();
  const { world } = game;
  const crate = addBlock(world, [0, 0.5, 5], [1, 1, 1], RigidBody({ mass: 2 }));
  game.run(3);
  const { rapier, scene, bodyOf, entityOf } = rapierOf(world);
  expect(entityOf(bodyOf(crate).collider(0))).toBe(crate);
  bodyOf(crate).applyImpulse({ x: 0, y: 10, z: 0 }, true);
  const wall = scene.createCollider(rapier.ColliderDesc.cuboid(0.5, 2, 2).setTranslation(2, 0, 0));
  const walker = addWalker(world, [3, 0, 0]);
  game.run(0.5);
  expect(game.positionOf(crate)[1]).toBeCloseTo(0.5 + 2.5 - 9.81 / 8, 1);
  game.run(2);
  expect(game.positionOf(walker)[0]).toBeCloseTo(1.2, 1);
  expect(entityOf(wall)).toBe(0);
  scene.removeCollider(wall, true);
  game.run(1);
  expect(game.positionOf(walker)[0]).toBeGreaterThan(3);
});
