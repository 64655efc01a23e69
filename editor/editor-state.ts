import { effect, signal, untracked } from "@preact/signals";
import type { App } from "minamo";
import { ModelSession } from "./animation/model-session.ts";
import type { Drafts, EditedFile, Storage } from "./files/edited-file.ts";
import type { Project, ProjectInfo } from "./files/project.ts";
import { importFiles, type Upload } from "./files/transfer.ts";
import { messageOf, Notices } from "./notices.ts";
import { Play } from "./play.ts";
import { SceneSession } from "./scene/scene-session.ts";
import { SceneStage } from "./scene/scene-stage.ts";
import type { Tool } from "./viewport/gizmo-drag.ts";
import { Stage } from "./viewport/stage.ts";
import { ViewCamera } from "./viewport/view-camera.ts";

/** Everything that is open, and the commands that cross panels. */
export class Editor {
  readonly notices = new Notices();
  readonly storage: Storage;
  readonly play = new Play();
  readonly shown = signal<SceneStage | undefined>(undefined);
  readonly model = signal<ModelSession | undefined>(undefined);
  readonly workspace = signal<"scene" | "animation">("scene");
  readonly dock = signal("Assets");
  readonly tool = signal<Tool>("move");
  readonly isLocal = signal(false);
  readonly snaps = signal(false);
  readonly showsMarkers = signal(true);
  /** What the engine has warned of. */
  readonly warnings = signal<readonly string[]>([]);
  /** The scene that was asked for last, if it could not be read. With none open, mending it opens it. */
  readonly unopened = signal<{ path: string; message: string } | undefined>(undefined);
  private stopShowing = (): void => {};
  private seen: ProjectInfo;

  /** `makeApp` gives an app that reads the project's files. */
  constructor(
    readonly project: Project,
    drafts: Drafts,
    private readonly makeApp: () => App,
  ) {
    this.storage = { project, drafts, report: this.notices.report };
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

  /** Unsaved work in the scene that was open is kept as a draft, for when it is opened again. */
  async openScene(path: string): Promise<void> {
    await this.session?.file.storeDraft();
    const stage = this.newStage(new ViewCamera());
    const session = await SceneSession.open(this.storage, path, stage.app).catch((error) => {
      stage.dispose();
      this.unopened.value = { path, message: messageOf(error) };
      throw error;
    });
    this.notices.withdraw(this.unopened.value?.message);
    this.unopened.value = undefined;
    await this.session?.close();
    const shown = this.show(session, stage);
    stage.hasWorkLight.value = !shown.hasLights;
    shown.lookThrough();
  }

  async openModel(path: string): Promise<void> {
    await this.model.value?.file.storeDraft();
    const stage = this.newStage(new ViewCamera());
    const model = await ModelSession.open(this.storage, path, stage).catch((error) => {
      stage.dispose();
      throw error;
    });
    await this.model.value?.close();
    this.model.value = model;
    this.workspace.value = "animation";
  }

  async save(): Promise<void> {
    const files = this.openFiles.filter((file) => file.isDirty || file === this.session?.file);
    for (const file of files) await file.save();
    this.notices.tell(`Saved ${files.map(({ path }) => path).join(" and ")}`);
    await this.checkDisk();
  }

  async import(uploads: readonly Upload[]): Promise<string[]> {
    const paths = await importFiles(this.project, uploads, this.notices.report);
    if (paths.length > 0) this.notices.tell(`Imported ${paths.join(", ")}`);
    return paths;
  }

  /** Takes up what has changed in the project since it last looked. */
  async checkDisk(): Promise<void> {
    await this.project.refresh();
    const [before, now] = [this.seen, this.project.info.value].map(
      ({ files }) => new Map(files.map(({ path, stamp }) => [path, stamp])),
    );
    this.seen = this.project.info.value;
    const paths = [...new Set([...before.keys(), ...now.keys()])];
    const changed = paths.filter((path) => before.get(path) !== now.get(path));
    const unopened = this.unopened.value?.path;
    if (unopened && !this.session && changed.includes(unopened)) return this.openScene(unopened);
    for (const file of this.openFiles.filter(({ path }) => changed.includes(path))) {
      if ((await file.readDisk()) !== "taken") continue;
      this.notices.tell(`${file.path} changed on disk, and was read again.`);
      await this.afterReading(file);
    }
    const shown = this.shown.value;
    const isMissed =
      this.warnings.value.length > 0 || Boolean(shown?.session.mirror.problems.length);
    const matters = (path: string): boolean =>
      path !== shown?.session.file.path && (before.has(path) || isMissed);
    if (shown && changed.some(matters)) this.restage(shown);
  }

  /** Settles a conflict for the file on disk. The user's own version is one undo away. */
  async takeFromDisk(file: EditedFile<unknown>): Promise<void> {
    await file.readDisk({ discard: true });
    await this.afterReading(file);
  }

  async close(): Promise<void> {
    await Promise.all([this.session?.close(), this.model.value?.close()]);
    this.stopShowing();
  }

  /** A model's mesh and skeleton may have changed too. */
  private async afterReading(file: EditedFile<unknown>): Promise<void> {
    const model = this.model.value;
    if (model?.file === file && model.hasNewSkeleton) await this.openModel(file.path);
  }

  /** A new app reads the scene's assets afresh. */
  private restage({ session, stage: old }: SceneStage): void {
    const stage = this.newStage(old.view);
    stage.showsGrid.value = old.showsGrid.value;
    stage.hasWorkLight.value = old.hasWorkLight.value;
    session.moveTo(stage.app);
    this.show(session, stage);
  }

  private newStage(view: ViewCamera): Stage {
    const app = this.makeApp();
    this.warnings.value = [];
    app.world.log.report = (_, message) => {
      this.warnings.value = [...this.warnings.peek(), message];
    };
    return new Stage(app, view);
  }

  private show(session: SceneSession, stage: Stage): SceneStage {
    this.stopShowing();
    const shown = new SceneStage(session, stage);
    const stops = [
      effect(() => void (session.revision.value && untracked(() => shown.refresh()))),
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
