import { describe, expect, test } from "bun:test";
import * as minamo from "minamo";
import { App } from "../../engine/app/app.ts";

const { defineComponent, entityRef, f32, NO_ENTITY, without } = minamo;

const Health = defineComponent("Health", { points: f32(100, { min: 0 }) });
const Target = defineComponent("Target", { entity: entityRef() });
const Frozen = defineComponent("Frozen");

function createApp(options) {
  const app = new App(options);
  app.addSystem({ name: "idle", run() {} });
  return app;
}

describe("components", () => {
  const Everything = defineComponent("Everything", {
    count: minamo.i32(-3),
    alive: minamo.bool(true),
    place: minamo.vec3f([1, 2, 3]),
    turn: minamo.quatf(),
    color: minamo.rgb("#ff0000"),
    label: minamo.text("näme"),
    mood: minamo.oneOf("calm", "angry"),
    items: minamo.json([]),
    data: f32(0.5),
    component: minamo.u32(7),
  });

  test("start from their defaults, and take what is given", () => {
    const { world } = createApp();
    const entity = world.spawn(Everything({ mood: "angry", turn: [0, 0, 2, 0], color: "#808080" }));
    expect(world.get(entity, Everything)).toEqual({
      count: -3,
      alive: true,
      place: [1, 2, 3],
      turn: [0, 0, 1, 0],
      color: new Array(3).fill(expect.closeTo(0.21586, 4)),
      label: "näme",
      mood: "angry",
      items: [],
      data: 0.5,
      component: 7,
    });
    expect(world.store(Everything).place[entity * 3 + 2]).toBe(3);
  });

  test("give each entity its own copy of plain data", () => {
    const { world } = createApp();
    const [first, second] = [world.spawn(Everything()), world.spawn(Everything())];
    world.store(Everything).items[first].push("key");
    expect(world.get(second, Everything).items).toEqual([]);
  });

  test.each([
    [{ cuont: 1 }, 'Everything has no field "cuont"'],
    [{ count: 1.5 }, "Everything.count must be a whole number"],
    [{ data: Number.NaN }, "Everything.data must be a number, not NaN"],
    [{ place: [1, 2] }, "Everything.place must be 3 finite numbers, not [1,2]"],
    [{ color: "red" }, "Everything.color must be a colour"],
    [{ mood: "sad" }, 'one of "calm", "angry", not "sad"'],
    [{ turn: [0, 0, 0, 0] }, "Everything.turn must be a quaternion"],
  ])("refuse %j", (values, message) => {
    expect(() => Everything(values)).toThrow(message);
  });

  test("a refused set changes nothing", () => {
    const { world } = createApp();
    const entity = world.spawn(Everything());
    expect(() => world.set(entity, Everything, { count: 9, label: 4 })).toThrow("label");
    expect(world.get(entity, Everything).count).toBe(-3);
  });

  test("misuse is named", () => {
    const { world } = createApp();
    expect(() => world.spawn(Health)).toThrow("Health() rather than Health");
    expect(() => world.get(world.spawn(), Health)).toThrow("has no Health");
    world.spawn(Health());
    expect(() => world.spawn(defineComponent("Health")())).toThrow('named "Health"');
    expect(() => world.query(without(Health))).toThrow("at least one component");
    expect(() => defineComponent("Plain", { speed: 1 })).toThrow("Plain.speed must be a field");
  });

  test("bring the components that they require", () => {
    const Boss = defineComponent("Boss", {}, { requires: [Health] });
    const { world } = createApp();
    expect(world.get(world.spawn(Boss()), Health).points).toBe(100);
    expect(world.get(world.spawn(Boss(), Health({ points: 5 })), Health).points).toBe(5);
    expect(world.get(world.spawn(Health({ points: 6 }), Boss()), Health).points).toBe(6);
  });

  test("work past 32 types", () => {
    const tags = Array.from({ length: 70 }, (_, index) => defineComponent(`Tag${index}`));
    const { world } = createApp();
    const all = world.spawn(...tags.map((tag) => tag()));
    const few = world.spawn(tags[1](), tags[40]());
    expect(world.query(tags[1], tags[69])).toEqual([all]);
    expect(world.query(tags[40], without(tags[69]))).toEqual([few]);
  });
});

describe("entities", () => {
  test("a slot's next occupant has defaults, and references to the last one are dead", () => {
    const app = createApp();
    const { world } = app;
    const a = world.spawn(Health({ points: 1 }), Frozen());
    const hunter = world.spawn(Target({ entity: a }));
    const reference = world.ref(a);
    world.destroy(a);
    expect(world.get(hunter, Target).entity).toBe(NO_ENTITY);
    app.update(2 / 60);
    app.update(1 / 60);

    const b = world.spawn(Health());
    expect(b).toBe(a);
    expect(world.get(b, Health).points).toBe(100);
    expect(world.has(b, Frozen)).toBe(false);
    expect([reference.alive, reference.entity]).toEqual([false, NO_ENTITY]);
    expect(world.store(Target).entity[hunter]).toBe(NO_ENTITY);
    expect(world.ref(b).entity).toBe(b);
  });

  test("worlds do not share storage", () => {
    const [first, second] = [createApp().world, createApp().world];
    const entity = first.spawn(Health({ points: 1 }));
    expect(second.spawn(Health({ points: 2 }))).toBe(entity);
    expect(first.get(entity, Health).points).toBe(1);
  });

  test("a full world names the option, and room comes back", () => {
    const { world } = createApp({ capacity: 2 });
    const first = world.spawn(Health());
    world.spawn(Health());
    expect(() => world.spawn()).toThrow('"capacity"');
    world.destroy(first);
    expect(world.isAlive(world.spawn())).toBe(true);
    expect(world.entityCount).toBe(2);
  });

  test("destroying in a loop with an inner query visits every entity", () => {
    const app = createApp();
    const { world } = app;
    for (let index = 0; index < 6; index++) world.spawn(Health());
    const seen = [];
    app.addSystem({
      name: "cull",
      query: [Health],
      run(_, entities) {
        for (const entity of entities) {
          world.destroy(entity);
          world.spawn(Health());
          seen.push(world.query(Health).length);
        }
      },
    });
    app.update(1 / 60);
    expect(seen).toEqual([6, 6, 6, 6, 6, 6]);

    for (const entity of world.query(Health)) world.destroy(entity);
    expect(world.entityCount).toBe(0);
  });
});

describe("hooks", () => {
  test("see values on the way in and on the way out, once each", () => {
    const app = createApp();
    const { world } = app;
    const calls = [];
    world.onAdd(Health, (_, entity) => calls.push(`add ${world.get(entity, Health).points}`));
    world.onRemove(Health, (_, entity) => calls.push(`remove ${world.get(entity, Health).points}`));
    const old = world.spawn(Health({ points: 1 }));
    app.addSystem({
      name: "respawn",
      run() {
        world.destroy(old);
        world.destroy(old);
        world.spawn(Health({ points: 2 }));
        calls.push("system ends");
      },
    });
    app.update(1 / 60);
    app.dispose();
    expect(calls).toEqual(["add 1", "system ends", "remove 1", "add 2", "remove 2"]);
  });

  test("one that throws leaves the world consistent", () => {
    const { world } = createApp();
    world.onRemove(Health, () => {
      throw new Error("no");
    });
    const entity = world.spawn(Health(), Frozen());
    expect(() => world.destroy(entity)).toThrow("no");
    expect(world.query(Frozen)).toEqual([]);
    expect(world.query(Frozen)).not.toContain(world.spawn());
  });
});
