import { describe, expect, test } from "bun:test";
import {
  Animator,
  Biped,
  getWorldMatrix,
  getWorldPosition,
  Model,
  mat4,
  Parent,
  planeMesh,
  quatFromEuler,
  Random,
  restoreGame,
  Socket,
  serializeGame,
  Transform,
  teleport,
  translate,
  vec3,
  Water,
} from "minamo";
import { restoreSnapshot, takeSnapshot } from "minamo/extend";
import {
  CharacterController,
  Collider,
  castRay,
  hitRagdoll,
  Ragdoll,
  RagdollPart,
  RigidBody,
  rapierOf,
  Swimmer,
} from "minamo/physics";
import { corpusPath, corpusTest } from "../support/corpus.ts";
import { GltfBuilder } from "../support/gltf-builder.ts";
import { physicsGame } from "../support/physics.ts";
import { addPerson, addStairs, jointOf, partsOf } from "../support/ragdolls.ts";
import { emptyGame, expectNear, range, spawnFile } from "../support/scenes.ts";

const KEEPER = "keeper.glb";
const SIDES = ["left", "right"];
const BONES = ["hips", "head"].concat(
  SIDES.flatMap((side) => ["LowerArm", "Hand", "LowerLeg", "Foot"].map((bone) => side + bone)),
);
const poseOf = ({ at }) => BONES.flatMap(at);
const facing = (yaw) => quatFromEuler([0, yaw, 0], "xyz");

/** For a person at rest who faces +Z: gives the sine of each knee's and elbow's bend, from its bones. */
function watchBends(world, { entity, bones, at }) {
  const limbs = SIDES.flatMap((side) => [
    ["UpperArm", "LowerArm", "Hand"].map((bone) => side + bone),
    ["UpperLeg", "LowerLeg", "Foot"].map((bone) => side + bone),
  ]);
  const way = (from, to) => vec3.normalize(vec3.subtract(at(to), at(from)));
  const watchers = limbs.map(([top, middle, end]) => {
    const socket = world.spawn(Parent({ entity }), Socket({ joint: bones[top] }));
    const flexes = [0, 0, top.endsWith("Arm") ? 1 : -1];
    const inward = mat4.inverse(getWorldMatrix(world, socket));
    const hinge = vec3.transformMat4Upper3x3(vec3.cross(way(top, middle), flexes), inward);
    return () => {
      const axis = vec3.normalize(vec3.transformMat4Upper3x3(hinge, getWorldMatrix(world, socket)));
      return vec3.dot(vec3.cross(way(top, middle), way(middle, end)), axis);
    };
  });
  return () => watchers.map((watch) => watch());
}

/** The most that any part is from where its parent holds it. */
function widestGap(world, entity) {
  const gaps = partsOf(world, entity).map((part) => {
    const joint = jointOf(world, part);
    if (!joint) return 0;
    const held = vec3.transformMat4(joint.joinedAt, getWorldMatrix(world, joint.other));
    return vec3.distance(held, getWorldPosition(world, part));
  });
  return Math.max(...gaps);
}

async function expectTumble(file, place, seed) {
  const game = await physicsGame();
  const { world } = game;
  addStairs(world);
  const person = await addPerson(game, file, { position: [0, 2.4, -0.15], ...place });
  const { entity, at } = person;
  const bends = watchBends(world, person);
  const random = new Random(seed);
  world.add(entity, Ragdoll());
  const struck = random.pick(["head", "leftUpperArm", "rightUpperArm", "hips"]);
  hitRagdoll(world, entity, [random.range(-40, 40), 0, random.range(100, 250)], at(struck));
  let [gap, bend, lowest] = [0, 0, Infinity];
  for (let step = 0; step < 300; step++) {
    game.step();
    gap = Math.max(gap, widestGap(world, entity));
    bend = Math.min(bend, ...bends());
    lowest = Math.min(lowest, at("head")[1], at("hips")[1]);
  }
  expect(gap).toBeLessThan(0.02);
  // Three degrees.
  expect(bend).toBeGreaterThan(-0.052);
  expect(lowest).toBeGreaterThan(0);
  expect(at("hips")[2]).toBeGreaterThan(0);
  expect(world.get(entity, Ragdoll).resting).toBe(true);
  const rest = poseOf(person);
  game.run(2);
  expectNear(poseOf(person), rest, 0.01);
  expect(partsOf(world, entity).every((part) => rapierOf(world).bodyOf(part).isSleeping())).toBe(
    true,
  );
  expect(world.log.errors).toEqual([]);
}

