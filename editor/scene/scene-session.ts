import { batch, computed, effect, signal } from "@preact/signals";
import type { App, Vec3 } from "minamo";
import {
  builtInName,
  fileValue,
  formatScene,
  listComponents,
  parseScene,
  SceneMirror,
} from "minamo/editing";
import type { ListedDraft } from "../files/drafts.ts";
import { type Codec, EditedFile, type Storage } from "../files/edited-file.ts";
import { kindOf, stemOf } from "../files/project.ts";
import type { Recipe } from "./catalog.ts";
import {
  ancestorsOf,
  type Components,
  EMPTY_SCENE,
  type Entry,
  type Fields,
  idOf,
  indexOf,
  inventId,
  jsonOf,
  partOf,
  type Scene,
  topmost,
} from "./document.ts";
import {
  addAsset,
  addEntries,
  changeComponents,
  defined,
  deleteEntities,
  setParents,
} from "./edits.ts";
import { excerptOf, extractPrefab, insertExcerpt } from "./excerpts.ts";
import { keptUnder, placementOf, rounded } from "./placement.ts";

export function openSceneFile(
  storage: Storage,
  path: string,
  draft?: ListedDraft,
): Promise<EditedFile<Scene>> {
  const codec: Codec<Scene> = {
    decode: async (bytes) => (bytes ? parseScene(bytes, path) : EMPTY_SCENE),
    encode: async (scene) => formatScene(scene),
    toJson: jsonOf,
  };
  return EditedFile.open(storage, path, codec, draft);
}

/** An open scene: its file, the world that shows it, the selection, and what can be done to them. */
export class SceneSession {
  /** Counts the times that the world has caught up with the document. */
  readonly revision = signal(0);
  readonly expanded = signal<ReadonlySet<string>>(new Set());
  private readonly chosen = signal<readonly string[]>([]);
  /** Paths, the one chosen last at the end. */
  readonly selection = computed(() => {
    const { byId } = indexOf(this.scene);
    return this.chosen.value.filter((path) => byId.has(idOf(path)));
  });
  mirror: SceneMirror;
  /** Resolves when the world has caught up. */
  settled: Promise<void> = Promise.resolve();
  private readonly stopSyncing: () => void;

  private constructor(
    readonly storage: Storage,
    readonly file: EditedFile<Scene>,
    app: App,
  ) {
    this.mirror = new SceneMirror(app, file.path);
    this.mirror.watchLog();
    this.stopSyncing = effect(() => this.sync(this.scene));
  }

  static async open(
    storage: Storage,
    path: string,
    app: App,
    draft?: ListedDraft,
  ): Promise<SceneSession> {
    const file = await openSceneFile(storage, path, draft);
    const session = new SceneSession(storage, file, app);
    await session.settled;
    return session;
  }

  get scene(): Scene {
    return this.file.value;
  }

  /** Selected entities that are neither parts nor under other selected ones. */
  get selectedRoots(): string[] {
    return topmost(this.scene, this.selection.value).filter((path) => !partOf(path));
  }

  /** Shows the scene in a new app, as after its assets have changed on disk. */
  moveTo(app: App): void {
    this.mirror = new SceneMirror(app, this.file.path);
    this.mirror.watchLog();
    this.sync(this.scene);
  }

  close(): Promise<void> {
    this.stopSyncing();
    return this.file.close();
  }

  edit(scene: Scene, gesture?: unknown): void {
    this.file.history.push(scene, gesture);
  }

  select(paths: readonly string[]): void {
    const last = paths.at(-1);
    const hidden = last
      ? ancestorsOf(this.scene, last).filter((id) => !this.expanded.value.has(id))
      : [];
    batch(() => {
      if (hidden.length > 0) this.expanded.value = new Set([...this.expanded.value, ...hidden]);
      this.chosen.value = paths;
    });
  }

  toggle(path: string): void {
    const others = this.selection.value.filter((each) => each !== path);
    this.select(others.length < this.selection.value.length ? others : [...others, path]);
  }

  /** Sets fields of a component, which is added if need be. A default is left out of the file. */
  setFields(
    paths: readonly string[],
    component: string,
    fieldsOf: (path: string) => Fields,
    { scene = this.scene, gesture }: { scene?: Scene; gesture?: unknown } = {},
  ): void {
    const schema = listComponents().get(component)?.schema ?? {};
    const change = (components: Components, path: string): Components => {
      const fields: Fields = { ...components[component] };
      const isOwn = !this.mirror.inherits(path, component);
      for (const [name, value] of Object.entries(defined(fieldsOf(path)))) {
        const field = schema[name];
        const usual = field && isOwn ? JSON.stringify(fileValue(field, field.default)) : undefined;
        fields[name] = JSON.stringify(value) === usual ? undefined : value;
      }
      return { [component]: defined(fields) };
    };
    this.edit(changeComponents(scene, paths, change), gesture);
  }

