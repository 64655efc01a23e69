import { expect, test } from "bun:test";
import * as fc from "fast-check";
import {
  Animator,
  Assets,
  Biped,
  boxMesh,
  defineComponent,
  defineResource,
  defineScript,
  entityRef,
  f32,
  getDescendants,
  getJointPosition,
  getParent,
  getWorldPosition,
  Hidden,
  Input,
  json,
  loadScene,
  MeshRenderer,
  Model,
  Name,
  Parent,
  serializeGame,
  serializeScene,
  setParent,
  Transform,
} from "minamo";
import {
  captureStepInput,
  findPart,
  partOf,
  queueStepInput,
  restoreSnapshot,
  takeSnapshot,
} from "minamo/extend";
import { createHeadlessApp } from "minamo/headless";
import { CharacterController, Collider, jump, physicsPlugin, RigidBody } from "minamo/physics";
import { EXAMPLE_ASSETS, expectNear, range } from "../support/scenes.ts";

const newApp = (options) =>
  createHeadlessApp({ assets: EXAMPLE_ASSETS, capacity: 512, ...options });
const Hunter = defineComponent("Hunter", { prey: entityRef(), trail: json([]), hunger: f32() });
const Tally = defineResource("Tally", () => ({ shots: 0 }), { saved: true });

const EDITS = {
  spawn: (world) => world.spawn(Transform(), Hunter()),
  destroy: (world, entity) => world.destroy(entity),
  hide: (world, entity) => world.add(entity, Hidden()),
  tame: (world, entity) => world.remove(entity, Hunter),
  hunt: (world, entity, prey) => world.add(entity, Hunter({ prey, trail: [prey] })),
  rename: (world, entity, other) => world.add(entity, Name({ value: `ü${other}` })),
  move: (world, entity) => world.add(entity, Transform({ position: [world.random.next(), 0, 0] })),
  attach(world, entity, parent) {
    const isCycle = parent === entity || getDescendants(world, entity).includes(parent);
    if (!isCycle) setParent(world, entity, parent);
  },
  detach: (world, entity) => world.remove(entity, Parent),
};

test("after any edits, restoring gives the world that a save made at the time describes", () => {
  const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(), fc.nat());
  const edits = fc.array(edit, { maxLength: 25 });
  const check = (before, first, second) => {
    const app = newApp();
    const { world } = app;
    const apply = (list) => {
      for (const [kind, ...picks] of list) {
        const all = world.query(Transform);
        const [entity, other] = picks.map((pick) => all[pick % all.length]);
        EDITS[entity ? kind : "spawn"](world, entity, other);
        app.update(1 / 60);
      }
    };
    for (const _ of range(6)) EDITS.spawn(world);
    apply(before);
    const expected = serializeGame(world);
    const snapshot = takeSnapshot(world, world.query(Transform));
    for (const later of [first, second]) {
      apply(later);
      restoreSnapshot(world, snapshot, { replacing: world.query(Transform) });
      expect(serializeGame(world)).toBe(expected);
    }
  };
  fc.assert(fc.property(edits, edits, edits, check), { numRuns: 300 });
});

test("a game of scripts, chance and input steps again to the very same state", () => {
  const Bullet = defineScript(
    "Bullet",
    { life: f32(0.3), drift: f32() },
    {
      start(self) {
        self.drift = self.world.random.next();
        self.world.resource(Tally).shots++;
      },
      fixedUpdate(self, delta) {
        self.translate(self.drift * delta, 0, delta);
        self.life -= delta;
        if (self.life < 0) self.destroy();
      },
    },
  );
  const Gun = defineScript(
    "Gun",
    {},
    {
      fixedUpdate(self) {
        if (self.input.isDown("KeyD")) self.translate(0.1, 0, 0);
        if (self.input.wasPressed("Space"))
          self.world.spawn(Bullet(), Transform({ position: self.position }));
      },
    },
  );
  const app = newApp();
  const { world } = app;
  const input = world.resource(Input);
  const inputs = [];
  app.addSystem({ name: "keep", run: () => inputs.push(captureStepInput(input)) });
  world.spawn(Gun());
  const play = (steps) => {
    for (const step of range(steps)) {
      if (step % 7 === 0) input.tap("Space");
      input.press("KeyD", Number(step % 10 < 4));
      app.update(1 / 60);
    }
  };
  const stateOf = () => ({
    step: world.time.stepCount,
    next: world.random.state,
    shots: world.resource(Tally).shots,
    places: world
      .query(Transform)
      .map((entity) => getWorldPosition(world, entity).join())
      .sort(),
  });

  play(22);
  const snapshot = takeSnapshot(world, world.query(Transform), { resources: [Tally] });
  inputs.length = 0;
  play(40);
  const expected = stateOf();

  restoreSnapshot(world, snapshot, { replacing: world.query(Transform) });
  expect(stateOf()).not.toEqual(expected);
  for (const step of JSON.parse(JSON.stringify(inputs))) queueStepInput(input, step);
  app.step(40);
  expect(stateOf()).toEqual(expected);
  expect(expected.shots).toBe(10);
});

