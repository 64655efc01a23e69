import { describe, expect, test } from "bun:test";
import * as minamo from "minamo";
import { Object3D, Quaternion, Vector3 } from "three";
import { mat4FromAffine } from "../../engine/math/affine.ts";
import { TransformState } from "../../engine/transform/transform-state.ts";
import { emptyGame, expectNear } from "../support/scenes.ts";

const { getWorldMatrix, getWorldPosition, NO_ENTITY, Parent, Random, setParent, Transform } =
  minamo;

const drawnMatrix = (world, entity) =>
  mat4FromAffine(world.resource(TransformState).matrices, entity * 12);
const drawnX = (world, entity) => drawnMatrix(world, entity)[12];

function randomTransform(random) {
  const numbers = (count, low, high) =>
    Array.from({ length: count }, () => random.range(low, high));
  const scale = numbers(3, 0.7, 1.3).map((value) => value * random.pick([1, 1, 1, -1]));
  return { position: numbers(3, -1, 1), rotation: numbers(4, -1, 1), scale };
}

describe("world matrices", () => {
  test("agree with three.js through edits, reparenting and early reads", async () => {
    using game = await emptyGame();
    const { world } = game;
    const random = new Random(11);
    const nodes = Array.from({ length: 150 }, () => ({
      entity: world.spawn(Transform()),
      twin: new Object3D(),
    }));

    for (let frame = 0; frame < 30; frame++) {
      for (let edit = 0; edit < 25; edit++) {
        const [{ entity, twin }, parent] = [random.pick(nodes), random.pick(nodes)];
        const { position, rotation, scale } = randomTransform(random);
        world.set(entity, Transform, { position, rotation, scale });
        twin.position.fromArray(position);
        twin.quaternion.fromArray(rotation).normalize();
        twin.scale.fromArray(scale);
        minamo.getDisplayedMatrix(world, parent.entity);
        if (edit % 3 > 0 || twin.getObjectById(parent.twin.id)) continue;
        setParent(world, entity, parent.entity);
        parent.twin.add(twin);
      }
      game.step();
      for (const { entity, twin } of nodes) {
        twin.updateWorldMatrix(true, false);
        expectNear(drawnMatrix(world, entity), twin.matrixWorld.elements, 1e-4);
        expectNear(getWorldMatrix(world, entity), twin.matrixWorld.elements, 1e-4);
      }
    }
  });

  test("are left alone unless the entity or an ancestor changed", async () => {
    using game = await emptyGame();
    const { world } = game;
    const [still, parent] = [world.spawn(Transform()), world.spawn(Transform())];
    const child = world.spawn(Parent({ entity: parent }));
    game.step();
    const { matrices } = world.resource(TransformState);
    for (const entity of [still, child]) matrices[entity * 12 + 3] = 99;
    world.store(Transform).position[parent * 3] = 2;
    game.step();
    expect([drawnX(world, still), drawnX(world, child)]).toEqual([99, 2]);
  });

  test("rotations and lookAt agree with three.js", async () => {
    using game = await emptyGame();
    const { world } = game;
    const entity = world.spawn(Transform());
    const expected = new Quaternion();
    for (const [axis, rotate] of [minamo.rotateX, minamo.rotateY, minamo.rotateZ].entries()) {
      rotate(world, entity, 0.7 + axis);
      expected.premultiply(
        new Quaternion().setFromAxisAngle(new Vector3().setComponent(axis, 1), 0.7 + axis),
      );
    }
    expectNear(world.get(entity, Transform).rotation, expected.toArray(), 1e-6);

    const eye = world.spawn(Parent({ entity }), Transform({ position: [1, 2, 3] }));
    for (const offset of [
      [3, 1, -2],
      [0, -5, 0],
    ]) {
      minamo.lookAt(world, eye, minamo.vec3.add(getWorldPosition(world, eye), offset));
      const backward = getWorldMatrix(world, eye).subarray(8, 11);
      expectNear(backward, new Vector3(...offset).normalize().negate().toArray(), 1e-5);
    }
  });
});

