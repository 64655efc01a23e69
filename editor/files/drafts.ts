import { computed, signal } from "@preact/signals";
import { messageOf } from "../notices.ts";

export interface Draft {
  readonly value: unknown;
  /** Of the file that it was made from. */
  readonly tag: string | undefined;
}

/** Storage that outlives the page, and that all tabs on one project share. */
export interface Shelf {
  /** Names this load of the page. */
  readonly visit: string;
  /** The one before it in this tab, or in the tab that this is a duplicate of. */
  readonly previousVisit?: string;
  /** Those whose pages are still open. */
  liveVisits(): Promise<string[]>;
  keys(): Promise<string[]>;
  get(key: string): Promise<Draft | undefined>;
  set(key: string, draft: Draft | undefined): Promise<void>;
  /** In one step, so that of two tabs only one gets the draft. */
  move(from: string, to: string): Promise<Draft | undefined>;
}

/** A key is this as JSON, so that listing the drafts reads none of them. */
interface Label {
  /** Where it will be saved. */
  readonly path: string;
  /** The model that it was made from, if it is no scene. */
  readonly source?: string;
  readonly visit?: string;
  /** When the work began, in milliseconds since 1970. */
  readonly since?: number;
}

export interface ListedDraft extends Label {
  readonly key: string;
  /** Nobody holds what a tab has left behind by closing or crashing. */
  readonly holder: "this tab" | "another tab" | "nobody";
}

/** Drafts were once kept under the bare path. */
const labelOf = (key: string): Label => (key.startsWith('{"') ? JSON.parse(key) : { path: key });

const newestFirst = (a: Label, b: Label): number => (b.since ?? 0) - (a.since ?? 0);

/**
 * A project's unsaved work. Each draft belongs to one visit, and no other writes or deletes it
 * while that lasts. So one file may have several.
 */
export class Drafts {
  /** Why the shelf cannot be used. This tab's drafts then last only as long as the page. */
  readonly fault = computed(() => [...this.refused.value.values()][0] ?? this.unlisted.value);
  /** This tab's first, and otherwise the newest. */
  readonly list = computed((): ListedDraft[] => [
    ...[...this.held.value.keys()]
      .map((key) => ({ ...labelOf(key), key, holder: "this tab" as const }))
      .sort(newestFirst),
    ...this.others.value.filter(
      ({ key }) => !this.held.value.has(key) && !this.refused.value.has(key),
    ),
  ]);
  private readonly held = signal<ReadonlyMap<string, Draft>>(new Map());
  private readonly others = signal<readonly ListedDraft[]>([]);
  /** By key, why its latest write failed. */
  private readonly refused = signal<ReadonlyMap<string, string>>(new Map());
  private readonly unlisted = signal("");
  private serial = 0;

  constructor(private readonly shelf: Shelf) {}

  /** Takes back what this tab held before it was reloaded. */
  async resume(): Promise<void> {
    await this.refresh();
    for (const draft of this.list.peek()) {
      if (draft.visit && draft.visit === this.shelf.previousVisit) await this.claim(draft);
    }
  }

  /** Looks at what other tabs have done, and tries again what the shelf refused. */
  async refresh(): Promise<void> {
    const { shelf } = this;
    for (const key of this.refused.peek().keys()) await this.put(key, this.held.peek().get(key));
    try {
      // In this order, a visit that has written a key is seen to be live if it is.
      const keys = await shelf.keys();
      const live = await shelf.liveVisits();
      const others = keys
        .map((key): ListedDraft => {
          const label = labelOf(key);
          return {
            ...label,
            key,
            holder: live.includes(label.visit ?? "") ? "another tab" : "nobody",
          };
        })
        .filter(({ visit }) => visit !== shelf.visit)
        .sort(newestFirst);
      if (JSON.stringify(others) !== JSON.stringify(this.others.peek())) this.others.value = others;
      this.unlisted.value = "";
    } catch (error) {
      this.unlisted.value = reasonOf(error);
    }
  }

  newKey({ path, source, since = Date.now() }: Label): string {
    return JSON.stringify({ path, source, since, visit: this.shelf.visit, serial: this.serial++ });
  }

  /** Makes a draft this tab's, under the returned key. Undefined if another tab has it. */
  async claim(listed: ListedDraft): Promise<(Draft & { key: string }) | undefined> {
    let { key } = listed;
    let draft = this.held.peek().get(key);
    if (!draft && listed.holder === "nobody") {
      key = this.newKey(listed);
      draft = await this.shelf.move(listed.key, key).catch(() => {
        // A shelf that is full can still be read.
        key = listed.key;
        return this.shelf.get(key);
      });
      this.others.value = this.others.peek().filter((each) => each.key !== listed.key);
      this.held.value = changed(this.held.peek(), key, draft);
    }
    return draft && { ...draft, key };
  }

  /** Writes or deletes a draft of this tab's. A failure shows in `fault`. */
  async put(key: string, draft: Draft | undefined): Promise<void> {
    this.held.value = changed(this.held.peek(), key, draft);
    const reason = await this.shelf.set(key, draft).then(() => undefined, reasonOf);
    this.refused.value = changed(this.refused.peek(), key, reason);
  }
}

/** A full disk gives an error with a name alone. */
const reasonOf = (error: unknown): string => messageOf(error) || String(error);

function changed<Value>(
  map: ReadonlyMap<string, Value>,
  key: string,
  value: Value | undefined,
): ReadonlyMap<string, Value> {
  if (map.get(key) === value) return map;
  const copy = new Map(map);
  if (value === undefined) copy.delete(key);
  else copy.set(key, value);
  return copy;
}
