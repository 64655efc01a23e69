import { describe, expect, test } from "bun:test";
import * as fc from "fast-check";
import {
  Animator,
  added,
  bool,
  changed,
  defineComponent,
  f32,
  f64,
  getWorldMatrix,
  json,
  Model,
  Parent,
  Socket,
  setParent,
  Transform,
  text,
  translate,
  vec3f,
  without,
} from "minamo";
import { changesOf, movedEntities } from "minamo/extend";
import { createHeadlessApp } from "minamo/headless";
import { trackerOf } from "../../engine/ecs/changes/tracker.ts";
import { EXAMPLE_ASSETS, range } from "../support/scenes.ts";

const Cargo = defineComponent("Cargo", {
  mass: f32(),
  age: f64(),
  isOpen: bool(),
  size: vec3f(),
  label: text(),
  items: json([]),
});
const Sealed = defineComponent("Sealed");
const FIELDS = Object.keys(Cargo.schema);
const ascending = (entities) => [...entities].sort((a, b) => a - b);

const EDITS = {
  spawn: (world) => world.spawn(Cargo()),
  destroy: (world, entity) => world.destroy(entity),
  remove: (world, entity) => world.remove(entity, Cargo),
  add: (world, entity) => world.isAlive(entity) && world.add(entity, Cargo()),
  seal: (world, entity) => world.isAlive(entity) && world.add(entity, Sealed()),
  set: (world, entity, n) =>
    world.has(entity, Cargo) && world.set(entity, Cargo, { label: `${n}` }),
  mass: (world, entity, n) => world.store(Cargo).mass.fill(n || Number.NaN, entity, entity + 1),
  age: (world, entity, n) => world.store(Cargo).age.fill(1 + n * 1e-12, entity, entity + 1),
  isOpen: (world, entity, n) => world.store(Cargo).isOpen.fill(n % 2, entity, entity + 1),
  size: (world, entity, n) => world.store(Cargo).size.fill(n, entity * 3 + 2, entity * 3 + 3),
  push: (world, entity, n) => world.has(entity, Cargo) && world.store(Cargo).items[entity].push(n),
};
const editsOf = (kinds, most) =>
  fc.array(fc.tuple(fc.constantFrom(...kinds), fc.integer({ min: 1, max: most }), fc.nat(3)), {
    maxLength: 8,
  });

/** By brute force: what each holder has, and which addition gave it the component. */
function observer(world) {
  const additions = new Map();
  let count = 0;
  world.onAdd(Cargo, (_, entity) => additions.set(entity, ++count));
  const stateOf = (entity) => ({ ...world.get(entity, Cargo), addition: additions.get(entity) });
  return () => new Map(world.query(Cargo).map((entity) => [entity, stateOf(entity)]));
}

test("a step's changes are the difference between the worlds before and after it", () => {
  const steps = fc.array(editsOf(Object.keys(EDITS), 8), { minLength: 1, maxLength: 12 });
  const check = (script) => {
    const app = createHeadlessApp({ capacity: 256 });
    const { world } = app;
    const look = observer(world);
    for (const _ of range(6)) world.spawn(Cargo());
    const changes = changesOf(world, Cargo);
    let edits = [];
    app.addSystem(
      { name: "edit", run: () => edits.map(([kind, ...rest]) => EDITS[kind](world, ...rest)) },
      { name: "alsoWatch", query: [changed(Cargo)], phase: "preUpdate", run() {} },
    );
    let before = new Map();
    for (edits of script) {
      app.update(1 / 60);
      const after = look();
      const stayed = (entity) => before.get(entity)?.addition === after.get(entity)?.addition;
      const differing = (entity) =>
        FIELDS.filter((name) => !Bun.deepEquals(before.get(entity)[name], after.get(entity)[name]));
      const altered = [...after.keys()].filter((each) => stayed(each) && differing(each).length);
      expect(changes.added).toEqual(ascending([...after.keys()].filter((each) => !stayed(each))));
      expect(changes.removed).toEqual(
        ascending([...before.keys()].filter((each) => !stayed(each))),
      );
      expect(changes.changed).toEqual(ascending(altered));
      for (const entity of range(20)) {
        const fields = altered.includes(entity) ? differing(entity) : [];
        expect(changes.masks[entity]).toBe(changes.maskOf(...fields));
      }
      before = after;
    }
  };
  fc.assert(fc.property(steps, check), { numRuns: 200 });
});