  removeComponent(paths: readonly string[], component: string): void {
    const change = (_: Components, path: string): Partial<Components> => ({
      [component]: this.mirror.inherits(path, component) ? null : undefined,
    });
    this.edit(changeComponents(this.scene, paths, change));
  }

  add({ name, components, mesh, lift = 0 }: Recipe, [x, y, z]: Vec3, prefab?: string): void {
    let { scene } = this;
    const position = rounded([x, y + lift, z]);
    const Transform = { ...(position.some(Boolean) && { position }), ...components?.Transform };
    const engines = Object.entries({ Name: { value: name }, ...components, Transform });
    const own: Components = Object.fromEntries(
      engines.map(([key, fields]) => [builtInName(key), fields]),
    );
    if (mesh) {
      const [withMesh, meshId] = addAsset(scene, name, mesh);
      const [withBoth, material] = addAsset(withMesh, `${name} material`, {
        type: "Material",
        color: "#b8bcc4",
      });
      scene = withBoth;
      own[builtInName("MeshRenderer")] = { mesh: meshId, material };
    }
    const entry: Entry = {
      id: inventId(name, new Set(indexOf(scene).byId.keys())),
      prefab,
      components: own,
    };
    this.commit(addEntries(scene, [entry]), [entry.id]);
  }

  /** Adds an entity for one of the project's files. */
  place(src: string, position: Vec3): void {
    const kind = kindOf(src);
    if (src === this.file.path) throw new Error("A scene cannot contain itself.");
    const byKind: Record<string, Components> = {
      scene: {},
      model: { Model: { src } },
      sky: { Environment: { src } },
      sound: { AudioSource: { src } },
    };
    const components = byKind[kind ?? ""];
    if (!components)
      throw new Error(`${src} is no model, prefab, sky or sound, so it cannot be placed.`);
    this.add({ name: stemOf(src), components }, position, kind === "scene" ? src : undefined);
  }

  deleteSelection(): void {
    if (this.selection.value.length === 0) return;
    this.commit(deleteEntities(this.scene, this.selection.value), []);
  }

  duplicate(): void {
    this.insert(excerptOf(this.scene, this.selectedRoots));
  }

  /** The selection as the text of a scene. */
  copy(): string | undefined {
    const roots = this.selectedRoots;
    return roots.length > 0 ? formatScene(excerptOf(this.scene, roots)) : undefined;
  }

  async paste(text: string): Promise<void> {
    this.insert(await parseScene(text, "The clipboard"));
  }

  /** They stay where they are in the world. */
  reparent(paths: readonly string[], parent: string | undefined): void {
    const { mirror } = this;
    const ids = topmost(this.scene, paths).filter((path) => !partOf(path));
    const scene = setParents(this.scene, ids, parent);
    if (scene === this.scene) return;
    const above = parent ? placementOf(mirror, parent) : undefined;
    const poseOf = (id: string): Fields => {
      const placement = placementOf(mirror, id);
      return { ...(placement && keptUnder(placement, above)) };
    };
    this.setFields(ids, builtInName("Transform"), poseOf, { scene });
    this.select(ids);
  }

  /** Writes the entity and what is under it to a new file, and leaves an instance in its place. */
  async makePrefab(id: string, name: string): Promise<string> {
    const { project, drafts } = this.storage;
    const unsaved = drafts.list.value.map((draft) => draft.path);
    const path = project.freePath(`prefabs/${inventId(name, new Set())}.scene.json`, unsaved);
    await project.write(path, formatScene(extractPrefab(this.scene, id, path).prefab));
    await project.refresh();
    this.commit(extractPrefab(this.scene, id, path).scene, [id]);
    return path;
  }

  private insert(excerpt: Scene): void {
    if (excerpt.entities.length > 0) this.commit(...insertExcerpt(this.scene, excerpt));
  }

  private commit(scene: Scene, selection: readonly string[]): void {
    batch(() => {
      this.edit(scene);
      this.select(selection);
    });
  }

  private sync(scene: Scene): void {
    this.settled = this.mirror
      .sync(scene)
      .then(() => void this.revision.value++, this.storage.report);
  }
}
