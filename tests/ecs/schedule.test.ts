import { describe, expect, test } from "bun:test";
import { added, changed, defineComponent, defineEvent, defineResource, f32 } from "minamo";
import { App } from "../../engine/app/app.ts";

const STEP = 1 / 60;

function orderOf(...systems) {
  const app = new App();
  const ran = [];
  for (const system of systems) app.addSystem({ ...system, run: () => ran.push(system.name) });
  app.update(STEP);
  return ran;
}

describe("ordering", () => {
  test("goes by phase, then before and after, then as added", () => {
    const ran = orderOf(
      { name: "draw", phase: "frame" },
      { name: "collide", after: ["move", "poll"] },
      { name: "move" },
      { name: "think", before: ["move"] },
      { name: "score" },
      { name: "never", runIf: () => false },
      { name: "poll", phase: "input" },
    );
    expect(ran).toEqual(["poll", "think", "move", "collide", "score", "draw"]);
  });

  test("mistakes name the systems", () => {
    expect(() =>
      orderOf(
        { name: "a", before: ["b"] },
        { name: "b", before: ["c"] },
        { name: "c", before: ["a"] },
      ),
    ).toThrow('"a" → "b" → "c" → "a"');
    expect(() => orderOf({ name: "a", after: ["ghost"] })).toThrow(/"a" must run after "ghost"/);
    expect(() => orderOf({ name: "a", phase: "frame", before: ["b"] }, { name: "b" })).toThrow(
      /"a" must run before "b", but it is in the phase "frame"/,
    );
    expect(() => orderOf({ name: "a" }, { name: "a" })).toThrow('"a" has already been added');
    expect(() => orderOf({ name: "a", phase: "later" })).toThrow(/"a" has an unknown phase/);
  });

  test("an error names its system, and the world goes on", () => {
    const app = new App();
    const Tag = defineComponent("Tag");
    app.addSystem({
      name: "faulty",
      run(world) {
        world.spawn(Tag());
        if (world.time.stepCount === 1) throw new Error("oops");
      },
    });
    expect(() => app.update(STEP)).toThrow('System "faulty": oops');
    app.update(STEP);
    expect(app.world.query(Tag)).toHaveLength(2);
  });

  test("each system has a time", () => {
    const app = new App();
    app.addSystem({ name: "busy", run: () => Bun.sleepSync(1) });
    app.addSystem({ name: "skipped", runIf: () => false, run() {} });
    app.update(STEP);
    const [busy, skipped] = app.systemTimings();
    expect([busy.name, busy.milliseconds > 0, skipped.milliseconds]).toEqual(["busy", true, 0]);
  });
});

describe("change detection", () => {
  const Gold = defineComponent("Gold", { coins: f32() });

  function watch(app, name, term, extra = {}) {
    const seen = [];
    app.addSystem({
      name,
      query: [term],
      run: (_, entities) => seen.push([...entities]),
      ...extra,
    });
    return seen;
  }

  test("sees additions, sets and direct writes, but not equal values", () => {
    const app = new App();
    const { world } = app;
    const first = world.spawn(Gold());
    const [changes, additions] = [watch(app, "a", changed(Gold)), watch(app, "b", added(Gold))];
    app.update(STEP);
    const second = world.spawn(Gold());
    app.update(STEP);
    world.store(Gold).coins[first] = 5;
    app.update(STEP);
    world.set(first, Gold, { coins: 5 });
    world.set(second, Gold, { coins: 1 });
    app.update(STEP);
    app.update(STEP);
    expect(changes).toEqual([[first], [second], [first], [second], []]);
    expect(additions).toEqual([[first], [second], [], [], []]);
  });

  test("hides a system's writes from itself alone, and waits for one that was skipped", () => {
    const app = new App();
    const entity = app.world.spawn(Gold());
    app.addSystem({
      name: "tax",
      query: [changed(Gold)],
      run(world, entities) {
        for (const taxed of entities) world.store(Gold).coins[taxed]--;
      },
    });
    const rare = watch(app, "rare", changed(Gold), {
      runIf: ({ time }) => time.stepCount % 3 === 1,
    });
    app.update(STEP);
    app.world.set(entity, Gold, { coins: 10 });
    for (let frame = 0; frame < 6; frame++) app.update(STEP);
    expect(app.world.get(entity, Gold).coins).toBe(9);
    expect(rare).toEqual([[entity], [entity], []]);
  });
});

describe("events and resources", () => {
  const Ping = defineEvent("Ping");

  test.each([1 / 240, 1 / 60, 1 / 25])(
    "every reader gets each event once, at frames of %p s",
    (delta) => {
      const app = new App();
      const heard = { input: [], update: [], pose: [] };
      let sent = 0;
      for (const phase in heard) {
        app.addSystem({
          name: phase,
          phase,
          run: (world) => heard[phase].push(...world.read(Ping)),
        });
      }
      for (const phase of ["postUpdate", "frame"]) {
        app.addSystem({
          name: phase,
          phase,
          runIf: () => sent < 40,
          run: (world) => world.emit(Ping, sent++),
        });
      }
      for (let frame = 0; frame < 100; frame++) app.update(delta);
      const all = Array.from({ length: 40 }, (_, index) => index);
      expect(heard).toEqual({ input: all, update: all, pose: all });
      expect(app.world.read(Ping)).toEqual([]);
    },
  );

  test("a resource is made once for each world", () => {
    const Score = defineResource("Score", () => ({ value: 0 }));
    const [first, second] = [new App().world, new App().world];
    first.resource(Score).value++;
    expect([first.resource(Score).value, second.resource(Score).value]).toEqual([1, 0]);
  });
});

test("conditions read events without using them up", () => {
  const Knock = defineEvent("Knock");
  const app = new App();
  const heard = [];
  for (const name of ["a", "b"]) {
    const runIf = (world) => world.read(Knock).length > 0;
    app.addSystem({ name, runIf, run: (world) => heard.push(name + world.read(Knock)) });
  }
  app.world.emit(Knock, 1);
  app.update(2 * STEP);
  expect(heard).toEqual(["a1", "b1"]);
});

test("an entity named by a live event is not yet replaced by another", () => {
  const Died = defineEvent("Died");
  const app = new App();
  const { world } = app;
  const alive = [];
  app.addSystem({ name: "spawn", phase: "input", run: () => world.spawn() });
  app.addSystem({
    name: "mourn",
    run: () => alive.push(...world.read(Died).map((entity) => world.isAlive(entity))),
  });
  app.addSystem({
    name: "kill",
    run() {
      const victim = world.spawn();
      world.destroy(victim);
      world.emit(Died, victim);
    },
  });
  for (let frame = 0; frame < 6; frame++) app.update(STEP);
  expect(alive).toEqual([false, false, false, false, false]);
});
