import { expect, test } from "bun:test";
import * as fc from "fast-check";
import { defineComponent, i32, without } from "minamo";
import { App } from "../../engine/app/app.ts";

const TYPES = ["A", "B"].map((name) => defineComponent(name, { value: i32(-1) }));
const [A, B] = TYPES;

const command = fc.record({
  kind: fc.constantFrom("spawn", "destroy", "add", "add", "addDefault", "remove", "remove", "set"),
  pick: fc.nat(2),
  type: fc.nat(1),
  value: fc.nat(99),
});

/** Applies a command to the world, and at once to a plain map. */
function apply(world, model, { kind, pick, type, value }) {
  if (kind === "spawn" || model.size === 0) {
    model.set(world.spawn(TYPES[type]({ value })), { [type]: value });
    return;
  }
  const entity = [...model.keys()][pick % model.size];
  const held = model.get(entity);
  if (kind === "destroy") {
    world.destroy(entity);
    model.delete(entity);
  } else if (kind === "remove") {
    world.remove(entity, TYPES[type]);
    delete held[type];
  } else if (kind === "addDefault") {
    world.add(entity, TYPES[type]());
    held[type] ??= -1;
  } else if (kind === "add" || !(type in held)) {
    world.add(entity, TYPES[type]({ value }));
    held[type] = value;
  } else {
    world.set(entity, TYPES[type], { value });
    held[type] = value;
  }
  expect(world.has(entity, TYPES[type]) && world.isAlive(entity)).toBe(
    model.has(entity) && type in held,
  );
}

test("any changes made inside systems end as they would one by one", () => {
  const frames = fc.array(fc.array(command, { maxLength: 14, size: "max" }), { maxLength: 6 });
  const property = fc.property(frames, (commandLists) => {
    const app = new App({ capacity: 128 });
    const { world } = app;
    const model = new Map();
    let balance = 0;
    world.onAdd(A, () => balance++);
    world.onRemove(A, () => balance--);
    app.addSystem({
      name: "change",
      run() {
        const before = [...world.query(A, without(B))];
        for (const step of commandLists[world.time.stepCount - 1]) apply(world, model, step);
        expect(world.query(A, without(B))).toEqual(before);
      },
    });

    for (const _ of commandLists) {
      app.update(1 / 60);
      const where = (matches) =>
        new Set([...model.keys()].filter((key) => matches(model.get(key))));
      expect(new Set(world.query(A, B))).toEqual(where((held) => 0 in held && 1 in held));
      expect(new Set(world.query(A, without(B)))).toEqual(
        where((held) => 0 in held && !(1 in held)),
      );
      expect(balance).toBe(where((held) => 0 in held).size);
      for (const [entity, held] of model) {
        for (const type in held) expect(world.get(entity, TYPES[type]).value).toBe(held[type]);
      }
    }
  });
  fc.assert(property, { seed: 7, numRuns: 1500 });
});
