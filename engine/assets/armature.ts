import { didYouMean, quoteAll } from "../ecs/messages.ts";
import type { Clip } from "./clip.ts";
import type { MorphSlots, Skeleton, Skin } from "./skeleton.ts";

/** Everything that can move in one model. It is shared by all of its instances. */
export class Armature {
  private readonly clipsByName: Map<string, Clip>;
  private readonly rowsByName: Map<string, number>;

  constructor(
    /** The model's file, for messages. */
    readonly source: string,
    readonly skeleton: Skeleton,
    readonly skins: readonly Skin[],
    readonly morphs: MorphSlots,
    readonly clips: Clip[],
    /** The rows that are a body's joints, rather than what holds them or marks their ends. */
    readonly joints: readonly number[],
  ) {
    this.clipsByName = new Map(clips.map((clip) => [clip.name, clip]));
    this.rowsByName = new Map(skeleton.names.map((name, row) => [name, row]));
  }

  /** A clip of the same name is replaced. */
  addClip(clip: Clip): void {
    const { names } = this.skeleton;
    const stray = clip.tracks.find(
      ({ property, target }) =>
        target >= (property === "weights" ? this.morphs.names : names).length,
    );
    if (stray)
      throw new Error(
        `The clip "${clip.name}" was not made for ${this.source}. Retarget it first.`,
      );
    const at = this.clips.findIndex(({ name }) => name === clip.name);
    this.clips[at < 0 ? this.clips.length : at] = clip;
    this.clipsByName.set(clip.name, clip);
  }

  /** @internal */
  hasClip(name: string): boolean {
    return this.clipsByName.has(name);
  }

  clip(name: string): Clip {
    const clip = this.clipsByName.get(name);
    if (clip) return clip;
    const known = quoteAll(this.clipsByName.keys());
    const guess = didYouMean(name, this.clipsByName.keys());
    throw new Error(`${this.source} has no clip "${name}". Its clips: ${known}.${guess}`);
  }

  jointRow(name: string): number {
    const row = this.rowsByName.get(name);
    if (row !== undefined) return row;
    const known = quoteAll(this.skeleton.names);
    const guess = didYouMean(name, this.skeleton.names);
    throw new Error(`${this.source} has no joint "${name}". Its joints: ${known}.${guess}`);
  }
}