describe.each(range(3))(
  "pushed down stairs (%p), it rests within 5 s, whole and human:",
  (seed) => {
    test("the keeper", () => expectTumble(KEEPER, {}, seed));
    corpusTest("cesium_man", () =>
      expectTumble(corpusPath("gltf/cesium_man.gltf"), { rotation: facing(-Math.PI / 2) }, seed),
    );
    test.each([
      { naming: "mixamo", spine: 3 },
      { naming: "unreal", droop: 0.8, roll: 3, twist: true, girth: 0.14 },
      { naming: "rigify", spine: 5, legs: 0.5, arms: 0.7, roll: 8 },
      { spine: 1, roll: 5, palmTurn: 1, girth: 0.1 },
    ])("%j", (options) => expectTumble(options, {}, seed));
    test("one in centimetres", () =>
      expectTumble({ naming: "vrm", unit: 100, girth: 12 }, { scale: [0.01, 0.01, 0.01] }, seed));
  },
);

async function runningKeeper(...others) {
  const game = await physicsGame();
  const controller = CharacterController({ height: 1.4, move: [3, 0, 0] });
  const person = await addPerson(game, KEEPER, {}, controller, Biped(), ...others);
  game.run(1.1);
  return { game, world: game.world, person, ...person };
}

function meanVelocity(world, entity) {
  const bodies = partsOf(world, entity).map((part) => world.get(part, RigidBody));
  return bodies.reduce(
    (sum, { velocity, mass }) => vec3.addScaled(sum, velocity, mass / 70),
    [0, 0, 0],
  );
}

test("capsules fit the mesh", async () => {
  for (const girth of [0.1, 0.2]) {
    const game = await physicsGame();
    const { entity } = await addPerson(game, { naming: "vrm", girth }, {}, Ragdoll());
    game.step();
    const { world } = game;
    const shin = partsOf(world, entity).find(
      (part) => world.get(part, RagdollPart).name === "leftLowerLeg",
    );
    expect(world.get(shin, Collider).radius).toBeCloseTo(girth / 2, 2);
    expect(world.get(shin, Collider).height).toBeCloseTo(0.9 * 0.48, 2);
  }
});

test("it takes over from the pose and the speed that it had, limbs too", async () => {
  const [limp, twin] = [await runningKeeper(), await runningKeeper()];
  const before = poseOf(limp.person);
  limp.world.add(limp.entity, Ragdoll());
  hitRagdoll(limp.world, limp.entity, [0, 0, 0], [0, 0, 0]);
  expectNear(poseOf(limp.person), before, 1e-3);
  expect(meanVelocity(limp.world, limp.entity)[0]).toBeCloseTo(3, 0.5);
  for (const { game } of [limp, twin]) game.step();
  for (const hand of ["leftHand", "rightHand"]) expectNear(limp.at(hand), twin.at(hand), 0.015);
});

test("one that a script moves keeps that speed", async () => {
  const game = await physicsGame({ floor: false });
  const { entity } = await addPerson(game, KEEPER);
  game.app.addSystem({ name: "glide", run: (world) => translate(world, entity, 0, 0, 0.1) });
  game.step(3);
  game.world.add(entity, Ragdoll());
  game.step(10);
  expect(meanVelocity(game.world, entity)[2]).toBeCloseTo(6, 1);
});

test("its entity goes with it, and it gets up there and walks on, with no jump", async () => {
  const { game, world, entity, person, at } = await runningKeeper();
  world.add(entity, Ragdoll());
  game.run(4);
  const hips = at("hips");
  expect(hips[1]).toBeLessThan(0.35);
  expectNear(game.positionOf(entity), [hips[0], 0, hips[2]], 0.01);
  const hit = castRay(world, { origin: vec3.add(hips, [0, 3, 0]), direction: [0, -1, 0] });
  expect(world.get(hit.entity, RagdollPart).ragdoll).toBe(entity);

  world.set(entity, CharacterController, { move: [0, 0, 0] });
  world.set(entity, Ragdoll, { limp: false, blendTime: 1 });
  for (let step = 0, before = poseOf(person); step < 70; step++) {
    game.step();
    expectNear(poseOf(person), before, step === 0 ? 0.02 : 0.08);
    before = poseOf(person);
  }
  expectNear(at("hips"), [hips[0], 0.62, hips[2]], 0.06);
  expect(world.query(RagdollPart)).toEqual([]);
  world.set(entity, CharacterController, { move: [0, 0, 2] });
  game.run(1);
  expect(game.positionOf(entity)[2] - hips[2]).toBeGreaterThan(1.8);
});

