// Corrections to a bone map are unsaved work too. Each save makes a new file of them.
import { type BoneMap, parseBoneMaps, writeBoneMaps } from "minamo";
import type { ListedDraft } from "../files/drafts.ts";
import type { Storage } from "../files/edited-file.ts";
import { stemOf } from "../files/project.ts";
import type { Retargeting } from "./retargeting.ts";

interface MapDraft {
  /** The motion whose joints the map names. */
  readonly motion: string;
  readonly text: string;
}

/** Returns the new file's path. Undefined if another tab has the draft. */
export async function saveMapDraft(
  { project, drafts }: Storage,
  listed: ListedDraft,
): Promise<string | undefined> {
  const draft = await drafts.claim(listed);
  if (!draft) return undefined;
  await project.refresh();
  const path = project.freePath(listed.path);
  await project.write(path, (draft.value as MapDraft).text);
  await drafts.put(draft.key, undefined);
  return path;
}

/** The drafts of one model's bone maps: one for each motion. */
export class MapCorrections {
  private readonly keys = new Map<string, string>();

  constructor(
    private readonly storage: Storage,
    private readonly source: string,
    private readonly retargeting: Retargeting,
  ) {}

  private get motion(): string {
    return this.retargeting.source.value?.model.src ?? "";
  }

  private get path(): string {
    return this.storage.project.freePath(`${stemOf(this.source)}.map.json`);
  }

  keep(maps: { source: BoneMap; target: BoneMap }): Promise<void> {
    const { motion, source, path } = this;
    const { drafts } = this.storage;
    const key = this.keys.get(motion) ?? drafts.newKey({ path, source });
    this.keys.set(motion, key);
    const value: MapDraft = { motion, text: writeBoneMaps(maps) };
    return drafts.put(key, { value, tag: undefined });
  }

  async drop(): Promise<void> {
    const key = this.keys.get(this.motion);
    if (key) await this.storage.drafts.put(key, undefined);
  }

  /** Returns the new file's path. */
  async save(maps: { source: BoneMap; target: BoneMap }): Promise<string> {
    const { path, storage } = this;
    await storage.project.write(path, writeBoneMaps(maps));
    await Promise.all([this.drop(), storage.project.refresh()]);
    return path;
  }

  /** Shows a draft's motion with its map. */
  async resume(listed: ListedDraft): Promise<void> {
    const draft = await this.storage.drafts.claim(listed);
    if (!draft) return;
    const { motion, text } = draft.value as MapDraft;
    await this.retargeting.load(motion);
    this.retargeting.set({ map: parseBoneMaps(text) });
    this.keys.set(motion, draft.key);
  }
}
