import { describe, expect, test } from "bun:test";
import * as fc from "fast-check";
import * as minamo from "minamo";
import {
  Assets,
  Biped,
  Bloom,
  defaultPlugins,
  defineComponent,
  defineEvent,
  definePass,
  definePlugin,
  defineResource,
  defineScript,
  defineSystem,
  defineSystemSet,
  FollowCamera,
  getWorldPosition,
  loadPrefab,
  loadScene,
  SystemSets,
  Transform,
} from "minamo";
import * as audio from "minamo/audio";
import { listComponents, listSurfaces } from "minamo/editing";
import { Catalogs, changesOf, defineExtension, movedEntities, servedBy } from "minamo/extend";
import { createHeadlessApp } from "minamo/headless";
import * as navigation from "minamo/navigation";
import * as physics from "minamo/physics";
import { voxelPlugin } from "minamo/voxel";
import { BUILT_IN_SYSTEMS } from "../../engine/app/systems.ts";
import { Passes } from "../../engine/render/graph/pass-list.ts";
import { BUILT_IN_PASSES } from "../../engine/render/graph/stages.ts";
import { addMesh, emptyGame, flatCamera, quadMesh } from "../support/scenes.ts";

const run = () => {};
const orderOf = (app) => app.systemTimings().map(({ name }) => name);
const passesOf = (app) => app.world.resource(Passes).placed.map(({ name }) => name);
const builtIn = (list) => [...list.values()].filter(({ isBuiltIn }) => isBuiltIn);

/** A component whose plugin adds one system, of the same name. */
function feature(name, system = {}) {
  const plugin = definePlugin((app) => app.addSystem({ name, run, ...system }), { name });
  return defineComponent(`${name} feature`, {}, { plugin });
}