describe("the hierarchy", () => {
  test("refuses a cycle, names it, and stays as it was", async () => {
    using game = await emptyGame();
    const { world } = game;
    const top = world.spawn(Transform(), minamo.Name({ value: "top" }));
    const middle = world.spawn(Parent({ entity: top }));
    const bottom = world.spawn(Parent({ entity: middle }));
    expect(() => setParent(world, top, bottom)).toThrow(/"top".*its own ancestor/);
    expect(() => world.set(middle, Parent, { entity: middle })).toThrow("its own ancestor");
    expect(() => world.spawn(Parent({ entity: 999 }))).toThrow("not alive");
    expect(minamo.getDescendants(world, top)).toEqual([middle, bottom]);
    expect([minamo.getParent(world, top), world.entityCount]).toEqual([NO_ENTITY, 3]);
  });

  test("destroys a subtree, however deep, and spares what has left it", async () => {
    using game = await emptyGame({ capacity: 40_000 });
    const { world } = game;
    const root = world.spawn(Transform());
    let tip = root;
    for (let depth = 0; depth < 30_000; depth++) {
      tip = world.spawn(Parent({ entity: tip }), Transform({ position: [1, 0, 0] }));
    }
    game.step();
    expect(drawnX(world, tip)).toBe(30_000);
    setParent(world, tip, NO_ENTITY);
    world.destroy(root);
    game.step();
    expect(world.query(Transform)).toEqual([tip]);
    expect(drawnX(world, tip)).toBe(1);
  });

  test("can keep the world pose while reparenting", async () => {
    using game = await emptyGame();
    const { world } = game;
    const random = new Random(5);
    const parent = world.spawn(Transform({ ...randomTransform(random), scale: [-2, 2, 2] }));
    const child = world.spawn(Transform(randomTransform(random)));
    const before = getWorldMatrix(world, child);
    for (const target of [parent, NO_ENTITY]) {
      setParent(world, child, target, { keepWorldPose: true });
      expectNear(getWorldMatrix(world, child), before, 1e-5);
    }
  });
});

describe("interpolation", () => {
  test("shows steady motion at any frame rate", async () => {
    using game = await emptyGame({ fixedStep: 0.1 });
    const { world } = game;
    const entity = world.spawn(Transform());
    game.app.addSystem({
      name: "move",
      run() {
        minamo.translate(world, entity, 3 * world.time.delta, 0, 0);
        minamo.rotateY(world, entity, 5 * world.time.delta);
      },
    });
    for (let frame = 1; frame <= 60; frame++) {
      game.app.update(0.013);
      const matrix = drawnMatrix(world, entity);
      expectNear([matrix[12], matrix[0]], [3 * frame * 0.013, Math.cos(5 * frame * 0.013)], 1e-4);
    }
  });

  test("leaves out spawns, teleports and per-frame writes", async () => {
    using game = await emptyGame({ fixedStep: 0.1 });
    const { world } = game;
    const [jumper, dragged] = [world.spawn(Transform()), world.spawn(Transform())];
    let newcomer = NO_ENTITY;
    game.app.addSystem({
      name: "step",
      run() {
        minamo.teleport(world, jumper, 10, 0, 0);
        minamo.setPosition(world, dragged, 5, 0, 0);
        newcomer = world.spawn(Transform({ position: [30, 0, 0] }));
      },
    });
    game.app.addSystem({
      name: "drag",
      phase: "frame",
      run: () => minamo.setPosition(world, dragged, 20, 0, 0),
    });
    game.app.update(0.025);
    expect([jumper, dragged, newcomer].map((entity) => drawnX(world, entity))).toEqual([
      10, 20, 30,
    ]);
  });
});

describe("leaving", () => {
  test("remove hooks can ask where a dying descendant was", async () => {
    using game = await emptyGame();
    const { world } = game;
    const Bomb = minamo.defineComponent("Bomb");
    const places = [];
    world.onRemove(Bomb, (_, entity) => places.push(getWorldPosition(world, entity)));
    const parent = world.spawn(Transform({ position: [1, 0, 0] }), Bomb());
    world.spawn(Parent({ entity: parent }), Transform({ position: [0, 2, 0] }), Bomb());
    world.destroy(parent);
    expect(places).toEqual([
      [1, 0, 0],
      [1, 2, 0],
    ]);
  });

  test("links follow at once inside a system", async () => {
    using game = await emptyGame();
    const { world } = game;
    const [parent, spared, doomed] = [0, 1, 2].map(() => world.spawn(Transform()));
    game.app.addSystem({
      name: "change",
      run() {
        for (const child of [spared, doomed]) setParent(world, child, parent);
        world.remove(spared, Parent);
        world.destroy(parent);
        expect([world.isAlive(spared), world.isAlive(doomed)]).toEqual([true, false]);
      },
    });
    game.step();
    expect([world.query(Transform), minamo.getParent(world, spared)]).toEqual([
      [spared],
      NO_ENTITY,
    ]);
  });

  test("losing its Transform makes an entity's children roots", async () => {
    using game = await emptyGame();
    const { world } = game;
    const parent = world.spawn(Transform({ position: [5, 0, 0] }));
    const child = world.spawn(Parent({ entity: parent }));
    world.remove(parent, Transform);
    game.step();
    expect([world.has(child, Parent), drawnX(world, child)]).toEqual([false, 0]);
  });
});