test("a character and a ball that are rolled back go the same way again", async () => {
  const app = newApp();
  const { world } = app;
  await app.use(physicsPlugin);
  world.spawn(Collider({ size: [40, 1, 40] }), Transform({ position: [0, -0.5, 0] }));
  world.spawn(Collider({ size: [1, 0.3, 8] }), Transform({ position: [2, 0.15, 0] }));
  world.spawn(Collider({ size: [1, 3, 8] }), Transform({ position: [5, 1.5, 0] }));
  const hero = world.spawn(
    CharacterController({ move: [3, 0, 0.5] }),
    Model({ src: "keeper.glb" }),
    Biped(),
  );
  const ball = world.spawn(
    RigidBody({ velocity: [1, 0, 0] }),
    Collider({ shape: "sphere", radius: 0.3, bounce: 0.6 }),
    Transform({ position: [0, 3, -8] }),
  );
  app.addSystem({ name: "jump", run: () => world.time.stepCount === 70 && jump(world, hero) });
  await app.ready();
  app.step(20);
  const snapshot = takeSnapshot(world, [hero, ball]);
  const follow = () =>
    range(100).map(() => {
      app.step();
      const hand = getJointPosition(world, hero, "RightHand");
      return [...getWorldPosition(world, hero), ...hand, ...getWorldPosition(world, ball)];
    });
  const first = follow();
  restoreSnapshot(world, snapshot);
  expectNear(follow().flat(), first.flat(), 1e-3);
  expect(first.at(-1)[0]).toBeGreaterThan(4);
});

test("only the chosen entities and components go back, and time only if wanted", () => {
  const app = newApp();
  const { world } = app;
  const [chosen, other] = range(2).map(() => world.spawn(Hunter(), Transform()));
  const snapshot = takeSnapshot(world, [chosen], { components: [Hunter, Hidden] });
  for (const entity of [chosen, other]) {
    world.add(entity, Hunter({ hunger: 1 }), Hidden(), Transform({ position: [1, 0, 0] }));
  }
  app.step(3);
  restoreSnapshot(world, snapshot, { keepsTime: true });
  const stateOf = (entity) => [
    world.get(entity, Hunter).hunger,
    world.has(entity, Hidden),
    getWorldPosition(world, entity)[0],
  ];
  expect([...stateOf(chosen), ...stateOf(other)]).toEqual([0, false, 1, 1, true, 1]);
  expect(world.time.stepCount).toBe(3);
});

test("an entity whose slot is taken comes back elsewhere, once, and references follow", () => {
  const app = newApp();
  const { world } = app;
  const prey = world.spawn(Name({ value: "hare" }));
  const hunter = world.spawn(Hunter({ prey }));
  const snapshot = takeSnapshot(world, [hunter, prey]);
  world.destroy(prey);
  for (const _ of range(3)) app.update(1 / 60);
  expect(world.spawn(Name({ value: "stone" }))).toBe(prey);
  for (const _ of range(2)) {
    const moved = restoreSnapshot(world, snapshot).get(prey);
    expect([world.get(hunter, Hunter).prey, world.get(moved, Name).value]).toEqual([moved, "hare"]);
    expect([world.get(prey, Name).value, world.entityCount]).toEqual(["stone", 3]);
  }
});

test("a dead model returns with its nodes, as they had been changed, and no more", async () => {
  const app = newApp();
  const { world } = app;
  const keeper = world.spawn(Model({ src: "keeper.glb" }), Animator({ clip: "Walk" }));
  await app.ready();
  app.step(10);
  const [node] = world.query(MeshRenderer);
  world.set(node, MeshRenderer, { glow: 4 });
  const [count, hand] = [world.entityCount, getJointPosition(world, keeper, "RightHand")];
  const snapshot = takeSnapshot(world, world.query(Transform));
  world.destroy(keeper);
  const now = restoreSnapshot(world, snapshot);
  expect([world.entityCount, world.get(now.get(node), MeshRenderer).glow]).toEqual([count, 4]);
  expect(getJointPosition(world, keeper, "RightHand")).toEqual(hand);
});

test("another world gets copies, and keeps its own entities", () => {
  const [from, to] = [newApp().world, newApp().world];
  const mesh = boxMesh();
  const outsider = from.spawn(Transform());
  const root = from.spawn(MeshRenderer({ mesh }), Hunter({ prey: outsider }));
  const child = from.spawn(Parent({ entity: root }));
  for (const value of ["a", "b"]) to.spawn(Name({ value }));
  const now = restoreSnapshot(to, takeSnapshot(from, [child, root]));
  expect(getParent(to, now.get(child))).toBe(now.get(root));
  expect(to.get(now.get(root), MeshRenderer).mesh).toBe(mesh);
  expect(to.get(now.get(root), Hunter).prey).toBe(0);
  expect(to.query(Name).map((entity) => to.get(entity, Name).value)).toEqual(["a", "b"]);
});

