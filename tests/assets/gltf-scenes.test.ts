import { expect, test } from "bun:test";
import { join } from "node:path";
import { validateBytes } from "gltf-validator";
import { Animator, getBounds } from "minamo";
import { convertModel } from "minamo/tools";
import { Box3 } from "three";
import { GltfBuilder } from "../support/gltf-builder.ts";
import { emptyGame, expectNear, spawnFile, temporaryFolder } from "../support/scenes.ts";
import { loadInThree, poseInThree } from "../support/three-peer.ts";

async function textOf(builder, changes) {
  const { json, resources } = await builder.io.writeJSON(builder.document);
  json.buffers[0].uri = `data:application/octet-stream;base64,${Object.values(resources)[0].toBase64()}`;
  return new TextEncoder().encode(JSON.stringify({ ...json, ...changes }));
}

/** Node 0 is 10 m along X and holds node 1, a square 1 m further. Node 2 is empty. */
function squareWith(changes) {
  const builder = new GltfBuilder();
  const wrapper = builder.node("wrapper").setTranslation([10, 0, 0]);
  builder.meshNode("square", builder.quad(), wrapper).setTranslation([1, 0, 0]);
  builder.node("empty");
  return textOf(builder, changes);
}

async function show(bytes, time) {
  using game = await emptyGame();
  const entity = await spawnFile(game, bytes);
  if (time) game.world.add(entity, Animator({ time }));
  const bounds = getBounds(game.world, entity);
  return { left: bounds?.min[0], right: bounds?.max[0], warnings: game.world.log.warnings.join() };
}

/** Where three.js draws the file's left edge, once it has been converted. */
async function leftWhenConverted(bytes, time) {
  using folder = temporaryFolder();
  await Bun.write(join(folder.path, "a.gltf"), bytes);
  const { glb } = await convertModel(join(folder.path, "a.gltf"));
  const { issues } = await validateBytes(glb);
  expect(issues.messages.filter(({ severity }) => severity === 0)).toEqual([]);
  const gltf = await loadInThree(glb);
  poseInThree(gltf, time ? { 0: 1 } : {}, time ?? 0);
  return new Box3().setFromObject(gltf.scene, true).min.x;
}

const listing = (...lists) => ({ scene: 0, scenes: lists.map((nodes) => ({ nodes })) });

test("a listed node leaves a parent that is outside the scene, as in three.js", async () => {
  const bytes = await squareWith(listing([1]));
  const { min, max } = new Box3().setFromObject((await loadInThree(bytes)).scene);
  expect(await show(bytes)).toEqual({ left: min.x, right: max.x, warnings: "" });
  expect(await leftWhenConverted(bytes)).toBe(min.x);
});

test.each([
  ["no scene", { scene: undefined, scenes: undefined }, /^$/],
  ["a node listed twice", listing([0, 0]), /^$/],
  ["a node and its child both listed", listing([1, 0]), /^$/],
  ["a child that another scene lists", listing([0], [1]), /^$/],
  ["an empty default scene", listing([], [0]), /empty, so scenes\[1\] is shown/],
  ["only an empty scene", listing(undefined), /empty, so all of its nodes are shown/],
])("with %s, the mesh is shown once and converts in place", async (_, changes, warning) => {
  const bytes = await squareWith(changes);
  expect(await show(bytes)).toEqual({
    left: 10,
    right: 12,
    warnings: expect.stringMatching(warning),
  });
  expect(await leftWhenConverted(bytes)).toBe(10);
});

test.each([
  ["its mesh outside the scene", listing([2]), "none of its meshes is in its scene"],
  ["a mesh on no node", { nodes: undefined, ...listing([]) }, "none of its meshes"],
  ["an empty mesh", { meshes: [{ primitives: [] }] }, "no triangles"],
  ["no mesh", { meshes: undefined, nodes: [{}], ...listing([0]) }, "it holds no mesh"],
])("a file with %s says that it has nothing to draw", async (_, changes, cause) => {
  const { warnings } = await show(await squareWith(changes));
  expect(warnings).toMatch(new RegExp(`nothing to draw: .*${cause}`));
});

test("a skin follows joints that are outside the scene", async () => {
  const builder = new GltfBuilder();
  const joint = builder.node("joint", builder.node("rig").setTranslation([5, 0, 0]));
  const each = (values) => [0, 1, 2, 3].flatMap(() => values);
  const square = builder
    .quad()
    .setAttribute("JOINTS_0", builder.accessor("VEC4", each([0, 0, 0, 0]), Uint8Array))
    .setAttribute("WEIGHTS_0", builder.accessor("VEC4", each([1, 0, 0, 0])));
  builder.skin(builder.meshNode("square", square), [joint]);
  const slide = { node: joint, path: "translation", times: [0, 1], values: [0, 0, 0, 4, 0, 0] };
  builder.clip("slide", [slide]);
  const bytes = await textOf(builder, listing([2]));
  expectNear([(await show(bytes, 0.5)).left, await leftWhenConverted(bytes, 0.5)], [1, 1], 1e-5);
});
