import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { Assets, parseBoneMaps } from "minamo";
import { NEW_CLIP } from "../../editor/animation/model-session.ts";
import { serveProject } from "../support/editor.ts";
import { emptyGame } from "../support/scenes.ts";

const SCENE = "field.scene.json";
const rename = ({ session }, value) => session.setFields(["moon"], "Name", () => ({ value }));
const nameIn = ({ session }) => session.scene.entities[1].components.Name.value;
const listOf = ({ unsaved }) => unsaved.all.map(({ path, holder }) => `${path}: ${holder}`).sort();

async function edited(project, name) {
  const editor = await project.openEditor();
  rename(editor, name);
  await editor.session.file.storeDraft();
  return editor;
}

async function clipsIn(project, src) {
  using game = await emptyGame({ assets: project.pathOf("") });
  return (await game.world.resource(Assets).loadModel(src)).clips.map(({ name }) => name);
}

test("a tab that saves, discards or closes leaves another's work alone", async () => {
  await using project = await serveProject();
  const first = await edited(project, "First");
  const second = await project.openEditor();
  expect([nameIn(second), listOf(second)]).toEqual(["Moon", [`${SCENE}: another tab`]]);
  await second.save();
  await second.unsaved.discard(second.unsaved.all[0]);
  rename(second, "Second");
  await second.unsaved.discard(second.unsaved.all[0]);
  expect(await project.read(SCENE)).toContain('"Moon"');
  await project.leave(first);
  await project.leave(second);
  expect(nameIn(await project.openEditor())).toBe("First");
});

test("two versions of one file both last, and a reload gives each tab its own", async () => {
  await using project = await serveProject();
  const tabs = [await edited(project, "First"), await edited(project, "Second")];
  const [previousVisit] = [await project.leave(tabs[0]), await project.leave(tabs[1])];
  const editor = await project.newEditor({ previousVisit });
  await editor.openScene(SCENE);
  expect(nameIn(editor)).toBe("First");

  await expect(editor.save()).rejects.toThrow("Open it from the Unsaved list");
  expect(await project.read(SCENE)).toContain("First");
  await editor.unsaved.open(editor.unsaved.all[0]);
  expect([nameIn(editor), editor.session.file.hasConflict.value]).toEqual(["Second", true]);
  await editor.keepBoth(editor.session.file);
  expect([nameIn(editor), listOf(editor), project.stored.size]).toEqual(["First", [], 0]);
  expect(await project.read("field-2.scene.json")).toContain("Second");
});

test("of two tabs that recover one draft at once, one gets it", async () => {
  await using project = await serveProject();
  await project.leave(await edited(project, "Left"));
  const tabs = [await project.newEditor(), await project.newEditor()];
  await Promise.all(tabs.map((editor) => editor.openScene(SCENE)));
  expect([tabs.map(nameIn).sort(), project.stored.size]).toEqual([["Left", "Moon"], 1]);
});

test("one save writes new scenes, other scenes, models and bone maps", async () => {
  await using project = await serveProject();
  const first = await edited(project, "Luna");
  await first.newScene("level");
  await first.newScene("level");
  for (const src of ["stride.bvh", "keeper.glb"]) {
    await first.openModel(src);
    first.model.value.addClip({ ...NEW_CLIP, name: "Mine" });
  }
  await first.model.value.retargeting.load("stride.bvh");
  await first.model.value.corrections.keep({ source: {}, target: { head: "Antenna" } });
  await project.leave(first);

  const editor = await project.newEditor();
  const paths = [
    SCENE,
    "keeper.glb",
    "keeper.map.json",
    "level-2.scene.json",
    "level.scene.json",
    "stride.glb",
  ];
  expect(listOf(editor)).toEqual(paths.map((path) => `${path}: nobody`));
  await editor.unsaved.open(editor.unsaved.all.find(({ path }) => path === "keeper.map.json"));
  expect(editor.model.value.retargeting.options.value.map.target.head).toBe("Antenna");
  await editor.save();
  expect([listOf(editor), project.stored.size]).toEqual([[], 0]);
  expect(paths.filter((path) => existsSync(project.pathOf(path)))).toEqual(paths);
  expect(await project.read(SCENE)).toContain("Luna");
  expect(parseBoneMaps(await project.read("keeper.map.json")).target.head).toBe("Antenna");
  for (const src of ["stride.glb", "keeper.glb"])
    expect(await clipsIn(project, src)).toContain("Mine");
});

test("a file that cannot be saved keeps its draft, and does not hold up the others", async () => {
  await using project = await serveProject();
  const editor = await edited(project, "Mine");
  await editor.newScene("level");
  project.write(SCENE, (await project.read(SCENE)).replace("Moon", "Theirs"));
  await expect(editor.save()).rejects.toThrow(`${SCENE} has changed on disk`);
  expect(existsSync(project.pathOf("level.scene.json"))).toBe(true);
  expect(await project.read(SCENE)).toContain("Theirs");
  await editor.openScene(SCENE);
  expect(nameIn(editor)).toBe("Mine");
});

test("a model that gives way to the disk is one undo away", async () => {
  await using project = await serveProject();
  const tabs = [await project.openEditor(), await project.openEditor()];
  for (const [at, editor] of tabs.entries()) {
    await editor.openModel("keeper.glb");
    editor.model.value.addClip({ ...NEW_CLIP, name: `Tab ${at}` });
  }
  await tabs[0].save();
  await expect(tabs[1].save()).rejects.toThrow("has changed on disk");
  await tabs[1].takeFromDisk(tabs[1].model.value.file);
  const { value: model } = tabs[1].model;
  expect(model.clips.at(-1).name).toBe("Tab 0");
  model.file.history.undo();
  expect(model.clips.at(-1).name).toBe("Tab 1");
});

test("drafts that were kept under their bare paths are recovered", async () => {
  await using project = await serveProject();
  const tag = (await fetch(`${project.url}files/${SCENE}`)).headers.get("etag");
  project.stored.set(SCENE, { value: (await project.read(SCENE)).replace("Moon", "Old"), tag });
  const rigging = { clips: [{ ...NEW_CLIP, name: "Old" }], limits: {} };
  project.stored.set("stride.glb", { value: rigging, tag: undefined });
  const editor = await project.openEditor();
  expect([nameIn(editor), editor.session.file.hasConflict.value]).toEqual(["Old", false]);
  await editor.save();
  expect([await clipsIn(project, "stride.glb"), project.stored.size]).toEqual([["Old"], 0]);
});

test("when the browser's storage fails, that is said, and the work is still there to save", async () => {
  await using project = await serveProject();
  await project.leave(await edited(project, "Luna"));
  const refuse = () => Promise.reject(new Error("The disk is full."));
  const editor = await project.newEditor({ set: refuse, move: refuse });
  await editor.openScene(SCENE);
  rename(editor, `${nameIn(editor)} too`);
  await editor.newScene("level");
  expect(editor.storage.drafts.fault.value).toBe("The disk is full.");
  await editor.save();
  expect([await project.read(SCENE), listOf(editor)]).toEqual([
    expect.stringContaining("Luna too"),
    [],
  ]);
});

test("a page does not touch another project that has taken over its port", async () => {
  await using project = await serveProject();
  const editor = await project.openEditor();
  await editor.newScene("level");
  await using other = await project.handPortToAnother();
  await expect(editor.save()).rejects.toThrow("now has another project");
  await expect(editor.overwrite(editor.session.file)).rejects.toThrow("now has another project");
  expect(existsSync(other.pathOf("level.scene.json"))).toBe(false);
  expect(listOf(editor)).toEqual(["level.scene.json: this tab"]);
});
