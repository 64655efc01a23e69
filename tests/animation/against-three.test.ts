import { expect, test } from "bun:test";
import { join } from "node:path";
import { Animator, Assets, getBounds, getJointPosition, Model, quat, Random } from "minamo";
import { Box3, Vector3 } from "three";
import { corpusPath, corpusTest } from "../support/corpus.ts";
import { GltfBuilder } from "../support/gltf-builder.ts";
import { EXAMPLE_ASSETS, emptyGame, expectNear } from "../support/scenes.ts";
import { loadInThree, poseInThree } from "../support/three-peer.ts";

/** Compares every joint and the skinned bounds, in each clip and in a blend of the first two. */
async function compare(source) {
  using game = await emptyGame();
  const { world } = game;
  const src = typeof source === "string" ? source : "made.glb";
  if (src !== source) world.resource(Assets).provide(src, new Blob([source]));
  const { clips, armature } = await world.resource(Assets).loadModel(src);
  const gltf = await loadInThree(source);
  const nodes = await gltf.parser.getDependencies("node");
  const names = gltf.parser.json.nodes.map(({ name }, index) => name || `node_${index}`);
  const size = new Box3().setFromObject(gltf.scene, true).getSize(new Vector3()).length();
  expect(clips.map((clip) => clip.duration)).toEqual(gltf.animations.map((clip) => clip.duration));

  const mixes = [...clips.keys()].map((index) => ({ [index]: 1 }));
  if (clips.length > 1) mixes.push({ 0: 0.3, 1: 0.7 });
  for (const weights of mixes) {
    for (const time of [0, 0.013, 0.37, 0.81, 1.26, 2.9, 7.77]) {
      const blend = Object.fromEntries(
        Object.entries(weights).map(([at, weight]) => [clips[at].name, weight]),
      );
      const entity = world.spawn(Model({ src }), Animator({ blend, time }));
      const mixer = poseInThree(gltf, weights, time);
      for (const joint of armature.skeleton.names) {
        const expected = nodes[names.indexOf(joint)].getWorldPosition(new Vector3());
        expectNear(getJointPosition(world, entity, joint), expected.toArray(), size * 5e-5);
      }
      const { min, max } = new Box3().setFromObject(gltf.scene, true);
      const bounds = getBounds(world, entity);
      expectNear([...bounds.min, ...bounds.max], [...min, ...max], size * 5e-5);
      mixer.stopAllAction();
      world.destroy(entity);
    }
  }
}

corpusTest.each([
  "Fox.glb",
  "cesium_man.gltf",
  "rigged_simple.gltf",
  "box_animated.gltf",
  "interpolation_test.gltf",
  "morph-cube/AnimatedMorphCube.gltf",
])("%s moves as it does in three.js", (name) => compare(corpusPath(`gltf/${name}`)));

test("the keeper moves as it does in three.js", () => compare(join(EXAMPLE_ASSETS, "keeper.glb")));

test("step, linear and cubic keys at uneven, independent times agree with three.js", async () => {
  const random = new Random(2);
  const numbers = (count, low, high) =>
    Array.from({ length: count }, () => random.range(low, high));
  const values = {
    translation: () => numbers(3, -1, 1),
    rotation: () => [...quat.normalize(numbers(4, -1, 1))],
    scale: () => numbers(3, 0.6, 1.4),
    weights: () => numbers(6, 0, 1),
  };
  const builder = new GltfBuilder();
  const nodes = [];
  for (let index = 0; index < 6; index++) {
    const primitive = builder.quad();
    for (let target = 0; target < 6; target++) {
      const offsets = builder.accessor("VEC3", numbers(12, -0.5, 0.5));
      primitive.addTarget(
        builder.document.createPrimitiveTarget().setAttribute("POSITION", offsets),
      );
    }
    nodes.push(builder.meshNode(`link${index}`, primitive, nodes.at(-1)));
  }
  for (const name of ["first", "second"]) {
    const tracks = nodes.flatMap((node, index) =>
      Object.entries(values).map(([path, value]) => {
        const interpolation = ["STEP", "LINEAR", "CUBICSPLINE"][index % 3];
        const times = numbers(random.integer(2, 9), 0, 3).sort((a, b) => a - b);
        const each =
          interpolation === "CUBICSPLINE" ? () => [...value(), ...value(), ...value()] : value;
        return { node, path, times, interpolation, values: times.flatMap(each) };
      }),
    );
    builder.clip(name, tracks);
  }
  await compare(await builder.glb());
});
