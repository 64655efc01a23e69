import type { Editor } from "./editor-state.ts";
import { indexOf } from "./scene/document.ts";

type Command = (editor: Editor) => unknown;

export function togglePlay({ play, session, notices, workspace, unsaved }: Editor): void {
  workspace.value = "scene";
  if (play.isOn.value) play.stop();
  else if (session) {
    play.start(session, notices);
    const others = unsaved.savable.filter(({ path }) => path !== session.file.path);
    const paths = others.map(({ path }) => path).join(", ");
    if (paths) notices.tell(`The game does not see the unsaved work in ${paths}.`);
  }
}

const focus = (selector: string) => () =>
  document.querySelector<HTMLInputElement>(selector)?.select();
const standAt =
  (yaw: number, pitch: number): Command =>
  (editor) =>
    editor.activeStage?.view.set({ yaw, pitch });

/** These work while typing in a field too. */
const ALWAYS: Record<string, Command> = {
  "Ctrl+S"(editor) {
    (document.activeElement as HTMLElement | null)?.blur();
    return editor.save();
  },
  "Ctrl+P": togglePlay,
};

const ANYWHERE: Record<string, Command> = {
  "Ctrl+Z": (editor) => editor.activeFile?.history.undo(),
  "Ctrl+Shift+Z": (editor) => editor.activeFile?.history.redo(),
  "Ctrl+Y": (editor) => editor.activeFile?.history.redo(),
  W: (editor) => (editor.tool.value = "move"),
  E: (editor) => (editor.tool.value = "rotate"),
  R: (editor) => (editor.tool.value = "scale"),
  X: (editor) => (editor.isLocal.value = !editor.isLocal.value),
  1: standAt(0, 0),
  3: standAt(Math.PI / 2, 0),
  7: standAt(0, 1.57),
};

const IN_WORKSPACE: Record<string, Record<string, Command>> = {
  scene: {
    "Ctrl+D": ({ session }) => session?.duplicate(),
    "Ctrl+A": ({ session }) => session?.select([...indexOf(session.scene).byId.keys()]),
    "Ctrl+F": focus("[aria-label='Search entities']"),
    F2: focus("[aria-label='Name']"),
    Delete: ({ session }) => session?.deleteSelection(),
    Backspace: ({ session }) => session?.deleteSelection(),
    Escape: ({ session }) => session?.select([]),
    F: ({ shown, session }) => shown.value?.focus(session?.selection.value ?? []),
    0: ({ shown }) => shown.value?.lookThrough(),
  },
  animation: {
    " ": ({ model }) => model.value?.togglePlaying(),
    K: ({ model }) => model.value?.addKey(),
    Delete: ({ model }) => model.value?.removeKeys(),
    F: ({ model }) => model.value?.focus(),
    ArrowLeft: ({ model }) => model.value?.stepFrames(-1),
    ArrowRight: ({ model }) => model.value?.stepFrames(1),
  },
};

function isTyping({ target }: Event): boolean {
  return (
    target instanceof HTMLElement &&
    target.matches("textarea, select, input:not([type=checkbox], [type=color], [type=range])")
  );
}

/** The game gets every key but the one that stops it. */
export function handKeysTo(frame: HTMLIFrameElement, editor: Editor): void {
  frame.focus();
  frame.contentWindow?.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key.toUpperCase() !== "P") return;
    event.preventDefault();
    window.focus();
    togglePlay(editor);
  });
}

export function listenForShortcuts(editor: Editor): void {
  const { notices } = editor;
  window.addEventListener("keydown", (event) => {
    const { key = "", ctrlKey, metaKey, shiftKey, altKey } = event;
    const held = `${ctrlKey || metaKey ? "Ctrl+" : ""}${altKey ? "Alt+" : ""}${shiftKey ? "Shift+" : ""}`;
    const name = held + (key.length === 1 ? key.toUpperCase() : key);
    const other = isTyping(event)
      ? undefined
      : (ANYWHERE[name] ?? IN_WORKSPACE[editor.workspace.value][name]);
    const command = ALWAYS[name] ?? other;
    if (!command || event.defaultPrevented) return;
    event.preventDefault();
    notices.attempt(() => command(editor));
  });

  const onClipboard = (event: ClipboardEvent): void => {
    const { session } = editor;
    const isForText =
      isTyping(event) || (event.type !== "paste" && Boolean(String(getSelection())));
    if (!session || isForText || editor.workspace.value !== "scene") return;
    event.preventDefault();
    if (event.type === "paste") {
      const pasted = event.clipboardData?.getData("text/plain") ?? "";
      notices.attempt(() => session.paste(pasted));
      return;
    }
    const text = session.copy();
    if (text) event.clipboardData?.setData("text/plain", text);
    if (text && event.type === "cut") session.deleteSelection();
  };
  for (const type of ["copy", "cut", "paste"] as const)
    document.addEventListener(type, onClipboard);
}
