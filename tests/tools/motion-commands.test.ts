import { expect, test } from "bun:test";
import { join } from "node:path";
import { validateBytes } from "gltf-validator";
import { Pose, parseBvh, sampleClip, writeBvh } from "minamo";
import { Vector3 } from "three";
import { corpusPath, corpusTest } from "../support/corpus.ts";
import { humanoid, march } from "../support/humanoids.ts";
import { runMinamo } from "../support/processes.ts";
import { expectNear, ROOT, temporaryFolder } from "../support/scenes.ts";
import { loadInThree, poseInThree } from "../support/three-peer.ts";

const KEEPER = join(ROOT, "examples/public/keeper.glb");
const body = humanoid({ naming: "unreal", unit: 100 });
const motion = { ...body, clip: march(body) };
const handAt = ({ skeleton, clip }, time) =>
  sampleClip(clip, time, new Pose(skeleton)).position(skeleton.names.indexOf("hand_l"));

async function folderWithMarch() {
  const folder = temporaryFolder();
  const file = (name) => Bun.file(join(folder.path, name));
  await file("march.bvh").write(writeBvh(motion));
  return { ...folder, file, run: (...args) => runMinamo(args, { cwd: folder.path }) };
}

async function openValid(file) {
  const bytes = await file.bytes();
  const { issues } = await validateBytes(bytes);
  expect(issues.messages.filter(({ severity }) => severity === 0)).toEqual([]);
  return loadInThree(bytes);
}

test("convert goes to a valid GLB that three.js plays, and back", async () => {
  using folder = await folderWithMarch();
  expect(await folder.run("convert", "march.bvh", "--out", "march.glb")).toMatchObject({
    code: 0,
    stderr: "",
  });
  const gltf = await openValid(folder.file("march.glb"));
  poseInThree(gltf, { 0: 1 }, 0.5);
  expectNear(
    [...gltf.scene.getObjectByName("hand_l").getWorldPosition(new Vector3())],
    handAt(motion, 0.5),
    0.01,
  );
  await folder.run("convert", "march.glb", "--out", "back.bvh");
  expectNear(
    handAt(parseBvh(await folder.file("back.bvh").bytes()), 0.5),
    handAt(motion, 0.5),
    0.01,
  );
  expect((await folder.run("convert", "march.glb", "--out", "./march.glb")).stderr).toContain(
    "would replace",
  );
});

test("retarget keeps the target whole, adds a last clip, and takes its own map back", async () => {
  using folder = await folderWithMarch();
  const first = await folder.run(
    "retarget",
    "march.bvh",
    KEEPER,
    "--out",
    "a.glb",
    "--save-map",
    "map.json",
  );
  expect(first.stdout).toContain("Frames: 61");
  await folder.run("retarget", "march.bvh", "a.glb", "--out", "b.glb", "--map", "map.json");
  const gltf = await openValid(folder.file("b.glb"));
  expect(gltf.animations.map(({ name }) => name)).toEqual([
    "Idle",
    "Walk",
    "Run",
    "Wave",
    "march",
    "march_2",
  ]);
  poseInThree(gltf, { 5: 1 }, 0.5);
  const [hip, knee] = ["LeftUpLeg", "LeftLeg"].map((name) =>
    gltf.scene.getObjectByName(name).getWorldPosition(new Vector3()),
  );
  expect(knee.sub(hip).angleTo(new Vector3(0, -Math.cos(1), Math.sin(1)))).toBeLessThan(0.08);

  await folder.file("map.json").write('{"leftHand": "Paw"}');
  const failed = await folder.run(
    "retarget",
    "march.bvh",
    KEEPER,
    "--out",
    "c.glb",
    "--map",
    "map.json",
  );
  expect([
    failed.code,
    failed.stderr.includes('"Paw"'),
    await folder.file("c.glb").exists(),
  ]).toEqual([1, true, false]);
});

corpusTest("real capture on a real model makes a valid GLB", async () => {
  using folder = await folderWithMarch();
  await folder.run(
    "retarget",
    corpusPath("bvh/01_01.bvh"),
    corpusPath("gltf/cesium_man.gltf"),
    "--out",
    "a.glb",
  );
  expect((await openValid(folder.file("a.glb"))).animations.at(-1).duration).toBeCloseTo(22.92, 1);
});