test.each([
  [1, false],
  [-1, true],
])("thrown along %p times Z, it knows that it is face up: %p", async (way, faceUp) => {
  const game = await physicsGame();
  const { entity, at } = await addPerson(game, { naming: "vrm" }, {}, Ragdoll({ strength: 1 }));
  hitRagdoll(game.world, entity, [0, 0, 90 * way], at("head"));
  game.run(4);
  expect(game.world.get(entity, Ragdoll).faceUp).toBe(faceUp);
  // Its muscles have kept it straight.
  expect(vec3.distance(at("head"), at("leftFoot"))).toBeGreaterThan(1.45);
  game.world.set(entity, Ragdoll, { limp: false });
  game.step();
  expect(getWorldMatrix(game.world, entity)[10]).toBeGreaterThan(0.9);
});

test("a hit makes it reel and recover, while its legs run on", async () => {
  const [hit, twin] = [await runningKeeper(), await runningKeeper()];
  hitRagdoll(hit.world, hit.entity, [0, 0, 30], hit.at("head"));
  let reeled = 0;
  for (let step = 0; step < 60; step++) {
    for (const { game } of [hit, twin]) game.step();
    reeled = Math.max(reeled, hit.at("head")[2] - twin.at("head")[2]);
    expectNear(hit.at("leftFoot"), twin.at("leftFoot"), 1e-4);
  }
  expect(reeled).toBeGreaterThan(0.03);
  expectNear(poseOf(hit.person), poseOf(twin.person), 1e-4);
  expect(hit.world.query(RagdollPart)).toEqual([]);
});

test("a limp arm hangs while the other stays out, and the rest follows when it dies", async () => {
  const game = await physicsGame();
  const { world } = game;
  const { entity, at } = await addPerson(
    game,
    { naming: "vrm" },
    {},
    Ragdoll({ region: "leftArm" }),
  );
  const right = at("rightHand");
  game.run(3);
  expectNear(at("leftHand"), vec3.add(at("leftUpperArm"), [0, -0.55, 0]), 0.08);
  expectNear(at("rightHand"), right, 1e-4);
  const left = at("leftHand");
  world.set(entity, Ragdoll, { region: "body" });
  game.step();
  expectNear(at("leftHand"), left, 0.02);
  game.run(4);
  expect(at("head")[1]).toBeLessThan(0.8);
});

test.each([0.2, 0.6, 0.9, 3])(
  "it falls when the floor goes, %p s after it has settled",
  async (wait) => {
    const game = await physicsGame();
    const { entity, at } = await addPerson(game, KEEPER, {}, Ragdoll());
    for (let step = 0; step < 600 && !game.world.get(entity, Ragdoll).resting; step++) game.step();
    game.run(wait);
    game.world.destroy(game.floor);
    game.run(2.5);
    expect(at("hips")[1]).toBeLessThan(-5);
    expect(game.world.get(entity, Ragdoll).resting).toBe(false);
  },
);

test("it stays on a mesh floor after a long fall", async () => {
  const game = await physicsGame({ floor: false });
  game.world.spawn(Collider({ shape: "mesh", mesh: planeMesh({ width: 40, depth: 40 }) }));
  const person = await addPerson(game, KEEPER, { position: [0, 30, 0] }, Ragdoll());
  game.run(7);
  for (const bone of BONES) expect(person.at(bone)[1]).toBeGreaterThan(0);
  expect(game.world.get(person.entity, Ragdoll).resting).toBe(true);
});

