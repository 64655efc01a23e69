import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";

export const AssetNames = defineResource("AssetNames", () => ({
  /** From `nameAsset`. */
  named: new Map<string, object>(),
  names: new WeakMap<object, string>(),
  /** The id that each asset had in the file that it was last read from or written to. */
  ids: new WeakMap<object, string>(),
  /** In a loaded file, but used by nothing that the world knows. They are written back. */
  spare: new Set<object>(),
}));

/**
 * Makes files refer to a mesh, a material or any other asset by name instead of holding it. The game
 * must name it again before it loads them.
 */
export function nameAsset<Asset extends object>(world: World, name: string, asset: Asset): Asset {
  const { named, names } = world.resource(AssetNames);
  named.set(name, asset);
  names.set(asset, name);
  return asset;
}

/** Hands out names that differ, keeping those that are asked for where it can. */
export class UniqueIds {
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  /** False if it is already taken. */
  claim(id: string): boolean {
    return !this.taken.has(id) && Boolean(this.taken.add(id));
  }

  invent(hint: string): string {
    const stem =
      hint
        .toLowerCase()
        .replace(/[^\p{L}\p{N}]+/gu, "-")
        .replace(/^-|-$/g, "") || "entity";
    let count = this.counts.get(stem) ?? 1;
    const numbered = (): string => (count === 1 ? stem : `${stem}-${count}`);
    while (!this.claim(numbered())) count++;
    this.counts.set(stem, count);
    return numbered();
  }
}
