import { expect, test } from "bun:test";
import { Animator, defineSystem, findById, getWorldPosition, loadScene } from "minamo";
import { Insight } from "minamo/editing";
import { problemsOf } from "../../editor/problems.ts";
import { serveProject } from "../support/editor.ts";
import { emptyGame } from "../support/scenes.ts";

const sceneOf = (entities, assets) => ({ format: "minamo-scene", version: 1, assets, entities });
const ASSETS = {
  box: { type: "boxMesh" },
  red: { type: "Material", color: "#000000", emissive: "#ff0000" },
};
const ROBOT = { Transform: { position: [50, 0, 0] }, Model: { src: "keeper.glb" } };
const SOUND = [
  { id: "box", components: { Transform: {}, MeshRenderer: { mesh: "box", material: "red" } } },
  { id: "hero", components: ROBOT },
];
const own = (components) => ({ components: { Transform: {}, ...components } });
const graphOf = (clip) => ({ graph: { states: { only: { clip } } } });

/** A red box fills the middle of the view. */
async function openStage(project) {
  const editor = await project.openEditor("a.scene.json");
  const { session, stage } = editor.shown.value;
  stage.view.resize(16, 16);
  stage.view.set({ target: [0, 0, 0], distance: 2 });
  const show = async (scene) => {
    session.edit(scene);
    await session.settled;
    await stage.settle();
    const { data } = await stage.still(16, 16);
    const [red, green] = data.subarray((8 * 16 + 8) * 4);
    expect(red - green).toBeGreaterThan(100);
    return problemsOf(editor);
  };
  return { editor, stage, show };
}

const FILES = {
  "a.scene.json": JSON.stringify(sceneOf(SOUND, ASSETS)),
  "junk.glb": "no model",
  "dancer.scene.json": JSON.stringify(
    sceneOf([{ id: "body", components: { ...ROBOT, Animator: { clip: "Wrong" } } }]),
  ),
};

test("a bad value names its entity for as long as it is there, and the rest is drawn", async () => {
  await using project = await serveProject(FILES);
  const { show } = await openStage(project);
  const faulty = [
    [own({ ...ROBOT, Animator: { clip: "Wrong" } }), "Wrong"],
    [own({ ...ROBOT, GraphAnimator: graphOf("Wrong") }), "Wrong"],
    [own({ ...ROBOT, MorphWeights: { weights: { Wrong: 1 } } }), "Wrong"],
    [{ parent: "hero", ...own({ Socket: { joint: "Wrong" } }) }, "Wrong"],
    [own({ TwoBoneIk: { rig: "hero", joint: "Wrong" } }), "Wrong"],
    [own({ LookAtIk: { rig: "hero", joint: "Wrong" } }), "Wrong"],
    [own({ ChainIk: { rig: "hero", joint: "Head", root: "Wrong" } }), "Wrong"],
    [own({ Model: { src: "wrong" } }), "wrong"],
    [own({ Model: { src: "./junk.glb" } }), "junk.glb"],
    [own({ Environment: { src: "wrong.hdr" } }), "wrong.hdr"],
    [own({ MeshRenderer: { mesh: "wrong" } }), "wrong"],
    [own({ Wrong: {} }), "Wrong"],
    [own({ PointLight: { wrong: 1 } }), "wrong"],
    [own({ Bloom: {} }), "needs a Camera"],
    [{ prefab: "wrong.scene.json" }, "wrong.scene.json"],
    [{ prefab: "dancer.scene.json" }, "Wrong"],
    [{ components: ROBOT, overrides: { "#Wrong": { Hidden: {} } } }, "Wrong"],
  ];
  for (const [entry, words] of faulty) {
    const entities = [...SOUND, { id: "it", ...entry }];
    const expected = [
      { path: expect.stringMatching(/^it\b/), message: expect.stringContaining(words) },
    ];
    expect(await show(sceneOf(entities, ASSETS))).toEqual(expected);
    expect(await show(sceneOf([...entities, { id: "other" }], ASSETS))).toEqual(expected);
    expect(await show(sceneOf([...SOUND, { id: "it" }], ASSETS))).toEqual([]);
  }
});

test("so does a bad asset", async () => {
  await using project = await serveProject(FILES);
  const { show } = await openStage(project);
  for (const spare of [
    { type: "Texture", src: "wrong.png" },
    { type: "Material", surface: [{ wrong: {} }] },
  ]) {
    const assets = { ...ASSETS, spare };
    const expected = [{ message: expect.stringContaining("wrong") }];
    expect(await show(sceneOf(SOUND, assets))).toEqual(expected);
    expect(await show(sceneOf([...SOUND, { id: "other" }], assets))).toEqual(expected);
    expect(await show(sceneOf(SOUND, ASSETS))).toEqual([]);
  }
});

test.each(["frame", "pose"])(
  "a system that throws in %s is a problem, and the picture is still drawn",
  async (phase) => {
    await using project = await serveProject(FILES);
    const { stage, show } = await openStage(project);
    let isBroken = true;
    const run = () => {
      if (isBroken) throw new Error("It is broken.");
    };
    stage.app.addSystem(
      defineSystem({ name: "fragile", phase, before: phase === "pose" ? ["poseRigs"] : [], run }),
    );
    expect(await show(sceneOf(SOUND, ASSETS))).toEqual([
      { message: 'System "fragile": It is broken.' },
    ]);
    isBroken = false;
    expect(await show(sceneOf(SOUND, ASSETS))).toEqual([]);
  },
);

test("what a played game logs names its entity, and stays until the next edit", async () => {
  await using project = await serveProject(FILES);
  const editor = await project.openEditor("a.scene.json");
  const { play, session, notices } = editor;
  play.start(session, notices);
  using game = await emptyGame({ assets: project.pathOf("") });
  await loadScene(game.world, "a.scene.json");
  globalThis.minamoHost.onStarted({ insight: new Insight(game.app) }, true);
  game.world.add(findById(game.world, "hero"), Animator({ clip: "Wrong" }));
  game.step(2);
  play.stop();
  expect(game.world.log.errors).toHaveLength(1);
  expect(problemsOf(editor)).toEqual([
    { path: "hero", message: expect.stringMatching(/^In play: The Animator of entity "hero"/) },
  ]);
  session.edit(sceneOf(SOUND, ASSETS));
  expect(problemsOf(editor)).toEqual([]);
});

test("cameras, agents and ragdolls stay where the scene has them, and raise no problem", async () => {
  await using project = await serveProject(FILES);
  const { stage, show } = await openStage(project);
  const actors = [
    { FollowCamera: { target: "hero" } },
    { FirstPersonCamera: { target: "hero" } },
    { NavMesh: {} },
    { NavAgent: { target: "hero" } },
    { Model: { src: "keeper.glb" }, Ragdoll: {} },
  ].map((components, index) => ({
    id: `actor-${index}`,
    components: { Transform: { position: [9, 8, 7] }, ...components },
  }));
  expect(await show(sceneOf([...SOUND, ...actors], ASSETS))).toEqual([]);
  stage.runFrame(0.1);
  for (const { id } of actors) {
    expect(getWorldPosition(stage.world, findById(stage.world, id)), id).toEqual([9, 8, 7]);
  }
});
