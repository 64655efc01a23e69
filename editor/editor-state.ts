import { effect, signal, untracked } from "@preact/signals";
import type { App } from "minamo";
import { ModelSession, modelOfDraft, type Rigging } from "./animation/model-session.ts";
import { Drafts, type ListedDraft, type Shelf } from "./files/drafts.ts";
import type { EditedFile, Storage } from "./files/edited-file.ts";
import { kindOf, type Project, type ProjectInfo } from "./files/project.ts";
import { importFiles, type Upload } from "./files/transfer.ts";
import { Turns } from "./files/turns.ts";
import { messageOf, Notices } from "./notices.ts";
import type { TextureJob } from "./panels/textures.tsx";
import { Play } from "./play.ts";
import { SceneSession } from "./scene/scene-session.ts";
import { SceneStage } from "./scene/scene-stage.ts";
import { UnsavedWork } from "./unsaved-work.ts";
import type { Tool } from "./viewport/gizmo-drag.ts";
import { Stage } from "./viewport/stage.ts";
import { ViewCamera } from "./viewport/view-camera.ts";

/** Everything that is open, and the commands that cross panels. */
export class Editor {
  readonly notices = new Notices();
  readonly storage: Storage;
  readonly unsaved = new UnsavedWork(this);
  readonly play = new Play();
  readonly shown = signal<SceneStage | undefined>(undefined);
  readonly model = signal<ModelSession | undefined>(undefined);
  readonly workspace = signal<"scene" | "animation">("scene");
  readonly dock = signal("Assets");
  readonly tool = signal<Tool>("move");
  readonly isLocal = signal(false);
  readonly snaps = signal(false);
  readonly showsMarkers = signal(true);
  /** Why panels cannot be shown. */
  readonly brokenPanels = signal<readonly string[]>([]);
  /** What the texture tools are set to. */
  readonly textureJob = signal<TextureJob>({ tool: "flatten", degree: 2 });
  /** The scene that was asked for last, if it could not be read. With none open, mending it opens it. */
  readonly unopened = signal<{ path: string; message: string } | undefined>(undefined);
  private stopShowing = (): void => {};
  private seen: ProjectInfo;
  /** Opening and saving take turns, so that no draft is open twice. */
  private readonly turns = new Turns();
  /** Why the latest save failed. */
  private saveFault: string | undefined;

  /** `makeApp` gives an app that reads the project's files. */
  constructor(
    readonly project: Project,
    shelf: Shelf,
    private readonly makeApp: () => App,
  ) {
    this.storage = { project, drafts: new Drafts(shelf), report: this.notices.report };
    this.seen = project.info.value;
  }

  get session(): SceneSession | undefined {
    return this.shown.value?.session;
  }

  get openFiles(): EditedFile<unknown>[] {
    const files = [this.session?.file, this.model.value?.file];
    return files.filter((file) => file !== undefined) as EditedFile<unknown>[];
  }

  /** The one that undo and redo work on. A graph belongs to the scene. */
  get activeFile(): EditedFile<unknown> | undefined {
    const model = this.workspace.value === "animation" ? this.model.value : undefined;
    const file = model && model.mode.value !== "Graph" ? model.file : this.session?.file;
    return file as EditedFile<unknown> | undefined;
  }

  get activeStage(): Stage | undefined {
    return (this.workspace.value === "scene" ? this.shown : this.model).value?.stage;
  }

  /**
   * Goes on from `draft`, or else from any that no other tab has. Unsaved work in the scene that
   * was open becomes a draft.
   */
  openScene(path: string, draft?: ListedDraft): Promise<void> {
    return this.turns.take(async () => {
      const open = this.session?.file;
      if (open?.path === path && (!draft || draft.key === open.draftKey)) return;
      const chosen = draft ?? (await this.freeDrafts()).find((each) => each.path === path);
      const stage = this.newStage();
      const session = await SceneSession.open(this.storage, path, stage.app, chosen).catch(
        (error) => {
          stage.dispose();
          this.unopened.value = { path, message: messageOf(error) };
          throw error;
        },
      );
      this.notices.withdraw(this.unopened.value?.message);
      this.unopened.value = undefined;
      await this.session?.close();
      const shown = this.show(session, stage);
      stage.hasWorkLight.value = !shown.hasLights;
      shown.lookThrough();
      this.tellOfRecovery(chosen);
    });
  }

  /** It is unsaved work from the start, under a name that no file or draft has. */
  async newScene(name: string): Promise<void> {
    await Promise.all([this.project.refresh(), this.storage.drafts.refresh()]);
    const reserved = this.unsaved.all.map(({ path }) => path);
    await this.openScene(this.project.freePath(`${name}.scene.json`, reserved));
    this.session?.file.markUnsaved();
  }

  /** As `openScene`. The draft may also be of a bone map for the model. */
  openModel(src: string, draft?: ListedDraft): Promise<void> {
    return this.turns.take(async () => {
      const isMap = (each: ListedDraft): boolean => kindOf(each.path) === "map";
      const own = draft && !isMap(draft) ? draft : undefined;
      const open = this.model.value;
      if (open?.model.src !== src || (own && own.key !== open.file.draftKey)) {
        const isItsOwn = (each: ListedDraft): boolean =>
          !isMap(each) && modelOfDraft(this.project, each) === src;
        await this.loadModel(src, own ?? (await this.freeDrafts()).find(isItsOwn));
      }
      this.workspace.value = "animation";
      const model = this.model.value;
      if (!model || !draft || own) return;
      await model.corrections.resume(draft);
      model.mode.value = "Retarget";
    });
  }

