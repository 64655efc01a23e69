import { batch, effect, type Signal, signal } from "@preact/signals";
import type { Drafts, ListedDraft } from "./drafts.ts";
import { History } from "./history.ts";
import { Conflict, type Project } from "./project.ts";
import { Turns } from "./turns.ts";

/** Milliseconds for which edits gather before the draft is stored. */
const DRAFT_DELAY = 200;

export interface Codec<Value> {
  /** `bytes` is undefined for a file that does not exist yet. */
  decode(bytes: Uint8Array | undefined): Promise<Value>;
  encode(value: Value): Promise<Uint8Array | string>;
  /** If given, drafts are kept as JSON, which is far quicker to store than many small objects. */
  toJson?(value: Value): string;
  /** The file that must be opened to go on with a draft, if that is not the file itself. */
  readonly source?: string;
}

export interface Storage {
  readonly project: Project;
  readonly drafts: Drafts;
  report(error: unknown): void;
}

/** A file that is open for editing: its history, its draft, and how it stands with the disk. */
export class EditedFile<Value> {
  readonly history: History<Value>;
  /** It has changed on disk under unsaved work. */
  readonly hasConflict = signal(false);
  /** Undefined while it has no draft. */
  draftKey: string | undefined;
  /** What the file holds. */
  private readonly saved: Signal<Value | undefined>;
  /** What was read, as it was spelled, to write back if every edit is undone. */
  private readonly originals = new Map<Value, Uint8Array>();
  private readonly turns = new Turns();
  private tag: string | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private stopDrafting = (): void => {};

  private constructor(
    private readonly storage: Storage,
    readonly path: string,
    private readonly codec: Codec<Value>,
    first: Value,
  ) {
    this.history = new History(first);
    this.saved = signal(first);
  }

  /** Goes on from the `listed` draft, unless another tab has it. */
  static async open<Value>(
    storage: Storage,
    path: string,
    codec: Codec<Value>,
    listed?: ListedDraft,
  ): Promise<EditedFile<Value>> {
    const exists = storage.project.info.peek().files.some((each) => each.path === path);
    const disk = exists ? await storage.project.read(path) : undefined;
    const draft = listed && (await storage.drafts.claim(listed));
    // A file that is damaged must not keep the user from a draft of it.
    const first = await codec.decode(disk?.bytes).catch((error) => {
      if (draft) return undefined;
      throw error;
    });
    const drafted: Value =
      draft && (codec.toJson ? JSON.parse(draft.value as string) : draft.value);
    const file = new EditedFile(storage, path, codec, first ?? drafted);
    file.saved.value = first;
    file.tag = disk?.tag;
    file.draftKey = draft?.key;
    if (disk && first) file.originals.set(first, disk.bytes);
    const isOnDisk = disk && first && draft && codec.toJson?.(first) === draft.value;
    if (draft && !isOnDisk) {
      file.tag = draft.tag;
      file.history.push(drafted);
    }
    file.hasConflict.value = file.tag !== disk?.tag;
    file.stopDrafting = effect(() => file.scheduleDraft(file.value, file.isDirty));
    return file;
  }

  get value(): Value {
    return this.history.value;
  }

  get isDirty(): boolean {
    return this.value !== this.saved.value;
  }

  /** It has never been on disk. */
  get isNew(): boolean {
    return this.tag === undefined;
  }

  /** Makes it unsaved work, though nothing has been edited. */
  markUnsaved(): void {
    this.saved.value = undefined;
  }

  /** Refuses if the file has changed on disk, unless told to `overwrite` it. */
  save({ overwrite = false } = {}): Promise<void> {
    return this.turns.take(async () => {
      const { value, path } = this;
      const { project } = this.storage;
      if (!this.isDirty && this.tag && !overwrite) return;
      const contents = await this.contentsOf(value);
      try {
        const expected = overwrite ? (await project.read(path))?.tag : this.tag;
        this.tag = await project.write(path, contents, expected);
      } catch (error) {
        if (error instanceof Conflict) this.hasConflict.value = true;
        throw error;
      }
      this.saved.value = value;
      this.hasConflict.value = false;
      await this.storeDraft();
    });
  }

  /** Writes it to a new file beside its own, and returns that file's path. */
  async saveCopy(): Promise<string> {
    const { project } = this.storage;
    await project.refresh();
    const path = project.freePath(this.path, [this.path]);
    await project.write(path, await this.contentsOf(this.value));
    return path;
  }

  /** Follows the disk, unless that would lose work and is not told to. Either can be undone. */
  readDisk({ discard = false } = {}): Promise<"same" | "taken" | "conflict"> {
    return this.turns.take(async () => {
      const disk = await this.storage.project.read(this.path);
      const isSame = disk?.tag === this.tag && !discard;
      const wouldLose = (): boolean => !isSame && !discard && (this.isDirty || !disk);
      this.hasConflict.value = wouldLose();
      if (isSame) return "same";
      if (wouldLose()) return "conflict";
      const value = await this.codec.decode(disk?.bytes);
      // The user may have begun to edit while it was decoded.
      this.hasConflict.value = wouldLose();
      if (wouldLose()) return "conflict";
      if (disk) this.originals.set(value, disk.bytes);
      this.tag = disk?.tag;
      batch(() => {
        this.history.push(value);
        this.saved.value = value;
      });
      await this.storeDraft();
      return "taken";
    });
  }

  /** Stores the draft now. */
  async storeDraft(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const { value, codec, tag, path, isDirty } = this;
    const { drafts } = this.storage;
    if (!isDirty && !this.draftKey) return;
    const key = this.draftKey ?? drafts.newKey({ path, source: codec.source });
    this.draftKey = isDirty ? key : undefined;
    await drafts.put(key, isDirty ? { value: codec.toJson?.(value) ?? value, tag } : undefined);
  }

  /** Unsaved work stays among the drafts. */
  close(): Promise<void> {
    this.stopDrafting();
    return this.turns.take(() => this.storeDraft());
  }

  private async contentsOf(value: Value): Promise<Uint8Array | string> {
    return this.originals.get(value) ?? this.codec.encode(value);
  }

  /** Its arguments are what the effect watches. Further edits do not put the draft off. */
  private scheduleDraft(_value: Value, _isDirty: boolean): void {
    this.timer ??= setTimeout(() => this.storeDraft(), DRAFT_DELAY);
  }
}
