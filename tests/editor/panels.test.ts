import { expect, test } from "bun:test";
import {
  bool,
  defineComponent,
  defineScript,
  entityRef,
  f32,
  MeshRenderer,
  oneOf,
  Water,
} from "minamo";
import { readImage, writeImage } from "minamo/tools";
import { h, render } from "preact";
import { act } from "preact/test-utils";
import { GraphPanel } from "../../editor/animation/graph-panel.tsx";
import { PosePanel } from "../../editor/animation/pose-panel.tsx";
import { Assets } from "../../editor/panels/assets.tsx";
import { Passes } from "../../editor/panels/insight.tsx";
import { Inspector } from "../../editor/panels/inspector.tsx";
import { Textures } from "../../editor/panels/textures.tsx";
import { Tree } from "../../editor/panels/tree.tsx";
import { problemsOf } from "../../editor/problems.ts";
import { Contained } from "../../editor/widgets/contained.tsx";
import { declaredComponents } from "../../engine/ecs/component.ts";
import { useDom } from "../support/dom.ts";
import { serveProject } from "../support/editor.ts";
import { expectNear, range } from "../support/scenes.ts";

useDom();

defineScript(
  "Sentry",
  {
    alertness: f32(0.5, { min: 0, max: 1 }),
    isAwake: bool(),
    mood: oneOf("calm", "angry"),
    post: entityRef(),
  },
  {},
);

/** Shows a panel, and gives ways to use it that wait for the editor to follow. */
function mount(Panel, editor, props = {}) {
  const root = document.body.appendChild(document.createElement("div"));
  act(() => render(h(Panel, { editor, session: editor.session, ...props }), root));
  const all = (selector) => [...root.querySelectorAll(selector)];
  const labelled = (label) => root.querySelector(`[aria-label="${label}"]:not(details)`);
  const settle = (action) =>
    act(async () => {
      action();
      await editor.session.settled;
    });
  const fire = (element, type, extra) =>
    settle(() =>
      element.dispatchEvent(Object.assign(new window.Event(type, { bubbles: true }), extra)),
    );
  return {
    root,
    all,
    labelled,
    settle,
    fire,
    async enter(label, value, type = "change") {
      labelled(label)[typeof value === "boolean" ? "checked" : "value"] = value;
      await fire(labelled(label), type);
    },
    press: (text) =>
      fire(all("button").find((button) => button.textContent === text) ?? labelled(text), "click"),
    [Symbol.dispose]: () => act(() => render(null, root)),
  };
}

const sceneOf = (entities) => ({
  "a.scene.json": JSON.stringify({ format: "minamo-scene", version: 1, entities }),
});
const named = (id, value, parent) => ({
  id,
  parent,
  components: { Name: { value }, Transform: {} },
});

test("the tree searches, selects ranges, reparents by a drop, and shows names as text", async () => {
  const MARKUP = "<img src=x onerror=alert(1)>";
  const many = range(500).map((index) => named(`n${index}`, `Stone ${index}`));
  await using project = await serveProject(
    sceneOf([named("a", MARKUP), named("b", "Bell", "a"), ...many]),
  );
  const editor = await project.openEditor("a.scene.json");
  using tree = mount(Tree, editor);
  const rows = () => tree.all("[role=treeitem]");
  expect([rows()[0].textContent, tree.all("img")]).toEqual([MARKUP, []]);
  expect(rows().length).toBeLessThan(100);

  await tree.fire(rows()[1], "click");
  await tree.fire(rows()[3], "click", { shiftKey: true });
  expect(editor.session.selection.value).toEqual(["n0", "n1", "n2"]);
  await tree.fire(rows()[0], "drop", { dataTransfer: { getData: () => "n1" } });
  expect(editor.session.scene.entities.filter(({ parent }) => parent === "a").length).toBe(4);

  await tree.enter("Search entities", "BEL", "input");
  expect(rows().map((row) => row.textContent)).toEqual([MARKUP, "Bell"]);
  await tree.fire(rows()[1], "drop", { dataTransfer: { getData: () => "a" } });
  expect(editor.notices.shown.value[0].text).toContain("cannot go under");
});

