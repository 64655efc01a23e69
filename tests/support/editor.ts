import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { defaultPlugins } from "minamo";
import { createHeadlessApp, headlessGpuPlugin } from "minamo/headless";
import { Editor } from "../../editor/editor-state.ts";
import { Project } from "../../editor/files/project.ts";
import { startDevServer } from "../../engine/tools/dev-server/server.ts";
import { EXAMPLE_ASSETS, ROOT, temporaryFolder } from "./scenes.ts";

export const FIELD = join(ROOT, "engine/create/template/public/field.scene.json");

/** A project with the robot, a motion and `files`, behind a real dev server. */
export async function serveProject(files = {}, port = 0) {
  const folder = temporaryFolder();
  const pathOf = (path) => join(folder.path, "public", path);
  const write = (path, contents) => {
    mkdirSync(dirname(pathOf(path)), { recursive: true });
    writeFileSync(pathOf(path), contents);
  };
  write("../index.html", "<!doctype html><body>");
  for (const name of ["keeper.glb", "stride.bvh"]) cpSync(join(EXAMPLE_ASSETS, name), pathOf(name));
  cpSync(FIELD, pathOf("field.scene.json"));
  for (const [path, contents] of Object.entries(files)) write(path, contents);
  const server = await startDevServer({ folder: folder.path, port });
  const stored = new Map();
  /** The visit of each editor that is open. */
  const visits = new Map();
  const editors = [];

  return {
    url: `${server.url}editor/`,
    pathOf,
    write,
    read: (path) => Bun.file(pathOf(path)).text(),
    /** The drafts, by key. */
    stored,
    /** Each call is a new tab. `changes` replace members of its shelf. */
    async newEditor(changes = {}) {
      const shelf = {
        visit: crypto.randomUUID(),
        liveVisits: async () => [...visits.values()],
        keys: async () => [...stored.keys()],
        get: async (key) => structuredClone(stored.get(key)),
        async set(key, draft) {
          if (draft) stored.set(key, structuredClone(draft));
          else stored.delete(key);
        },
        async move(from, to) {
          const draft = stored.get(from);
          if (stored.delete(from)) stored.set(to, draft);
          return structuredClone(draft);
        },
        ...changes,
      };
      const makeApp = () =>
        createHeadlessApp({
          assets: pathOf(""),
          capacity: 4096,
          plugins: [...defaultPlugins, headlessGpuPlugin],
        });
      const editor = new Editor(await Project.open(this.url), shelf, makeApp);
      editors.push(editor);
      visits.set(editor, shelf.visit);
      await editor.storage.drafts.resume();
      return editor;
    },
    /** Closes an editor's tab, and returns its visit. */
    async leave(editor) {
      const visit = visits.get(editor);
      editors.splice(editors.indexOf(editor), 1);
      await editor.close();
      visits.delete(editor);
      return visit;
    },
    /** Stops serving this project, and serves a new one at the same address. */
    async handPortToAnother() {
      await server.stop();
      return serveProject({}, Number(new URL(server.url).port));
    },
    async openEditor(scene = "field.scene.json") {
      const editor = await this.newEditor();
      await editor.openScene(scene);
      return editor;
    },
    async [Symbol.asyncDispose]() {
      for (const editor of editors) await editor.close();
      await server.stop();
      folder[Symbol.dispose]();
    },
  };
}
