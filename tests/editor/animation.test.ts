import { expect, test } from "bun:test";
import { validateBytes } from "gltf-validator";
import { Assets, eulerFromQuat, Pose, quat, sampleClip, vec3 } from "minamo";
import { exportModel } from "minamo/editing";
import { boneLines, holdsBody } from "../../editor/animation/body-rows.ts";
import { keyTimes, moveKeys } from "../../editor/animation/keys.ts";
import { NEW_CLIP } from "../../editor/animation/model-session.ts";
import { corpusPath, corpusTest } from "../support/corpus.ts";
import { serveProject } from "../support/editor.ts";
import { GltfBuilder } from "../support/gltf-builder.ts";
import { emptyGame, expectNear } from "../support/scenes.ts";

async function openRobot(project) {
  const editor = await project.openEditor();
  await editor.openModel("keeper.glb");
  const session = editor.model.value;
  const rowOf = (pattern) => session.model.skeleton.names.findIndex((name) => pattern.test(name));
  session.addClip(NEW_CLIP);
  return { editor, session, hand: rowOf(/left.?hand|hand.?l/i) };
}

test("an IK handle keys the chain within its limits, and the saved file has both", async () => {
  await using project = await serveProject();
  const { editor, session, hand } = await openRobot(project);
  const { names, parents } = session.model.skeleton;
  session.joint.value = hand;
  session.addKey();
  session.seek(1);
  const translation = [-0.05, 0.15, 0.15];
  const goal = vec3.add(session.pose.value.position(hand), translation);
  session.grab()({ translation });
  expectNear(session.pose.value.position(hand), goal, 0.005);
  expect(keyTimes(session.clip)).toEqual([0, 1]);

  session.file.history.undo();
  const elbow = parents[hand];
  const limits = { min: [-0.1, -0.1, -0.1], max: [0.1, 0.1, 0.1] };
  session.setLimits(names[elbow], limits);
  session.grab()({ translation });
  const rest = new Pose(session.model.skeleton).localRotation(elbow);
  const bend = quat.multiply(quat.inverse(rest), session.pose.value.localRotation(elbow));
  expectNear(eulerFromQuat(bend, "xyz"), [0, 0, 0], 0.1001);

  await editor.save();
  const { issues } = await validateBytes(await Bun.file(project.pathOf("keeper.glb")).bytes());
  expect(issues.numErrors).toBe(0);
  using game = await emptyGame({ assets: project.pathOf("") });
  const { clips, skeleton } = await game.world.resource(Assets).loadModel("keeper.glb");
  expect(clips.map(({ name, duration }) => [name, duration])).toEqual(
    session.clips.map(({ name, duration }) => [name, duration]),
  );
  expect(skeleton.limits).toEqual({ [names[elbow]]: limits });
  expectNear(
    sampleClip(clips.at(-1), 1, new Pose(skeleton)).position(hand),
    session.pose.value.position(hand),
    1e-5,
  );
});

test("the figure is drawn in the pose that is being edited", async () => {
  await using project = await serveProject();
  const { session, hand } = await openRobot(project);
  session.stage.view.resize(96, 96);
  const before = await session.stage.still(96, 96);
  session.joint.value = session.model.skeleton.parents[session.model.skeleton.parents[hand]];
  session.grab()({ rotation: [...quat.fromAxisAngle([0, 0, 1], 1.5)] });
  const after = await session.stage.still(96, 96);
  expect(
    after.data.filter((level, at) => Math.abs(level - before.data[at]) > 20).length,
  ).toBeGreaterThan(100);
});

test("keys move and go, for one joint or for all", () => {
  const track = (target) => ({
    target,
    property: "position",
    interpolation: "linear",
    times: Float32Array.of(0, 1),
    values: Float32Array.of(0, 0, 0, 1, 2, 3),
  });
  const clip = { name: "a", duration: 1, tracks: [track(0), track(1)] };
  const moved = moveKeys(clip, 1, 0, 1.5);
  expect([keyTimes(moved, 0), keyTimes(moved, 1), moved.duration]).toEqual([[0, 1], [1, 1.5], 1.5]);
  expect([...moved.tracks[1].values]).toEqual([1, 2, 3, 0, 0, 0]);
  expect(keyTimes(moveKeys(clip, undefined, 1))).toEqual([0]);
});

test("a retargeting's scale changes how far the figure travels", async () => {
  await using project = await serveProject();
  const { session, hand } = await openRobot(project);
  await session.retargeting.load("stride.bvh");
  const height = () => {
    const { clip } = session.retargeting.result.value;
    return sampleClip(clip, 0, new Pose(session.model.skeleton)).position(hand)[1];
  };
  session.retargeting.set({ keepContacts: false });
  const [usual, { scale }] = [height(), session.retargeting.result.value.report];
  session.retargeting.set({ scale: scale * 2 });
  expect(height()).toBeGreaterThan(usual + 0.2);
});

corpusTest("saving a model's clips keeps its morph tracks", async () => {
  using game = await emptyGame({ assets: corpusPath("gltf/morph-cube") });
  const assets = game.world.resource(Assets);
  const model = await assets.loadModel("AnimatedMorphCube.gltf");
  assets.provide("again.glb", new Blob([await exportModel(game.world, model, model.clips)]));
  expect((await assets.loadModel("again.glb")).clips).toEqual(model.clips);
});

test("an IK handle that is pushed along a straight limb bends it", async () => {
  await using project = await serveProject();
  const { session } = await openRobot(project);
  const { names, parents } = session.model.skeleton;
  const ends = [...names.keys()].filter((row) => /hand|foot/i.test(names[row]));
  expect(ends).toHaveLength(4);
  for (const end of ends) {
    const place = (row) => [...session.pose.value.position(row)];
    const [root, middle, start] = [parents[parents[end]], parents[end], end].map(place);
    const translation = [...vec3.scale(vec3.subtract(root, start), 0.25)];
    session.joint.value = end;
    session.grab()({ translation });
    expectNear(place(end), vec3.add(start, translation), 0.001);
    const forwards = /foot/i.test(names[end]) ? 1 : -1;
    expect((place(parents[end])[2] - middle[2]) * forwards).toBeGreaterThan(0.1);
  }
});

test("a motion's far camera is neither framed nor drawn as a bone", async () => {
  const builder = new GltfBuilder();
  const holder = builder.node("Holder").setTranslation([0, 0, 1]);
  const hips = builder.node("Hips", holder).setTranslation([0, 1, 0]);
  builder.node("Head", hips).setTranslation([0, 0.6, 0]);
  const camera = builder.node("Camera", holder).setCamera(builder.document.createCamera());
  const stay = (node, at) => ({ node, path: "translation", times: [0, 1], values: [...at, ...at] });
  builder.clip("Stand", [stay(hips, [0, 1, 0]), stay(camera, [0, 50, 90])]);
  await using project = await serveProject({ "stand.glb": await builder.glb() });
  const editor = await project.newEditor();
  await editor.openModel("stand.glb");
  const { model, stage } = editor.model.value;
  const { names } = model.skeleton;
  expectNear(stage.view.sight.viewpoint.target, [0, 1.3, 1], 0.01);
  const points = names.map((_, row) => [row, 1, 0]);
  const bones = boneLines(points, model).map((line) => line.map(([row]) => names[row]));
  expect(bones).toEqual([["Hips", "Head"]]);
  expect(names.filter((name) => !holdsBody(model, name))).toEqual(["Camera"]);
});
