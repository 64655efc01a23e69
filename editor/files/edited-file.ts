import { effect, type Signal, signal } from "@preact/signals";
import { History } from "./history.ts";
import { Conflict, type Project } from "./project.ts";

/** Milliseconds for which edits gather before the draft is stored. */
const DRAFT_DELAY = 200;

export interface Draft {
  readonly value: unknown;
  /** Of the file that it was made from. */
  readonly tag: string | undefined;
}

/** Where unsaved work outlives the page. */
export interface Drafts {
  get(path: string): Promise<Draft | undefined>;
  set(path: string, draft: Draft | undefined): Promise<void>;
}

export interface Codec<Value> {
  /** `bytes` is undefined for a file that does not exist yet. */
  decode(bytes: Uint8Array | undefined): Promise<Value>;
  encode(value: Value): Promise<Uint8Array | string>;
  /** If given, drafts are kept as JSON, which is far quicker to store than many small objects. */
  toJson?(value: Value): string;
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
  /** What the file holds. */
  private readonly saved: Signal<Value | undefined>;
  /** What was read, as it was spelled, to write back if every edit is undone. */
  private readonly originals = new Map<Value, Uint8Array>();
  private tag: string | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private queue: Promise<unknown> = Promise.resolve();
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

  static async open<Value>(
    storage: Storage,
    path: string,
    codec: Codec<Value>,
  ): Promise<EditedFile<Value>> {
    const exists = storage.project.info.peek().files.some((each) => each.path === path);
    const [disk, draft] = await Promise.all([
      exists ? storage.project.read(path) : undefined,
      storage.drafts.get(path).catch(storage.report),
    ]);
    // A file that is damaged must not keep the user from a draft of it.
    const first = await codec.decode(disk?.bytes).catch((error) => {
      if (draft) return undefined;
      throw error;
    });
    const drafted: Value =
      draft && (codec.toJson ? JSON.parse(draft.value as string) : draft.value);
    const file = new EditedFile(storage, path, codec, first ?? drafted);
    file.saved.value = first;
    if (disk && first) file.originals.set(first, disk.bytes);
    file.tag = draft ? draft.tag : disk?.tag;
    if (draft) file.history.push(drafted);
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

  /** Refuses if the file has changed on disk, unless told to `overwrite` it. */
  save({ overwrite = false } = {}): Promise<void> {
    return this.inTurn(async () => {
      const { value, path } = this;
      const { project } = this.storage;
      if (!this.isDirty && this.tag && !overwrite) return;
      const contents = this.originals.get(value) ?? (await this.codec.encode(value));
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

  /** Follows the disk, unless that would lose work and is not told to. Either can be undone. */
  readDisk({ discard = false } = {}): Promise<"same" | "taken" | "conflict"> {
    return this.inTurn(async () => {
      const disk = await this.storage.project.read(this.path);
      if (disk?.tag === this.tag && !discard) return "same";
      this.hasConflict.value = (this.isDirty || !disk) && !discard;
      if (this.hasConflict.value) return "conflict";
      const value = await this.codec.decode(disk?.bytes);
      if (disk) this.originals.set(value, disk.bytes);
      this.tag = disk?.tag;
      this.history.push(value);
      this.saved.value = value;
      return "taken";
    });
  }

  /** Stores the draft now. */
  storeDraft(): Promise<void> {
    clearTimeout(this.timer);
    const { value, codec, tag } = this;
    const draft = this.isDirty ? { value: codec.toJson?.(value) ?? value, tag } : undefined;
    return this.storage.drafts.set(this.path, draft).catch(this.storage.report);
  }

  close(): Promise<void> {
    this.stopDrafting();
    return this.storeDraft();
  }

  /** Its arguments are what the effect watches. */
  private scheduleDraft(_value: Value, _isDirty: boolean): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.storeDraft(), DRAFT_DELAY);
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }
}