  /** Saves all unsaved work but that of other open tabs. */
  async save(): Promise<void> {
    this.notices.withdraw(this.saveFault);
    try {
      await this.turns.take(() => this.unsaved.saveAll());
    } catch (error) {
      this.saveFault = messageOf(error);
      throw error;
    } finally {
      await this.checkDisk();
    }
  }

  async import(uploads: readonly Upload[]): Promise<string[]> {
    const paths = await importFiles(this.project, uploads, this.notices.report);
    if (paths.length > 0) this.notices.tell(`Imported ${paths.join(", ")}`);
    return paths;
  }

  /** Takes up what has changed in the project since it last looked. */
  async checkDisk(): Promise<void> {
    await Promise.all([this.project.refresh(), this.storage.drafts.refresh()]);
    const [before, now] = [this.seen, this.project.info.value].map(
      ({ files }) => new Map(files.map(({ path, stamp }) => [path, stamp])),
    );
    this.seen = this.project.info.value;
    const paths = [...new Set([...before.keys(), ...now.keys()])];
    const changed = paths.filter((path) => before.get(path) !== now.get(path));
    const unopened = this.unopened.value?.path;
    if (unopened && !this.session && changed.includes(unopened)) return this.openScene(unopened);
    for (const file of this.openFiles.filter(({ path }) => changed.includes(path))) {
      const own = file.value;
      if ((await file.readDisk()) !== "taken") continue;
      this.notices.tell(`${file.path} changed on disk, and was read again.`);
      await this.afterReading(file, own);
    }
    const shown = this.shown.value;
    const isMissed = shown && shown.reports.value.length + shown.session.mirror.problems.length > 0;
    const matters = (path: string): boolean =>
      path !== shown?.session.file.path && (before.has(path) || Boolean(isMissed));
    if (shown && changed.some(matters)) this.restage(shown);
  }

  /** Settles a conflict for the file on disk. The user's own version is one undo away. */
  async takeFromDisk(file: EditedFile<unknown>): Promise<void> {
    const own = file.value;
    await file.readDisk({ discard: true });
    await this.afterReading(file, own);
    this.notices.withdraw(this.saveFault);
  }

  /** Settles a conflict for the user's version. */
  async overwrite(file: EditedFile<unknown>): Promise<void> {
    await file.save({ overwrite: true });
    this.notices.withdraw(this.saveFault);
  }

  /** Settles a conflict by giving the user's version a file of its own. */
  async keepBoth(file: EditedFile<unknown>): Promise<void> {
    const path = await file.saveCopy();
    await this.takeFromDisk(file);
    await this.project.refresh();
    this.notices.tell(`Saved your version as ${path}`);
  }

  newStage(view = new ViewCamera()): Stage {
    return new Stage(this.makeApp(), view);
  }

  async close(): Promise<void> {
    await Promise.all([this.session?.close(), this.model.value?.close()]);
    this.stopShowing();
  }

  private async freeDrafts(): Promise<ListedDraft[]> {
    const { drafts } = this.storage;
    await drafts.refresh();
    return drafts.list.value.filter(({ holder }) => holder !== "another tab");
  }

  private tellOfRecovery(draft: ListedDraft | undefined): void {
    if (draft?.holder === "nobody") this.notices.tell(`Recovered unsaved work in ${draft.path}`);
  }

  private async loadModel(src: string, draft?: ListedDraft): Promise<void> {
    const model = await ModelSession.open(this.storage, src, this.newStage(), draft);
    await this.model.value?.close();
    this.model.value = model;
    this.tellOfRecovery(draft);
  }

  /** A model's mesh and skeleton may have changed too. `own` is what was there before. */
  private afterReading(file: EditedFile<unknown>, own: unknown): Promise<void> {
    return this.turns.take(async () => {
      const model = this.model.value;
      if (model?.file !== file || !model.hasNewSkeleton) return;
      await this.loadModel(file.path);
      this.model.value?.file.history.putBehind(own as Rigging);
    });
  }

  /** A new app reads the scene's assets afresh. */
  private restage({ session, stage: old }: SceneStage): void {
    const stage = this.newStage(old.view);
    stage.showsGrid.value = old.showsGrid.value;
    stage.hasWorkLight.value = old.hasWorkLight.value;
    session.moveTo(stage.app);
    this.show(session, stage);
  }

  private show(session: SceneSession, stage: Stage): SceneStage {
    this.stopShowing();
    const shown = new SceneStage(session, stage);
    const refresh = (): void => {
      shown.refresh();
      // Out of sight it runs no frames, and only a frame finds a bad value.
      if (this.play.isOn.value || this.workspace.value !== "scene") stage.runFrame(0);
    };
    const told = new Set<string>();
    const stops = [
      effect(() => {
        for (const { level, message } of shown.reports.value) {
          if (level === "error" && !told.has(message)) this.notices.tell(message);
          told.add(message);
        }
      }),
      effect(() => void (session.scene && this.play.forgetProblems())),
      effect(() => void (session.revision.value && untracked(refresh))),
      effect(() => {
        const selection = session.revision.value ? session.selection.value : [];
        untracked(() => shown.outline(selection));
      }),
      () => stage.dispose(),
    ];
    this.stopShowing = () => {
      for (const stop of stops) stop();
    };
    this.shown.value = shown;
    return shown;
  }
}