test("the engine's component and a game's of its name are edited apart", async () => {
  defineComponent("Water", { litres: f32(1), reflectance: f32() });
  // Other tests in this process mean the engine's.
  using _ = { [Symbol.dispose]: () => declaredComponents.byFullName.delete("Water") };
  const components = { MeshRenderer: {}, Water: { litres: 5 } };
  await using project = await serveProject(sceneOf([{ id: "pond", components }]));
  const editor = await project.openEditor("a.scene.json");
  editor.session.select(["pond"]);
  using panel = mount(Inspector, editor);
  await panel.press("Make this mesh water");
  await panel.enter("minamo:Water reflectance", "0.5");
  await panel.enter("Water litres", "6");
  editor.session.add({ name: "Lake", components: { Water: {} } }, [0, 0, 0]);
  const [pond, lake] = editor.session.scene.entities.map((entry) => entry.components);
  expect([pond.Water, pond["minamo:Water"]]).toEqual([{ litres: 6 }, { reflectance: 0.5 }]);
  expect(Object.keys(lake)).toContain("minamo:Water");
});

test("the inspector is made from a script's schema, checks input, and edits all that is selected", async () => {
  await using project = await serveProject();
  const editor = await project.openEditor();
  const { session } = editor;
  session.select(["ground", "moon"]);
  using panel = mount(Inspector, editor);
  const written = (name) =>
    session.scene.entities.slice(0, 2).map(({ components }) => components[name]);
  await panel.press("Add component");
  await panel.press("Sentry");
  await panel.enter("Sentry alertness", "0,75");
  await panel.enter("Sentry isAwake", true);
  await panel.enter("Sentry mood", "angry");
  await panel.enter("Sentry post", "night");
  const sentry = { alertness: 0.75, isAwake: true, mood: "angry", post: "night" };
  expect(written("Sentry")).toEqual([sentry, sentry]);

  await panel.enter("Sentry alertness", "3");
  await panel.enter("Sentry post", "nobody");
  expect(panel.all("[role=alert]").map((each) => each.textContent)).toEqual([
    "It must be at most 1.",
    'No entity has the id "nobody".',
  ]);
  expect(written("Sentry")).toEqual([sentry, sentry]);

  await panel.enter("Transform position y", "7");
  expect(written("Transform").map(({ position }) => position)).toEqual([
    [0, 7, 0],
    [2, 7, 5],
  ]);
  await panel.enter("Transform rotation y", "90");
  expectNear(written("Transform")[0].rotation, [0, Math.SQRT1_2, 0, Math.SQRT1_2], 1e-6);
  await panel.press("Remove Sentry");
  expect(written("Sentry")).toEqual([undefined, undefined]);
});

test("the inspector edits materials, a model's own through a copy, and makes a mesh water", async () => {
  await using project = await serveProject();
  const editor = await project.openEditor();
  const { session } = editor;
  const { world } = session.mirror;
  const materialOf = (path) =>
    world.get(session.mirror.entityOf(path), MeshRenderer).material.values;
  session.select(["ground"]);
  using panel = mount(Inspector, editor);
  await panel.enter("Material color", "#ff0000");
  await panel.enter("Add layer", "Wet");
  expect([materialOf("ground").color, materialOf("ground").surface[0].type.name]).toEqual([
    [1, 0, 0],
    "Wet",
  ]);
  await panel.press("Make this mesh water");
  expect(world.has(session.mirror.entityOf("ground"), Water)).toBe(true);

  await panel.settle(() => session.place("keeper.glb", [0, 0, 0]));
  const part = world
    .query(MeshRenderer)
    .map((entity) => session.mirror.pathOf(entity))
    .find((path) => path?.startsWith("keeper/"));
  const own = materialOf(part);
  await panel.settle(() => session.select([part]));
  await panel.press("Edit material");
  await panel.enter("Material roughness", "0.125");
  expect(materialOf(part).roughness).toBe(0.125);
  expectNear(materialOf(part).color, own.color, 1e-6);
  expect(own.roughness).not.toBe(0.125);
});

test("the asset list finds files and places them", async () => {
  await using project = await serveProject();
  const editor = await project.openEditor();
  using panel = mount(Assets, editor);
  await panel.enter("Search files", "KEEP", "input");
  expect(panel.all(".card span").map((each) => each.textContent)).toEqual(["keeper.glb"]);
  await panel.fire(panel.all(".card")[0], "dblclick");
  expect(editor.session.scene.entities.at(-1).components.Model).toEqual({ src: "keeper.glb" });
});

