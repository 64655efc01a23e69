import { expect, test } from "bun:test";
import { existsSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { problemsOf } from "../../editor/problems.ts";
import { UPLOAD_LIMIT } from "../../engine/tools/dev-server/project-files.ts";
import { serveProject } from "../support/editor.ts";
import { temporaryFolder } from "../support/scenes.ts";

const SCENE = "field.scene.json";
const rename = ({ session }, value) => session.setFields(["moon"], "Name", () => ({ value }));
const nameIn = ({ session }) => session.scene.entities[1].components.Name.value;

test("unsaved work is there on the next visit, and the file is untouched", async () => {
  await using project = await serveProject();
  const original = await project.read(SCENE);
  const first = await project.openEditor();
  rename(first, "Luna");
  await project.leave(first);
  const second = await project.openEditor();
  expect([nameIn(second), second.session.file.isDirty]).toEqual(["Luna", true]);
  expect(await project.read(SCENE)).toBe(original);
  await second.save();
  expect(await project.read(SCENE)).toBe(original.replace('"Moon"', '"Luna"'));
  expect((await project.openEditor()).session.file.isDirty).toBe(false);
});

test("a change on disk is taken up, unless there is unsaved work: then neither is lost", async () => {
  await using project = await serveProject();
  const original = await project.read(SCENE);
  const editor = await project.openEditor();
  const { file } = editor.session;
  project.write(SCENE, original.replace("Moon", "Theirs"));
  await editor.checkDisk();
  expect([nameIn(editor), file.isDirty]).toEqual(["Theirs", false]);

  rename(editor, "Mine");
  project.write(SCENE, original.replace("Moon", "Theirs again"));
  await expect(editor.save()).rejects.toThrow("has changed on disk");
  expect(file.hasConflict.value).toBe(true);
  expect(await project.read(SCENE)).toContain("Theirs again");
  await editor.takeFromDisk(file);
  expect(nameIn(editor)).toBe("Theirs again");
  file.history.undo();
  await editor.save();
  expect(await project.read(SCENE)).toContain("Mine");

  rmSync(project.pathOf(SCENE));
  await editor.checkDisk();
  expect([file.hasConflict.value, nameIn(editor)]).toEqual([true, "Mine"]);
  await file.save({ overwrite: true });
  expect(await project.read(SCENE)).toContain("Mine");
});

test("a file with comments, in UTF-16, is its own bytes again once edits are undone", async () => {
  await using project = await serveProject();
  const bytes = Buffer.from(`\uFEFF// by hand\r\n${await project.read(SCENE)}`, "utf16le");
  project.write(SCENE, bytes);
  const editor = await project.openEditor();
  rename(editor, "Luna");
  await editor.save();
  editor.session.file.history.undo();
  await editor.save();
  expect(await Bun.file(project.pathOf(SCENE)).bytes()).toEqual(new Uint8Array(bytes));
});

test("an import replaces nothing, and keeps files that belong together side by side", async () => {
  await using project = await serveProject({ "a.gltf": "old", "a.bin": "same" });
  const editor = await project.openEditor();
  const add = (files) =>
    editor.import(Object.entries(files).map(([path, text]) => ({ path, file: new Blob([text]) })));
  expect(await add({ "a.bin": "same" })).toEqual(["a.bin"]);
  expect(await add({ "a.gltf": "new" })).toEqual(["a-2.gltf"]);
  expect(await add({ "a.gltf": "newer", "a.bin": "same" })).toEqual([
    "import-1/a.gltf",
    "import-1/a.bin",
  ]);
  expect(await add({ "run.js": "1" })).toEqual([]);
  expect(editor.notices.shown.value.at(-1).text).toContain("run.js is no scene, model");
  expect(await project.read("a.gltf")).toBe("old");
});

test("the server refuses other origins and hosts, and all that leaves the public folder", async () => {
  using outside = temporaryFolder();
  await Bun.write(join(outside.path, "secret.json"), "secret");
  await using project = await serveProject({ "../package.json": "{}", "notes.txt": "notes" });
  symlinkSync(outside.path, project.pathOf("away"), "junction");
  symlinkSync(join(outside.path, "secret.json"), project.pathOf("link.json"));
  symlinkSync(join(outside.path, "missing.json"), project.pathOf("broken.json"));
  symlinkSync(project.pathOf("../package.json"), project.pathOf("up.json"));
  symlinkSync(project.pathOf("notes.txt"), project.pathOf("notes.json"));
  const status = async (path, options) =>
    (await fetch(`${project.url}files/${path}`, options)).status;
  const put = (path, headers) => status(path, { method: "PUT", body: "x", headers });

  const escapes = [
    "..%2Fpackage.json",
    "..%5Cpackage.json",
    "a%2F..%2F..%2Fb.json",
    "%2Ftmp%2Fa.json",
    "C%3A%2Fa.json",
  ];
  const links = [
    "away/secret.json",
    "away/new/a.json",
    "link.json",
    "broken.json",
    "up.json",
    "notes.json",
  ];
  for (const path of [...escapes, ...links, "notes.txt", "page.html", ".hidden.json", "nul.json"]) {
    expect([path, await status(path), await put(path)]).toEqual([path, 403, 403]);
  }
  for (const path of ["link.json", "away/secret.json"])
    expect((await fetch(new URL(`/${path}`, project.url))).status).toBe(403);
  const strangers = [
    { origin: "http://elsewhere.invalid" },
    { origin: "null" },
    { host: "elsewhere.invalid" },
    { "sec-fetch-site": "cross-site" },
  ];
  for (const headers of strangers) {
    expect([await status(SCENE, { headers }), await put("new.json", headers)]).toEqual([403, 403]);
  }
  const { files } = await (await fetch(`${project.url}project`)).json();
  expect(files.map(({ path }) => path)).not.toContainAnyValues([
    "away/secret.json",
    "link.json",
    "up.json",
  ]);
  expect(readdirSync(outside.path)).toEqual(["secret.json"]);
  expect(await project.read("../package.json")).toBe("{}");

  expect(await status("big.glb", { method: "PUT", body: new Uint8Array(UPLOAD_LIMIT + 1) })).toBe(
    413,
  );
  expect(existsSync(project.pathOf("big.glb"))).toBe(false);
  expect((await Promise.all([put("new.json"), put("new.json")])).sort()).toEqual([204, 412]);
});

test("a scene that cannot be read is a problem until it is mended, and then opens", async () => {
  await using project = await serveProject();
  const original = await project.read(SCENE);
  project.write(SCENE, original.replace('"Transform": {},', '"Transform": {}'));
  const editor = await project.newEditor();
  await editor.notices.attempt(() => editor.openScene(SCENE));
  expect(problemsOf(editor)).toEqual([{ message: expect.stringContaining("comma expected") }]);
  project.write(SCENE, original);
  await editor.checkDisk();
  expect([nameIn(editor), problemsOf(editor), editor.notices.shown.value]).toEqual([
    "Moon",
    [],
    [],
  ]);
});

test("a model that is missing is listed among the problems", async () => {
  await using project = await serveProject();
  const editor = await project.openEditor();
  editor.session.place("keepr.glb", [0, 0, 0]);
  while (editor.notices.shown.value.length === 0) await Bun.sleep(10);
  expect(problemsOf(editor)).toEqual([
    { path: "keepr", message: expect.stringContaining("keepr.glb") },
  ]);
});
