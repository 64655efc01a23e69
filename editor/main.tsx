import "./style/layout.css";
import "./style/controls.css";
import "./style/viewport.css";
import "./style/panels.css";
import { effect, untracked } from "@preact/signals";
import * as minamo from "minamo";
import * as audio from "minamo/audio";
import * as physics from "minamo/physics";
import { render } from "preact";
import { Editor } from "./editor-state.ts";
import { browserShelf } from "./files/browser-shelf.ts";
import { Project } from "./files/project.ts";
import { recall, remember } from "./files/web-storage.ts";
import { messageOf } from "./notices.ts";
import { Shell } from "./panels/shell.tsx";
import { listenForShortcuts } from "./shortcuts.ts";
import type { Viewpoint } from "./viewport/view-camera.ts";

const POLL_MILLISECONDS = 1000;
const CAPACITY = 2 ** 17;

/** What was open: in this tab for a reload, and in the latest for a new one. */
interface Layout {
  scene?: string;
  viewpoint?: Viewpoint;
  model?: string;
  workspace?: Editor["workspace"]["value"];
}

async function restore(editor: Editor, key: string): Promise<void> {
  const { project, notices } = editor;
  const layout: Layout = recall("sessionStorage", key) ?? recall("localStorage", key) ?? {};
  await editor.storage.drafts.resume();
  const scenes = project.pathsOf("scene");
  const hasLast =
    layout.scene &&
    (scenes.includes(layout.scene) ||
      editor.unsaved.savable.some(({ path }) => path === layout.scene));
  const first = scenes.find((path) => !path.includes("/")) ?? scenes[0] ?? "main.scene.json";
  await notices.attempt(() => editor.openScene(hasLast ? (layout.scene as string) : first));
  if (hasLast) editor.shown.value?.stage.view.set(layout.viewpoint ?? {});
  if (project.pathsOf("model", "motion").includes(layout.model ?? "")) {
    await notices.attempt(() => editor.openModel(layout.model as string));
  }
  editor.workspace.value = layout.workspace ?? "scene";
}

function rememberLayout(editor: Editor, key: string): void {
  const { session, shown, model, workspace } = editor;
  const layout: Layout = {
    scene: session?.file.path,
    viewpoint: untracked(() => shown.value?.stage.view.sight.viewpoint),
    model: model.value?.model.src,
    workspace: workspace.value,
  };
  remember("sessionStorage", key, layout);
  remember("localStorage", key, layout);
}

/** A tab may end without `beforeunload`, as when the browser puts a hidden one away. */
function guardLeaving(editor: Editor, key: string): void {
  const storeAll = (): void => {
    rememberLayout(editor, key);
    for (const file of editor.openFiles) file.storeDraft();
  };
  document.addEventListener("visibilitychange", storeAll);
  window.addEventListener("pagehide", storeAll);
  window.addEventListener("beforeunload", (event) => {
    // What is being typed becomes an edit when its field is left.
    (document.activeElement as HTMLElement | null)?.blur();
    storeAll();
    if (editor.unsaved.all.some(({ holder }) => holder === "this tab")) event.preventDefault();
  });
}

async function watchDisk(editor: Editor): Promise<void> {
  let last = "";
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    const fault = document.hidden ? last : await editor.checkDisk().then(() => "", messageOf);
    if (fault && fault !== last) editor.notices.report(fault);
    last = fault;
  }
}

/** `gameModules` define the game's own components, scripts and surfaces. */
export async function openEditor(gameModules: readonly (() => Promise<unknown>)[]): Promise<void> {
  const project = await Project.open(location.href);
  const { id, name } = project.info.value;
  const makeApp = () => minamo.createApp({ assets: project.gameAddress, capacity: CAPACITY });
  const editor = new Editor(project, await browserShelf(id), makeApp);
  // For the browser's console. It also keeps every component of the engine in the bundle.
  Object.assign(globalThis, { editor, minamo: { ...minamo, ...audio, ...physics } });
  for (const load of gameModules) await editor.notices.attempt(load);

  const key = `minamo-editor-${id}`;
  await editor.notices.attempt(() => restore(editor, key));
  render(<Shell editor={editor} />, document.body);
  listenForShortcuts(editor);
  watchDisk(editor);

  effect(() => rememberLayout(editor, key));
  effect(() => {
    const mark = editor.unsaved.savable.length > 0 ? "• " : "";
    document.title = `${mark}${editor.session?.file.path ?? ""} – ${name} – Minamo`;
  });
  guardLeaving(editor, key);
  // A file that is dropped beside a target would take the page's place.
  for (const type of ["dragover", "drop"])
    window.addEventListener(type, (event) => event.preventDefault());
}