test("a system at the step's end reads that step's changes, each step of a long frame", () => {
  const app = createHeadlessApp();
  const entity = app.world.spawn(Cargo());
  const changes = changesOf(app.world, Cargo);
  const seen = [];
  app.addSystem(
    { name: "send", phase: "stepEnd", run: () => seen.push([changes.added, changes.changed]) },
    { name: "load", phase: "postUpdate", run: (world) => world.store(Cargo).mass[entity]++ },
  );
  app.update(2 / 60);
  expect(seen).toEqual([
    [[entity], []],
    [[], [entity]],
  ]);
  expect(changesOf(app.world, Cargo)).toBe(changes);
  expect(() => changes.maskOf("weight")).toThrow('Cargo has no field "weight"');
});

describe("watching systems", () => {
  test("each gets what differs from its own copy, in the query's order", () => {
    const kinds = ["spawn", "destroy", "remove", "add", "seal", "set", "mass", "size"];
    const steps = fc.array(editsOf(kinds, 200), { minLength: 2, maxLength: 10 });
    const check = (script) => {
      const app = createHeadlessApp({ capacity: 512 });
      const { world } = app;
      const look = observer(world);
      for (const _ of range(200)) world.spawn(Cargo());
      let edits = [];
      const runs = [];
      const watch = (name, term, others, act = () => {}) => {
        let seen = new Map();
        const run = (_, entities) => {
          const now = look();
          const fields = term === added ? ["addition"] : [...FIELDS, "addition"];
          const isNew = (each) =>
            fields.some((field) => !Bun.deepEquals(seen.get(each)?.[field], now.get(each)[field]));
          runs.push([name, [...entities], world.query(Cargo, ...others).filter(isNew)]);
          act(entities);
          seen = look();
        };
        app.addSystem({ name, query: [term(Cargo), ...others], run });
      };
      app.addSystem({
        name: "edit",
        run: () => edits.map(([kind, ...rest]) => EDITS[kind](world, ...rest)),
      });
      watch("first", changed, []);
      watch("twin", changed, []);
      watch("ages", changed, [], (given) => given.map((each) => world.store(Cargo).age[each]++));
      watch("sets", changed, [without(Sealed)], (given) => {
        const [other] = world.query(Cargo);
        if (given.length === 1) world.set(other, Cargo, { age: 1000 * world.time.stepCount });
      });
      watch("spreads", changed, [], (given) => {
        if (given.length > 0) world.store(Cargo).age[world.query(Cargo).at(-1)]++;
        world.store(Cargo).age[world.query(Cargo).at(-2)]++;
      });
      watch("last", changed, [without(Sealed)]);
      watch("new", added, []);
      for (edits of script) app.update(1 / 60);
      for (const [name, given, expected] of runs) expect(given, name).toEqual(expected);
    };
    fc.assert(fc.property(steps, check), { numRuns: 40 });
  });

  function countFullPasses(watcherCount) {
    const app = createHeadlessApp();
    const { world } = app;
    const entities = range(100).map(() => world.spawn(Cargo()));
    app.addSystem({ name: "edit", run: () => world.store(Cargo).mass[entities[5]]++ });
    for (const index of range(watcherCount)) {
      app.addSystem({ name: `${index}`, query: [changed(Cargo)], run: () => world.store(Cargo) });
      changesOf(world, Cargo);
    }
    app.step(2);
    const tracker = trackerOf(world, Cargo);
    const compare = tracker.compare.bind(tracker);
    let count = 0;
    tracker.compare = (some) => {
      count += Number(!some);
      return compare(some);
    };
    app.step();
    return count;
  }

  test("ten in a row take as many passes over the component as one", () => {
    expect([countFullPasses(1), countFullPasses(10)]).toEqual([3, 3]);
  });

  test("a late write through kept arrays, or by a condition, is seen as if each watched alone", () => {
    const app = createHeadlessApp();
    const { world } = app;
    const entity = world.spawn(Cargo());
    const { mass } = world.store(Cargo);
    const shown = [];
    const query = [changed(Cargo)];
    const age = () => world.time.stepCount === 4 && world.set(entity, Cargo, { age: 1 });
    app.addSystem(
      { name: "double", query, run: (_, given) => given.map((each) => (mass[each] *= 2)) },
      {
        name: "show",
        query,
        runIf: () => age() || true,
        run: (_, given) => given.length > 0 && shown.push(world.time.stepCount),
      },
    );
    app.step();
    mass[entity] = 1;
    app.step(3);
    expect([mass[entity], shown]).toEqual([2, [1, 2, 4]]);
  });

  test("one that turns out to write elsewhere loses no change, and is then watched alone", () => {
    const app = createHeadlessApp();
    const { world } = app;
    const [given, other] = [world.spawn(Cargo()), world.spawn(Cargo())];
    const { mass } = world.store(Cargo);
    const seen = { writer: [], reader: [] };
    const watch = (name, act) => ({
      name,
      query: [changed(Cargo)],
      run(_, entities) {
        seen[name].push([...entities]);
        act?.(entities);
      },
    });
    app.addSystem(
      watch(
        "writer",
        (entities) => entities.length === 1 && entities[0] === given && mass[other]++,
      ),
      watch("reader"),
    );
    app.step();
    for (const _ of range(2)) {
      mass[given]++;
      app.step(3);
    }
    expect(seen.reader.slice(1)).toEqual([[given], [other], [], [given, other], [], []]);
    expect(seen.writer.slice(4)).toEqual([[given], [], []]);
  });
});

