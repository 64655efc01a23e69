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
import { browserDrafts } from "./files/browser-drafts.ts";
import { Project } from "./files/project.ts";
import { messageOf } from "./notices.ts";
import { Shell } from "./panels/shell.tsx";
import { listenForShortcuts } from "./shortcuts.ts";
import type { Viewpoint } from "./viewport/view-camera.ts";

const POLL_MILLISECONDS = 1000;
const CAPACITY = 2 ** 17;

/** What was open, for the next visit. */
interface Layout {
  scene?: string;
  viewpoint?: Viewpoint;
  model?: string;
  workspace?: Editor["workspace"]["value"];
}

async function restore(editor: Editor, key: string): Promise<void> {
  const { project, notices } = editor;
  const layout: Layout = JSON.parse(localStorage.getItem(key) ?? "{}");
  const scenes = project.pathsOf("scene");
  const hasLast =
    layout.scene &&
    (scenes.includes(layout.scene) || (await editor.storage.drafts.get(layout.scene)));
  const first = scenes.find((path) => !path.includes("/")) ?? scenes[0] ?? "main.scene.json";
  await notices.attempt(() => editor.openScene(hasLast ? (layout.scene as string) : first));
  if (hasLast) editor.shown.value?.stage.view.set(layout.viewpoint ?? {});
  if (project.pathsOf("model", "motion").includes(layout.model ?? "")) {
    await notices.attempt(() => editor.openModel(layout.model as string));
  }
  editor.workspace.value = layout.workspace ?? "scene";
}

function remember(editor: Editor, key: string): void {
  const { session, shown, model, workspace } = editor;
  const layout: Layout = {
    scene: session?.file.path,
    viewpoint: untracked(() => shown.value?.stage.view.sight.viewpoint),
    model: model.value?.model.src,
    workspace: workspace.value,
  };
  localStorage.setItem(key, JSON.stringify(layout));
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
  const editor = new Editor(project, browserDrafts(id), makeApp);
  // For the browser's console. It also keeps every component of the engine in the bundle.
  Object.assign(globalThis, { editor, minamo: { ...minamo, ...audio, ...physics } });
  for (const load of gameModules) await editor.notices.attempt(load);

  const key = `minamo-editor-${id}`;
  await editor.notices.attempt(() => restore(editor, key));
  render(<Shell editor={editor} />, document.body);
  listenForShortcuts(editor);
  watchDisk(editor);

  effect(() => remember(editor, key));
  effect(() => {
    const file = editor.session?.file;
    document.title = `${file?.isDirty ? "• " : ""}${file?.path ?? ""} – ${name} – Minamo`;
  });
  window.addEventListener("beforeunload", () => {
    remember(editor, key);
    for (const file of editor.openFiles) file.storeDraft();
  });
  // A file that is dropped beside a target would take the page's place.
  for (const type of ["dragover", "drop"])
    window.addEventListener(type, (event) => event.preventDefault());
}
