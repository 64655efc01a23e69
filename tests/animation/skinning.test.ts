import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { Renderables } from "../../engine/render/geometry/renderables.ts";
import { GltfBuilder } from "../support/gltf-builder.ts";
import {
  countPixels,
  emptyGame,
  expectNear,
  flatCamera,
  isBright,
  spawnFile,
} from "../support/scenes.ts";

const { AmbientLight, Animator, getBounds, Model, MorphWeights, Renderer, Transform } = minamo;

function bind(builder, primitive, sets) {
  for (const [set, { joints, weights }] of sets.entries()) {
    const forEachVertex = (values) => [...values, ...values, ...values, ...values];
    primitive.setAttribute(
      `JOINTS_${set}`,
      builder.accessor("VEC4", forEachVertex(joints), Uint16Array),
    );
    primitive.setAttribute(`WEIGHTS_${set}`, builder.accessor("VEC4", forEachVertex(weights)));
  }
  return primitive;
}

/** A square bound to the last of `count` joints, which a clip carries along x. */
function carriedSquare(count, distance) {
  const builder = new GltfBuilder();
  const joints = Array.from({ length: count }, (_, index) => builder.node(`joint${index}`));
  const primitive = bind(builder, builder.quad(), [
    { joints: [count - 1, 0, 0, 0], weights: [1, 0, 0, 0] },
  ]);
  builder.skin(builder.meshNode("body", primitive), joints);
  const values = [0, 0, 0, distance, 0, 0];
  builder.clip("Go", [{ node: joints.at(-1), path: "translation", times: [0, 1], values }]);
  return builder;
}

async function litStage(height) {
  const game = await emptyGame();
  game.world.spawn(AmbientLight({ intensity: 1 }));
  return { game, camera: flatCamera(game.world, { height }) };
}

const SIZE = { width: 32, height: 32 };

test("joint 299 of 300 moves its vertices on the GPU", async () => {
  const { game } = await litStage(8);
  await spawnFile(game, carriedSquare(300, 4).glb(), Animator({ time: 0.5 }));
  const frame = await game.capture(SIZE);
  expect(countPixels(frame, isBright)).toBe(64);
  expect([19, 20, 27, 28].map((x) => isBright(frame.pixel(x, 16)))).toEqual([
    false,
    true,
    true,
    false,
  ]);
  game.dispose();
});

test("a body that its clip carries 50 m never vanishes, and is culled where it was", async () => {
  const { game, camera } = await litStage(8);
  await spawnFile(game, carriedSquare(2, 50).glb(), Animator({ loop: false }));
  for (let step = 1; step <= 10; step++) {
    game.run(0.1);
    minamo.setPosition(game.world, camera, step * 5, 0, 10);
    expect(countPixels(await game.capture(SIZE), isBright)).toBe(64);
  }
  minamo.setPosition(game.world, camera, 0, 0, 10);
  await game.capture(SIZE);
  expect(game.world.resource(Renderer).stats.instances).toBe(0);
  game.dispose();
});

test("a 180-unit figure under scale 0.01 is 1.8 m tall, before the first frame too", async () => {
  const builder = new GltfBuilder();
  const armature = builder.node("armature");
  const primitive = bind(builder, builder.quad(), [
    { joints: [0, 0, 0, 0], weights: [1, 0, 0, 0] },
  ]);
  primitive.setAttribute(
    "POSITION",
    builder.accessor("VEC3", [0, 180, 0, 40, 180, 0, 0, 0, 0, 40, 0, 0]),
  );
  builder.skin(builder.meshNode("body", primitive, armature), [builder.node("hips", armature)]);
  armature.setScale([0.01, 0.01, 0.01]);

  const { game } = await litStage(8);
  const entity = await spawnFile(game, builder.glb());
  expectNear(getBounds(game.world, entity).max, [0.4, 1.8, 0], 1e-6);
  await game.capture(SIZE);
  expectNear(
    game.world.resource(Renderables).visibility.boxes,
    [0.2, 0.9, 0, 0, 0.2, 0.9, 0],
    1e-6,
  );
  game.dispose();
});

test("of 12 influences the largest four are kept and renormalised, with a warning", async () => {
  const builder = new GltfBuilder();
  const joints = Array.from({ length: 12 }, (_, index) => builder.node(`joint${index}`));
  const primitive = bind(builder, builder.quad(), [
    { joints: [0, 1, 2, 3], weights: [0.025, 0.1, 0.025, 0.025] },
    { joints: [4, 5, 6, 7], weights: [0.025, 0.025, 0.1, 0.025] },
    { joints: [8, 9, 10, 11], weights: [0.2, 0.025, 0.025, 0.4] },
  ]);
  builder.skin(builder.meshNode("body", primitive), joints);
  for (const [index, joint] of joints.entries()) joint.setTranslation([index, 0, 0]);

  using game = await emptyGame();
  const entity = await spawnFile(game, builder.glb());
  expect(getBounds(game.world, entity).max[0]).toBeCloseTo(1 + (0.1 + 0.6 + 1.6 + 4.4) / 0.8, 4);
  expect(game.world.log.warnings).toEqual([
    expect.stringMatching(/test.glb.*"body".*12 joint influences/),
  ]);
});

test("morph targets move vertices on the GPU, and the culling box with them", async () => {
  const builder = new GltfBuilder();
  const primitive = builder.quad();
  for (let target = 0; target < 6; target++) {
    const offsets = builder.accessor("VEC3", new Array(4).fill([target * 8, 0, 0]).flat());
    primitive.addTarget(
      builder.document.createPrimitiveTarget(`shift${target}`).setAttribute("POSITION", offsets),
    );
  }
  builder.meshNode("body", primitive);

  const { game } = await litStage(8);
  const entity = await spawnFile(game, builder.glb(), Transform({ position: [-20, 0, 0] }));
  expect(countPixels(await game.capture(SIZE), isBright)).toBe(0);
  game.world.add(entity, MorphWeights({ weights: { shift5: 0.5 } }));
  const frame = await game.capture(SIZE);
  expect([countPixels(frame, isBright), isBright(frame.pixel(16, 16))]).toEqual([64, true]);
  game.dispose();
});

test("the culling boxes hold the whole figure in every pose", async () => {
  const { game } = await litStage(8);
  const { world } = game;
  const entity = world.spawn(
    Model({ src: "keeper.glb" }),
    Animator({ blend: { Run: 1, Wave: 1 } }),
  );
  for (let pose = 0; pose < 12; pose++) {
    minamo.rotateY(world, entity, 0.5);
    game.run(0.1);
    await game.capture(SIZE);
    const { min, max } = getBounds(world, entity);
    const box = world.resource(Renderables).visibility.boxes;
    for (let axis = 0; axis < 3; axis++) {
      expect(box[axis] - box[4 + axis]).toBeWithin(min[axis] - 0.6, min[axis] + 1e-5);
      expect(box[axis] + box[4 + axis]).toBeWithin(max[axis] - 1e-5, max[axis] + 0.6);
    }
  }
  game.dispose();
});