describe("movedEntities", () => {
  const MOVES = {
    translate: (world, entity) => translate(world, entity, 1, 0, 0),
    scale: (world, entity, other) => world.store(Transform).scale[entity * 3 + (other % 3)]++,
    attach: (world, entity, other) => other < entity && setParent(world, entity, other),
    detach: (world, entity) => world.remove(entity, Parent),
  };

  test("holds all whose world matrix changed, and none in a still step", () => {
    const entity = fc.integer({ min: 1, max: 12 });
    const move = fc.tuple(fc.constantFrom(...Object.keys(MOVES)), entity, entity);
    const check = (moves) => {
      const app = createHeadlessApp({ capacity: 32 });
      const { world } = app;
      const all = range(12).map((at) => world.spawn(Transform({ position: [0, 2 ** at, 0] })));
      movedEntities(world);
      app.step();
      expect(ascending(movedEntities(world))).toEqual(all);
      const places = () => all.map((each) => getWorldMatrix(world, each).join());
      for (const [kind, ...rest] of moves) {
        const before = places();
        MOVES[kind](world, ...rest);
        app.step();
        const after = places();
        const expected = all.filter((_, index) => before[index] !== after[index]);
        expect(ascending(movedEntities(world))).toEqual(expected);
      }
      app.step();
      expect(movedEntities(world)).toEqual([]);
    };
    fc.assert(fc.property(fc.array(move, { maxLength: 20 }), check));
  });

  test("holds what hangs on a joint of a model that stands still", async () => {
    const app = createHeadlessApp({ assets: EXAMPLE_ASSETS });
    const { world } = app;
    const keeper = world.spawn(Model({ src: "keeper.glb" }), Animator({ clip: "Walk" }));
    const sword = world.spawn(Parent({ entity: keeper }), Socket({ joint: "RightHand" }));
    const tip = world.spawn(Parent({ entity: sword }));
    movedEntities(world);
    await app.ready();
    app.step(2);
    expect(movedEntities(world)).toEqual(expect.arrayContaining([sword, tip]));
    expect(movedEntities(world)).not.toContain(keeper);
    world.remove(sword, Socket);
    app.step();
    expect(movedEntities(world)).toEqual(expect.arrayContaining([sword, tip]));
    app.step();
    expect(movedEntities(world)).not.toContain(sword);
  });
});