test("a snapshot that is cut short anywhere is refused, and nothing changes", () => {
  const { world } = newApp();
  const entity = world.spawn(Hunter({ trail: [1] }), MeshRenderer({ mesh: boxMesh() }));
  const { bytes, assets } = takeSnapshot(world, [entity], { resources: [Tally] });
  world.set(entity, Hunter, { hunger: 9 });
  const expected = serializeGame(world);
  for (const length of range(bytes.length)) {
    const cut = { bytes: bytes.subarray(0, length), assets };
    expect(() => restoreSnapshot(world, cut)).toThrow(
      "Cannot restore the snapshot: it is cut short",
    );
  }
  expect(() => restoreSnapshot(world, { bytes })).toThrow('its "assets" lack');
  expect(() => restoreSnapshot(world, "a save")).toThrow("must be a Uint8Array");
  expect(() => restoreSnapshot(world, { bytes: bytes.subarray(1) })).toThrow(
    "not from takeSnapshot",
  );
  expect(serializeGame(world)).toBe(expected);
});

test("a model keeps its nodes when all else is replaced, and a scene's entity what was kept", async () => {
  const app = newApp();
  const { world } = app;
  const components = { Model: { src: "keeper.glb" }, Haunted: { by: "owls" } };
  const text = JSON.stringify({
    format: "minamo-scene",
    version: 1,
    entities: [{ id: "a", components }],
  });
  world.log.report = () => {};
  world.resource(Assets).provide("a.scene.json", new Blob([text]));
  const [keeper] = (await loadScene(world, "a.scene.json")).entities.values();
  const [count, scene] = [world.entityCount, serializeScene(world)];
  const snapshot = takeSnapshot(world, [keeper]);
  restoreSnapshot(world, snapshot, { replacing: world.query(Transform) });
  expect(world.entityCount).toBe(count);
  world.destroy(keeper);
  restoreSnapshot(world, snapshot);
  expect([world.entityCount, serializeScene(world)]).toEqual([count, scene]);
  const [node] = world.query(MeshRenderer);
  expect(findPart(world, keeper, partOf(world, node).key)).toBe(node);
  expect(partOf(world, keeper)).toBeUndefined();
});

test("a server's snapshot corrects a client's own entities", () => {
  const [server, client] = [newApp().world, newApp().world];
  const hare = server.spawn(Transform());
  const fox = server.spawn(Hunter({ prey: hare, hunger: 3 }));
  const [ownFox, , ownHare] = [Hunter(), Hidden(), Transform()].map((each) => client.spawn(each));
  const onto = new Map([
    [fox, ownFox],
    [hare, ownHare],
  ]);
  restoreSnapshot(client, takeSnapshot(server, [fox]), { onto, replacing: client.query(Hunter) });
  expect(client.get(ownFox, Hunter)).toMatchObject({ prey: ownHare, hunger: 3 });
  expect(client.entityCount).toBe(3);
});

test("with a wrong guess rolled back at every turn, physics goes as if it had never been", async () => {
  const count = (self) => self.touches++;
  const hooks = {
    triggerEnter: count,
    triggerExit: count,
    collisionEnter: count,
    collisionExit: count,
  };
  const Counter = defineScript("Counter", { touches: f32() }, hooks);
  const create = async () => {
    const app = newApp();
    const { world } = app;
    await app.use(physicsPlugin);
    const at = (...position) => Transform({ position });
    const raft = RigidBody({ type: "kinematic", velocity: [1.5, 0, 0] });
    world.spawn(raft, Collider({ size: [30, 1, 30] }), at(0, -0.5, 0));
    for (const x of [1, 3.5])
      world.spawn(Collider({ size: [1, 4, 9], trigger: true }), at(x, 1, 0));
    const hero = world.spawn(CharacterController(), Counter());
    const drifting = RigidBody({ gravityScale: 0, velocity: [3, 0, 0] });
    world.spawn(drifting, Collider({ shape: "sphere", radius: 0.1 }), at(-1, 2.5, 4), Counter());
    app.step(2);
    const chosen = () => [hero, ...world.query(RigidBody)];
    const play = (speed) => {
      world.set(hero, CharacterController, { move: [speed, 0, 0] });
      if (world.time.stepCount % 50 === 0) jump(world, hero);
      app.step();
    };
    const stateOf = (entity) => [
      ...getWorldPosition(world, entity),
      world.get(entity, Counter).touches,
    ];
    return { world, chosen, play, state: () => world.query(Counter).map(stateOf) };
  };
  const [steady, doubting] = [await create(), await create()];
  for (const step of range(150)) {
    const snapshot = takeSnapshot(doubting.world, doubting.chosen());
    for (const _ of range(1 + (step % 9))) doubting.play(step % 2 ? 6 : -6);
    restoreSnapshot(doubting.world, snapshot);
    for (const each of [steady, doubting]) each.play(Math.sin(step / 20));
    expectNear(doubting.state().flat(), steady.state().flat(), 1e-4);
  }
  const [hero, ball] = steady.state();
  expect([hero[0] > 3, hero[3] > 4, ball[3]]).toEqual([true, true, 4]);
});
