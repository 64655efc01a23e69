import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { GltfBuilder } from "../support/gltf-builder.ts";
import { emptyGame, expectNear, flatCamera, spawnFile } from "../support/scenes.ts";

const { Animator, Assets, findDescendant, getWorldPosition, Model } = minamo;

function roomWithCar() {
  const builder = new GltfBuilder();
  const car = builder
    .node("car", builder.node("room").setTranslation([0, 0, 1]))
    .setTranslation([5, 0, 0]);
  const wheel = builder.meshNode("wheel", builder.quad(), car);
  const track = (node, values) => ({ node, path: "translation", times: [0, 1], values });
  builder.clip("Drive", [track(car, [5, 0, 0, 6, 0, 0]), track(wheel, [0, 0, 0, 0, 1, 0])]);
  return builder.glb();
}

test("animated nodes keep their place in the hierarchy, before the first frame too", async () => {
  using game = await emptyGame();
  const { world } = game;
  const root = await spawnFile(game, roomWithCar(), Animator());
  const [room, car] = ["room", "car"].map((name) => findDescendant(world, root, name));
  const wheel = findDescendant(world, car, "wheel");
  expect(getWorldPosition(world, wheel)).toEqual([5, 0, 1]);
  minamo.translate(world, room, 10, 0, 0);
  game.run(0.5);
  expectNear(minamo.getDisplayedMatrix(world, wheel).subarray(12), [15.5, 0.5, 1], 1e-5);
  world.destroy(car);
  expect(world.isAlive(wheel)).toBe(false);
});

test("a socket's simulated place does not depend on the frame rate", async () => {
  const places = [];
  for (const delta of [1 / 144, 1 / 15]) {
    using game = await emptyGame();
    const { world } = game;
    const entity = world.spawn(Model({ src: "keeper.glb" }), Animator({ clip: "Run" }));
    const held = world.spawn(minamo.Parent({ entity }), minamo.Socket({ joint: "LeftHand" }));
    await game.app.ready();
    const run = () =>
      places.push(
        getWorldPosition(world, held),
        minamo.getJointPosition(world, entity, "LeftHand"),
      );
    game.app.addSystem({ name: "look", runIf: () => world.time.stepCount === 19, run });
    while (world.time.stepCount < 20) game.app.update(delta);
  }
  expect(places).toEqual(new Array(4).fill(places[1]));
});

test("a skinned node is the entity that holds its mesh", async () => {
  using game = await emptyGame();
  const { world } = game;
  flatCamera(world, { height: 4 });
  const keeper = world.spawn(Model({ src: "keeper.glb" }));
  const before = await game.capture();
  world.add(findDescendant(world, keeper, "eyes"), minamo.Hidden());
  expect((await game.capture()).maxDifference(before)).toBeGreaterThan(100);
});

test("a Model that is added and removed in one system leaves nothing behind", async () => {
  using game = await emptyGame();
  const { world } = game;
  const assets = world.resource(Assets);
  await assets.loadModel("keeper.glb");
  const entity = world.spawn();
  const run = () => [world.add(entity, Model({ src: "keeper.glb" })), world.remove(entity, Model)];
  game.app.addSystem({ name: "flicker", runIf: () => world.time.stepCount === 1, run });
  game.step();
  assets.release("keeper.glb");
  game.step();
  expect([world.entityCount, assets.has("keeper.glb")]).toEqual([1, false]);
});

test("a Model that failed loads when its src is set again", async () => {
  using game = await emptyGame();
  const entity = game.world.spawn(Model({ src: "late.glb" }));
  await expect(game.app.ready()).rejects.toThrow("late.glb");
  game.world.resource(Assets).provide("late.glb", new Blob([await roomWithCar()]));
  game.world.set(entity, Model, { src: "late.glb" });
  await game.app.ready();
  expect(minamo.getChildren(game.world, entity)).toHaveLength(1);
});

test("a file that contains itself is refused", async () => {
  const builder = new GltfBuilder();
  builder.node("again").setExtras({ components: { Model: { src: "test.glb" } } });
  using game = await emptyGame();
  await expect(spawnFile(game, builder.glb())).rejects.toThrow("test.glb contains itself");
});