describe("a component's plugin", () => {
  test("is set up once, on first use, in time to see that first entity", () => {
    const seen = [];
    const plugin = definePlugin((app) => app.world.onAdd(Lamp, (_, entity) => seen.push(entity)), {
      name: "lamps",
    });
    const Lamp = defineComponent("Lamp post", {}, { plugin });
    const app = createHeadlessApp();
    app.world.query(Lamp);
    expect(app.plugins).not.toContain("lamps");
    const lamps = [app.world.spawn(Lamp()), app.world.spawn(Lamp())];
    expect(seen).toEqual(lamps);
    expect(app.plugins).toContain("lamps");
    expect(createHeadlessApp().plugins).not.toContain("lamps");
  });

  test("comes with a required component, with a resource, and through servedBy", () => {
    const app = createHeadlessApp();
    const empty = (name) => definePlugin(run, { name });
    app.world.spawn(defineComponent("Cart", {}, { requires: [feature("wheels")] })());
    app.world.resource(defineResource("Tides", () => ({}), { plugin: empty("tides") }));
    app.world.spawn(servedBy(empty("late"), defineComponent("Latecomer"))());
    expect(app.plugins.filter((name) => !name.includes(":"))).toEqual(["late", "tides", "wheels"]);
  });

  test("may be async: ready waits for it, and tells of its failure", async () => {
    const app = createHeadlessApp();
    const setUp = async (own) => {
      await Bun.sleep(5);
      own.addSystem({ name: "slow", run });
      throw new Error("no licence");
    };
    app.addSystem({ name: "own", run });
    app.world.spawn(defineComponent("Slow", {}, { plugin: definePlugin(setUp, { name: "s" }) })());
    await expect(app.ready()).rejects.toThrow('Plugin "s": no licence');
    expect(orderOf(app).filter((name) => /^(slow|own)$/.test(name))).toEqual(["slow", "own"]);
  });

  test("is waited for by the scene that brings it, and may itself load such a scene", async () => {
    const { world } = createHeadlessApp();
    let isReady = false;
    const setUp = async () => {
      await loadPrefab(world, "birdhouse.scene.json");
      isReady = true;
    };
    const Birdhouse = defineComponent(
      "Birdhouse",
      {},
      { plugin: definePlugin(setUp, { name: "birdhouses" }) },
    );
    const entities = [{ id: "house", components: { Birdhouse: {} } }];
    const text = JSON.stringify({ format: "minamo-scene", version: 1, entities });
    world.resource(Assets).provide("birdhouse.scene.json", new Blob([text]));
    await loadScene(world, "birdhouse.scene.json");
    expect([isReady, world.query(Birdhouse).length]).toEqual([true, 1]);
  });

  test("needs a name", () => {
    const Odd = defineComponent("Nameless", {}, { plugin: definePlugin(run) });
    const { world } = createHeadlessApp();
    for (const _ of [1, 2]) expect(() => world.spawn(Odd())).toThrow("needs a name");
    expect(world.entityCount).toBe(0);
    expect(() => definePlugin(run, { name: "minamo:physics" })).toThrow("a name of its own");
  });

  test("mistakes with names are told", () => {
    const app = createHeadlessApp();
    app.use(definePlugin(run, { name: "twin" }));
    expect(() => app.use(definePlugin(run, { name: "twin" }))).toThrow('are named "twin"');
    expect(() => app.withhold("twin")).toThrow('too late to withhold "twin"');
    expect(() => app.withhold(run)).toThrow("plugins that have a name");
    expect(() => definePlugin(run, "trails")).toThrow('as in { name: "trails" }');
    expect(() => servedBy(Transform, physics.physicsPlugin)).toThrow("takes a plugin, and then");
  });

  test.each(["physics", "minamo:physics", physics.physicsPlugin])(
    "can be withheld: %#",
    (given) => {
      const app = createHeadlessApp();
      app.withhold(given);
      app.world.spawn(physics.Collider());
      expect(app.plugins).not.toContain("minamo:physics");
    },
  );

  test("that is called directly is not set up again", async () => {
    const app = createHeadlessApp();
    await physics.physicsPlugin(app);
    app.world.spawn(physics.Collider());
    expect(orderOf(app).filter((name) => name === "stepPhysics")).toHaveLength(1);
  });

  test("waits for its onlyWith, and stays away if withheld", () => {
    const base = definePlugin(run, { name: "base" });
    const app = createHeadlessApp({ plugins: [] });
    app.withhold("shunned");
    app.world.spawn(feature("shunned")());
    app.use(definePlugin(run, { name: "extra", onlyWith: base }));
    expect(app.plugins).toEqual(["minamo:platform"]);
    app.use(base);
    expect(app.plugins).toEqual(["base", "extra", "minamo:platform"]);
  });

  test("a Collider in a scene file just works", async () => {
    using game = await emptyGame();
    const entities = [
      { id: "floor", components: { Collider: { size: [10, 1, 10] } } },
      {
        id: "ball",
        components: {
          Transform: { position: [0, 3, 0] },
          RigidBody: {},
          Collider: { shape: "sphere", radius: 0.25 },
        },
      },
    ];
    const text = JSON.stringify({ format: "minamo-scene", version: 1, entities });
    game.world.resource(Assets).provide("drop.scene.json", new Blob([text]));
    const scene = await loadScene(game.world, "drop.scene.json");
    game.run(2);
    expect(getWorldPosition(game.world, scene.entities.get("ball"))[1]).toBeCloseTo(0.75, 2);
    expect([...game.world.log.warnings, ...game.world.log.errors]).toEqual([]);
  });
});