test("a save and a snapshot in mid-fall go on falling", async () => {
  const { game, world, entity, person } = await runningKeeper();
  const standing = takeSnapshot(world, [entity]);
  world.add(entity, Ragdoll());
  game.run(0.15);
  const [save, saved] = [await serializeGame(world), poseOf(person)];
  const falling = takeSnapshot(world, [entity, ...partsOf(world, entity)]);
  game.run(0.1);
  const later = poseOf(person);

  restoreSnapshot(world, standing);
  game.step(3);
  expect(world.query(RagdollPart)).toEqual([]);
  expect(world.get(entity, CharacterController).velocity[0]).toBeCloseTo(3);
  for (const restore of [() => restoreSnapshot(world, falling), () => restoreGame(world, save)]) {
    await restore();
    await game.app.ready();
    expectNear(poseOf(person), saved, 1e-3);
    game.run(0.1);
    expectNear(poseOf(person), later, 0.02);
    expect(world.query(RagdollPart)).toHaveLength(14);
  }
  expect(world.log.errors).toEqual([]);
});

test("teleporting takes the parts along, and destroying or removing leaves nothing", async () => {
  const { game, world, entity, at } = await runningKeeper(Ragdoll({ limp: false }));
  world.set(entity, Ragdoll, { limp: true });
  game.run(3);
  teleport(world, entity, -10, 0, -10);
  game.run(0.5);
  expectNear(at("hips"), [-10, 0.15, -10], 0.2);
  world.destroy(partsOf(world, entity)[3]);
  game.step();
  expect(partsOf(world, entity)).toHaveLength(14);
  world.remove(entity, Ragdoll);
  game.step();
  expect(at("hips")[1]).toBeGreaterThan(0.5);
  world.add(entity, Ragdoll());
  game.step();
  world.destroy(entity);
  game.step();
  const { scene } = rapierOf(world);
  expect([world.entityCount, scene.bodies.len(), scene.impulseJoints.len()]).toEqual([1, 0, 0]);
});

test("it waits for its model, and says when that is no humanoid", async () => {
  const game = await physicsGame();
  const { world } = game;
  const late = world.spawn(Model({ src: KEEPER }), Animator({ clip: "Idle" }), Ragdoll());
  game.step();
  await game.app.ready();
  game.step();
  expect(partsOf(world, late)).toHaveLength(14);

  const builder = new GltfBuilder();
  const lid = builder.meshNode("lid", builder.quad());
  builder.clip("open", [{ node: lid, path: "scale", times: [0, 1], values: [1, 1, 1, 2, 2, 2] }]);
  await spawnFile(game, builder.glb(), Ragdoll());
  game.step(2);
  expect(world.log.errors).toEqual([expect.stringMatching(/The Ragdoll of .* not a humanoid/)]);
  expect(() => Ragdoll({ region: "tail" })).toThrow("Ragdoll.region");
  expect(() => hitRagdoll(world, late, [Number.NaN, 0, 0], [0, 0, 0])).toThrow("impulse");
});

test("it rests on a platform that is moving, and keeps its place there", async () => {
  const game = await physicsGame();
  const { world } = game;
  world.add(game.floor, RigidBody({ type: "kinematic", velocity: [3, 0, 0] }));
  const { entity, at } = await addPerson(game, KEEPER, {}, Ragdoll());
  game.run(5);
  expect(world.get(entity, Ragdoll).resting).toBe(true);
  const [x] = at("hips");
  game.run(3);
  expect(at("hips")[0] - x).toBeCloseTo(9, 1);
});

test("a swimmer floats when it is limp", async () => {
  const game = await physicsGame({ floor: false });
  const { world } = game;
  world.spawn(Water({ depth: 10 }), Transform({ scale: [40, 1, 40] }));
  const { entity, at } = await addPerson(game, { naming: "vrm" }, {}, Swimmer());
  game.run(2);
  expect(world.get(entity, Swimmer).swimming).toBe(true);
  world.add(entity, Ragdoll());
  game.run(10);
  expect(at("head")[1]).toBeWithin(-0.4, 0.4);
  expect(world.get(entity, Swimmer).swimming).toBe(false);
  expect(world.get(entity, Swimmer).submerged).toBeCloseTo(0.9, 1);
});

test("an app that withholds physics leaves a ragdoll standing", async () => {
  await physicsGame();
  using game = await emptyGame();
  game.app.withhold("physics");
  const { entity, at } = await addPerson(game, KEEPER, {}, Ragdoll());
  hitRagdoll(game.world, entity, [0, 0, 50], [0, 1, 0]);
  game.run(1);
  expect(at("hips")[1]).toBeCloseTo(0.62, 2);
  expect(game.world.log.errors).toEqual([]);
});
