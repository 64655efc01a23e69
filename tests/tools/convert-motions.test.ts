import { afterAll, expect, test } from "bun:test";
import { join } from "node:path";
import { Logger, WebIO } from "@gltf-transform/core";
import { validateBytes } from "gltf-validator";
import { Window } from "happy-dom";
import { Animator, Assets, getBounds, Model, Pose, parseBvh, sampleClip } from "minamo";
import { convertModel } from "minamo/tools";
import { Vector3 } from "three";
import { ColladaLoader } from "three/addons/loaders/ColladaLoader.js";
import { writeBinary } from "../../engine/assets/gltf/write-glb.ts";
import { detailsOf } from "../../engine/tools/convert/assimp.ts";
import { collada } from "../../engine/tools/convert/formats/collada.ts";
import { fbx } from "../../engine/tools/convert/formats/fbx.ts";
import { fromDetails } from "../../engine/tools/convert/from-details.ts";
import { repair } from "../../engine/tools/convert/repair.ts";
import { corpusPath, corpusTest } from "../support/corpus.ts";
import { GltfBuilder } from "../support/gltf-builder.ts";
import { colladaMotion, fbxMotion, JOINTS } from "../support/motion-formats.ts";
import { runMinamo } from "../support/processes.ts";
import { emptyGame, expectNear, temporaryFolder } from "../support/scenes.ts";
import { poseInThree } from "../support/three-peer.ts";

const folder = temporaryFolder();
afterAll(() => folder[Symbol.dispose]());
const file = (name) => join(folder.path, name);
const run = (...args) => runMinamo(args, { cwd: folder.path });

async function loadValid({ world }, name, glb) {
  const { issues } = await validateBytes(glb, { maxIssues: 100_000 });
  expect(issues.messages.filter(({ severity }) => severity === 0).slice(0, 3)).toEqual([]);
  world.resource(Assets).provide(name, new Blob([glb]));
  return world.resource(Assets).loadModel(name);
}

function gltfMotion() {
  const builder = new GltfBuilder();
  const holder = builder.node("Armature");
  builder.node("Marker", holder);
  let above = holder;
  const [base, elbow] = JOINTS.map((name) => {
    above = builder.node(name, above).setTranslation([0, 1, 0]);
    return above;
  });
  const half = Math.SQRT1_2;
  builder.clip("bend", [
    { node: base, path: "translation", times: [0, 1], values: [0, 1, 0, 2, 1, 0] },
    { node: elbow, path: "rotation", times: [0, 1], values: [0, 0, 0, 1, 0, 0, half, half] },
  ]);
  return builder.glb();
}

test.each([
  ["glTF with no skin", "bend.glb", gltfMotion, "bend"],
  ["Collada whose animations are named after nodes", "bend.dae", colladaMotion, "bend"],
  ["FBX", "bend.fbx", () => fbxMotion("Take"), "Take"],
  ["FBX whose take is named after a node", "base.fbx", () => fbxMotion("Base"), "Base"],
])("a motion in %s lists its joints and converts to BVH", async (_, name, contents, clip) => {
  await Bun.write(file(name), await contents());
  const [inspected] = await Promise.all([
    run("inspect", name, "--json", "--time", "0.5"),
    run("convert", name, "--out", `${name}.bvh`),
  ]);
  const { joints, clips, warnings } = JSON.parse(inspected.stdout);
  expect([joints.map(({ name, parent }) => [name, parent]), clips, warnings]).toEqual([
    JOINTS.map((joint, index) => [joint, index - 1]),
    [{ name: clip, duration: 1 }],
    [],
  ]);
  const tip = [1 - Math.SQRT1_2, 2 + Math.SQRT1_2, 0];
  expectNear(joints[2].position, tip, 1e-3);

  const motion = parseBvh(await Bun.file(file(`${name}.bvh`)).bytes());
  expect(motion.skeleton.names).toEqual([...JOINTS, "Tip_End"]);
  expectNear(sampleClip(motion.clip, 0.5, new Pose(motion.skeleton)).position(2), tip, 1e-3);
});

corpusTest("the joints of a real Collada walk go where three.js puts them", async () => {
  const path = corpusPath("collada/walk.dae");
  const { DOMParser } = globalThis;
  globalThis.DOMParser = new Window().DOMParser;
  const { scene } = new ColladaLoader().parse(await Bun.file(path).text(), "");
  globalThis.DOMParser = DOMParser;
  const bones = scene.getObjectsByProperty("isBone", true);

  using game = await emptyGame();
  const model = await loadValid(game, "a.glb", (await convertModel(path)).glb);
  const { skeleton, joints } = model.armature;
  expect(joints.map((row) => skeleton.names[row])).toEqual(bones.map(({ name }) => name));
  expect(model.clips.map(({ name }) => name)).toEqual(["walk"]);
  for (const time of [0, 0.31, 0.7, 1.25]) {
    const mixer = poseInThree({ scene, animations: scene.animations }, { 0: 1 }, time);
    const pose = sampleClip(model.clips[0], time, new Pose(skeleton));
    expectNear(
      joints.flatMap((row) => pose.position(row)),
      bones.flatMap((bone) => [...bone.getWorldPosition(new Vector3())]),
      1e-4,
    );
    mixer.stopAllAction();
  }
});

corpusTest.each([
  ["collada/seymour.dae", collada],
  ["fbx/animation_with_skeleton.fbx", fbx],
])("%s is the same by assimp's dump as by its writer", async (name, format) => {
  const path = corpusPath(name);
  const { source, correction } = format.prepare({ bytes: await Bun.file(path).bytes() });
  const document = fromDetails(await detailsOf(source));
  repair(document, () => {});
  const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
  using game = await emptyGame();
  const [dumped, written] = [
    await loadValid(game, "dumped.glb", await writeBinary(document, io)),
    await loadValid(game, "written.glb", (await convertModel(path)).glb),
  ].map(({ src, nodes }) => {
    const entity = game.world.spawn(Model({ src }), Animator({ time: 0.5 }));
    const { mesh, material } = nodes.flatMap(({ parts }) => parts)[0];
    return {
      bounds: Object.values(getBounds(game.world, entity)).flat(),
      look: [mesh.triangleCount, ...mesh.uvs.subarray(0, 2), ...material.values.color],
    };
  });
  const scaled = dumped.bounds.map((value) => value * (correction?.[0] ?? 1));
  expectNear(scaled, written.bounds, 0.002);
  expectNear(dumped.look, written.look, 1e-4);
});
