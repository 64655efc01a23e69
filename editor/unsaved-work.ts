import { saveMapDraft } from "./animation/map-corrections.ts";
import { ModelSession, modelOfDraft } from "./animation/model-session.ts";
import type { Editor } from "./editor-state.ts";
import type { ListedDraft } from "./files/drafts.ts";
import type { EditedFile } from "./files/edited-file.ts";
import { Conflict, kindOf } from "./files/project.ts";
import { messageOf } from "./notices.ts";
import { openSceneFile } from "./scene/scene-session.ts";

/** One unsaved version of a file: an open `file`, or else a `draft`. */
export type Unsaved = Pick<ListedDraft, "path" | "holder"> &
  ({ file: EditedFile<unknown>; draft?: never } | { file?: never; draft: ListedDraft });

const inWords = (paths: readonly string[]): string =>
  new Intl.ListFormat("en-GB").format(new Set(paths));

/** All that is not on disk: in the open files, in others, and in other tabs. */
export class UnsavedWork {
  constructor(private readonly editor: Editor) {}

  get all(): Unsaved[] {
    const { openFiles, storage } = this.editor;
    const open = openFiles.filter(({ isDirty }) => isDirty);
    const closed = storage.drafts.list.value.filter(
      ({ key }) => !openFiles.some(({ draftKey }) => draftKey === key),
    );
    return [
      ...open.map((file): Unsaved => ({ path: file.path, holder: "this tab", file })),
      ...closed.map((draft): Unsaved => ({ path: draft.path, holder: draft.holder, draft })),
    ];
  }

  /** What a save in this tab would write. */
  get savable(): Unsaved[] {
    return this.all.filter(({ holder }) => holder !== "another tab");
  }

  /** The name of a file in a list, with a mark if there is unsaved work in it. */
  marked(path: string, name = path): string {
    const isUnsaved = this.all.some((each) => each.path === path || each.draft?.source === path);
    return isUnsaved ? `• ${name}` : name;
  }

  /** Saves every file that it can, and then throws for those that it could not. */
  async saveAll(): Promise<void> {
    const { storage, project, notices, session } = this.editor;
    await Promise.all([storage.drafts.refresh(), project.refresh()]);
    const work = this.savable;
    const scene = session?.file as EditedFile<unknown> | undefined;
    if (scene?.isNew && !work.some(({ path }) => path === scene.path)) {
      work.push({ path: scene.path, holder: "this tab", file: scene });
    }
    const [saved, faults]: string[][] = [[], []];
    for (const each of work) {
      await this.save(each).then(
        (path) => path && saved.push(path),
        (error) => faults.push(whyUnsaved(each, error)),
      );
    }
    await storage.drafts.refresh();
    const elsewhere = this.all.filter(({ holder }) => holder === "another tab");
    if (saved.length > 0) notices.tell(`Saved ${inWords(saved)}`);
    else if (faults.length === 0) notices.tell("This tab has nothing to save.");
    if (elsewhere.length > 0) {
      notices.tell(
        `Another tab has unsaved work in ${inWords(elsewhere.map(({ path }) => path))}.`,
      );
    }
    if (faults.length > 0) throw new Error(faults.join("\n"));
  }

  async open({ path, draft }: Unsaved): Promise<void> {
    const { editor } = this;
    const isScene = kindOf(path) === "scene";
    if (draft && isScene) await editor.openScene(path, draft);
    else if (draft) await editor.openModel(modelOfDraft(editor.project, draft), draft);
    editor.workspace.value = isScene ? "scene" : "animation";
  }

  /** In an open file, it can be undone. */
  async discard({ file, draft: listed }: Unsaved): Promise<void> {
    if (file) return this.editor.takeFromDisk(file);
    const { drafts } = this.editor.storage;
    const draft = await drafts.claim(listed);
    if (draft) await drafts.put(draft.key, undefined);
  }

  /** Returns the path that it wrote. Undefined if another tab has just taken the draft. */
  private async save({ path, file, draft }: Unsaved): Promise<string | undefined> {
    const { editor } = this;
    const { storage } = editor;
    if (file) return file.save().then(() => path);
    if (kindOf(path) === "map") return saveMapDraft(storage, draft);
    const saveOnce = async (closed: Pick<EditedFile<unknown>, "draftKey" | "save">) =>
      closed.draftKey ? closed.save().then(() => path) : undefined;
    if (kindOf(path) === "scene") {
      const scene = await openSceneFile(storage, path, draft);
      return saveOnce(scene).finally(() => scene.close());
    }
    const src = modelOfDraft(storage.project, draft);
    const model = await ModelSession.open(storage, src, editor.newStage(), draft);
    return saveOnce(model.file).finally(() => model.close());
  }
}

function whyUnsaved({ path, file }: Unsaved, error: unknown): string {
  if (!(error instanceof Conflict)) return `${path} was not saved. ${messageOf(error)}`;
  const advice = file ? "Choose" : "Open it from the Unsaved list, and choose";
  return `${error.message} ${advice} which version to keep.`;
}