test("the render graph lists the passes, and gives what one of them wrote", async () => {
  await using project = await serveProject();
  const editor = await project.openEditor();
  const { stage } = editor.shown.value;
  await stage.still(32, 32);
  using panel = mount(Passes, editor);
  expect(panel.all("td:first-child").map((each) => each.textContent)).toContainValues([
    "g-buffer",
    "tone-map",
  ]);
  const { data } = await stage.insight.outputOf("g-buffer", "albedo", { width: 32, height: 32 });
  // The ground's #59616e, in the last row.
  expectNear(data.subarray(-4, -1), [0x59, 0x61, 0x6e], 12);
});

test("clips are split, joined and trimmed at the play head", async () => {
  await using project = await serveProject();
  const editor = await project.openEditor();
  await editor.openModel("keeper.glb");
  const session = editor.model.value;
  using panel = mount(PosePanel, editor, { session });
  const { name, duration } = session.clip;
  session.seek(duration / 4);
  await panel.press("Split");
  expectNear(
    session.clips.slice(0, 2).map((clip) => clip.duration),
    [duration / 4, duration * 0.75],
    1e-5,
  );
  await panel.enter("Join", `${name}_2`);
  expect(session.clip.duration).toBeCloseTo(duration);
  await panel.press("Trim start");
  expect(session.clip.duration).toBeCloseTo(duration * 0.75);
});

test("a graph's states and transitions are edited, and play as they are", async () => {
  await using project = await serveProject();
  const editor = await project.openEditor();
  await editor.openModel("keeper.glb");
  const session = editor.model.value;
  session.mode.value = "Graph";
  using panel = mount(GraphPanel, editor, { session, scene: editor.session });
  await panel.press("Add keeper.glb to the scene");
  await panel.press("Create a graph");
  await panel.enter("New number", "speed");
  await panel.enter("Add state", "Run");
  await panel.enter("Add transition to", "run");
  await panel.enter("Transition 1 after", "0");
  await panel.enter("Add condition", "speed");
  await panel.enter("run name", "sprint");
  const { graph } = editor.session.scene.entities.at(-1).components.GraphAnimator;
  expect(graph.transitions).toEqual([{ to: "sprint", when: { speed: { above: 0.5 } } }]);

  const activeAfterFrames = async () => {
    await panel.settle(() => range(5).map(() => session.stage.runFrame(1 / 30)));
    return panel.all(".active")[0].textContent;
  };
  expect(await activeAfterFrames()).toBe(Object.keys(graph.states)[0]);
  await panel.enter("Try speed", "1");
  expect(await activeAfterFrames()).toBe("sprint");
});

test("the texture panel shows before and after, and saves a copy", async () => {
  const data = Uint8Array.from({ length: 64 * 64 }, (_, at) => 100 + (at % 64));
  await using project = await serveProject();
  await writeImage(project.pathOf("wall.png"), { width: 64, height: 64, channels: 1, data });
  const editor = await project.openEditor();
  using panel = mount(Textures, editor);
  await panel.enter("Texture image", "wall.png");
  while (panel.all("img").length < 2) await act(() => Bun.sleep(20));
  await panel.press("Save copy");
  while (editor.notices.shown.value.length === 0) await Bun.sleep(20);
  expectNear((await readImage(project.pathOf("wall-flat.png"))).data, data.fill(131), 1);
});

test("a panel that throws is a problem, and comes back after an edit", async () => {
  await using project = await serveProject(sceneOf([named("a", "Bad")]));
  const editor = await project.openEditor("a.scene.json");
  const Fussy = () => {
    const { value } = editor.session.scene.entities[0].components.Name;
    if (value === "Bad") throw new Error("no such name.");
    return value;
  };
  using panel = mount(Contained, editor, { name: "name", children: h(Fussy) });
  const message = "The name cannot be shown: no such name.";
  expect([panel.root.textContent, problemsOf(editor)]).toEqual([message, [{ message }]]);
  await panel.settle(() => editor.session.setFields(["a"], "Name", () => ({ value: "Good" })));
  expect([panel.root.textContent, problemsOf(editor)]).toEqual(["Good", []]);
});