describe("order", () => {
  const served = builtIn(listComponents()).filter(({ options }) => options.plugin);

  test("is the same in whatever order plugins arrive, before the game's systems or after", () => {
    const own = [
      (app) =>
        app.addSystem({ name: "early", phase: "postUpdate", before: ["followCameras"], run }),
      (app) => app.addPass(definePass({ name: "haze", stage: "forward", run })),
    ];
    const others = [feature("zebra"), feature("aardvark"), defineScript("Idler", {}, {})];
    const arrivals = [...served, ...others].map((type) => (app) => app.world.spawn(type()));
    const steps = [...own, ...arrivals];
    const outcomeOf = (list) => {
      const app = createHeadlessApp({ plugins: defaultPlugins, capacity: 64 });
      for (const step of list) step(app);
      const outcome = [orderOf(app), passesOf(app)];
      app.dispose();
      return outcome;
    };
    const expected = outcomeOf(steps);
    const shuffled = fc.shuffledSubarray(steps, { minLength: steps.length });
    fc.assert(
      fc.property(shuffled, (list) => void expect(outcomeOf(list)).toEqual(expected)),
      { numRuns: 25 },
    );
    expect(expected[0].join(" ")).toContain("stepScripts aardvark zebra");
    expect(expected[0].join(" ")).toContain("plantFeet early followCameras");
  });

  test("the game's systems keep their order when the plugin that one names arrives", async () => {
    using game = await emptyGame();
    const phase = "postUpdate";
    game.app.addSystem(
      { name: "a", phase, run },
      { name: "b", phase, before: ["steerBipeds"], run },
      { name: "c", phase, before: [SystemSets.physics], run },
    );
    const own = () => orderOf(game.app).filter((name) => name.length === 1);
    expect(own()).toEqual(["c", "b", "a"]);
    game.world.spawn(Biped(), physics.Collider());
    expect(own()).toEqual(["c", "b", "a"]);
  });

  test("before and after take systems and sets", () => {
    const combat = defineSystemSet({ name: "combat", after: ["aim"] });
    const aim = defineSystem({ name: "aim", run });
    const absent = defineSystem({ name: "absent", run });
    const app = createHeadlessApp({ plugins: [] });
    app.addSystem(
      { name: "score", after: [combat, absent], run },
      { name: "tally", after: ["combat"], run },
      { name: "parry", set: combat, run },
      { name: "strike", set: combat, run },
      aim,
      { name: "think", before: [aim], run },
      { name: "taunt", before: [combat], run },
    );
    expect(orderOf(app)).toEqual(["think", "aim", "taunt", "parry", "strike", "score", "tally"]);
  });

  test.each([
    [{ after: ["takeDamge"] }, 'no system has that name. Did you mean "takeDamage"?'],
    [{ after: ["stepPhysic"] }, 'Did you mean "stepPhysics"?'],
    [{ after: [SystemSets.physics] }, '"physics" is in "postUpdate"'],
    [{ after: ["followCameras"] }, '"followCameras" is in "postUpdate"'],
    [{ after: "takeDamage" }, 'needs a list: after: ["takeDamage"]'],
    [{ after: [undefined] }, "which is no name, system or set"],
    [{ set: "physics" }, "needs a set from defineSystemSet"],
    [{ set: SystemSets.physics, phase: "frame" }, "of its own phase"],
  ])("%j is an error, with or without the engine's features", (placed, message) => {
    for (const plugins of [[], defaultPlugins]) {
      const app = createHeadlessApp({ plugins, capacity: 8 });
      const act = () => {
        app.addSystem({ name: "takeDamage", run }, { name: "heal", run, ...placed });
        app.update(0);
      };
      expect(act).toThrow(message);
    }
  });

  test("a game's system or pass may have one of the engine's names", async () => {
    using game = await emptyGame();
    const ran = [];
    const note = (name, extra) => ({ name, run: () => ran.push(name), ...extra });
    game.app.addSystem(note("later", { after: ["followCameras"] }), note("followCameras"));
    game.app.addPass(definePass(note("bloom", { stage: "post", keep: true })));
    const target = game.world.spawn(Transform({ position: [9, 0, 0] }));
    const camera = game.world.spawn(FollowCamera({ target }), Bloom());
    game.step();
    await game.capture();
    expect(ran).toEqual(["followCameras", "later", "bloom"]);
    expect(passesOf(game.app).filter((name) => name === "bloom")).toHaveLength(2);
    expect(getWorldPosition(game.world, camera)[0]).toBeCloseTo(9);
  });

  test("a plugin that arrives during a phase runs in it, if its place is still to come", () => {
    const ran = [];
    const Late = feature("late", { after: ["spawner"], run: () => ran.push("late") });
    const app = createHeadlessApp();
    app.addSystem({ name: "spawner", run: (world) => ran.push("spawner") && world.spawn(Late()) });
    app.step(2);
    expect(ran).toEqual(["spawner", "late", "spawner", "late"]);
  });

  test("the first script hears the same events as if there had been scripts all along", async () => {
    const Ping = defineEvent("Ping");
    const heardWith = async (...earlier) => {
      const heard = [];
      const Ear = defineScript("Ear", {}, {}).on(Ping, (_, step) => heard.push(step));
      using game = await emptyGame();
      game.world.spawn(...earlier);
      game.app.addSystem({
        name: "ping",
        run(world) {
          world.emit(Ping, world.time.stepCount);
          if (world.time.stepCount === 3) world.spawn(Ear());
        },
      });
      game.step(5);
      return heard;
    };
    expect(await heardWith()).toEqual([3, 4]);
    expect(await heardWith(defineScript("Bystander", {}, {})())).toEqual([3, 4]);
  });

  test("contributions are listed by plugin, the game's last, and can be withdrawn", () => {
    const Point = defineExtension("Point");
    const app = createHeadlessApp();
    const withdraw = app.world.extend(Point, "first of the game's");
    for (const name of ["b", "a"])
      app.use(definePlugin((own) => own.extend(Point, name), { name }));
    app.extend(Point, "second");
    expect(app.world.extensions(Point)).toEqual(["a", "b", "first of the game's", "second"]);
    withdraw();
    expect(app.world.extensions(Point)).toEqual(["a", "b", "second"]);
  });

  test("the built-in orders list exactly the engine's systems and passes", async () => {
    using game = await emptyGame();
    const { app, world } = game;
    await app.use(voxelPlugin());
    for (const type of [...served, defineScript("Sleeper", {}, {})]) app.use(type.options.plugin);
    for (const { code } of builtIn(listSurfaces())) if (code.plugin) app.use(code.plugin);
    physics.showColliders(world);
    navigation.showNavigation(world);
    changesOf(world, Transform);
    movedEntities(world);
    const names = (lists) =>
      Object.entries(lists).flatMap(([group, list]) =>
        list.filter((each) => /^[a-z][\w-]+$/.test(each)).map((name) => `${group} ${name}`),
      );
    const systems = app.systemTimings().map(({ phase, name }) => `${phase} ${name}`);
    expect(systems).toEqual(names(BUILT_IN_SYSTEMS));
    const passes = world.resource(Passes).placed.map(({ stage, name }) => `${stage} ${name}`);
    expect(passes.sort()).toEqual(names(BUILT_IN_PASSES).sort());
  });
});

test("the catalogs hold every component and surface that the engine exports", async () => {
  const { world } = createHeadlessApp({ plugins: defaultPlugins, capacity: 8 });
  const exported = Object.values({ ...minamo, ...physics, ...navigation, ...audio }).filter(
    (each) => each.isBuiltIn && each.schema,
  );
  const offered = new Set();
  for (const { names, load } of world.extensions(Catalogs).filter((each) => each.load)) {
    const module = await load();
    for (const name of names) offered.add(module[name]);
  }
  const namesOf = (list) => Array.from(list, (each) => each?.name).sort();
  expect(namesOf(offered)).toEqual(namesOf(exported));
});

test("a world that uses no effect sets none up", async () => {
  using game = await emptyGame();
  flatCamera(game.world);
  addMesh(game.world, quadMesh(), {});
  await game.capture();
  expect(game.app.plugins.join(" ")).not.toMatch(/bloom|shadows|reflections|physics|scripts/);
});
