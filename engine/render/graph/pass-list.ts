import { fullNameOf, GAME, isBuiltInName } from "../../ecs/names.ts";
import { type Added, checkUnique, type Place, placeAll } from "../../ecs/placement.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { PassDefinition } from "./pass.ts";
import { BUILT_IN_PASSES } from "./stages.ts";

type Entry = Added<PassDefinition>;

/** A world's passes. */
export class PassList {
  private readonly entries: Entry[] = [];
  private copies: PassDefinition[] | undefined;

  /** Copies in their default order, each with an `id`, and with ids in `after` for all it follows. */
  get placed(): readonly PassDefinition[] {
    this.copies ??= placeAll(this.entries, {
      noun: "pass",
      groupNoun: "stage",
      groupOf: (pass) => (pass as PassDefinition).stage,
      builtIn: BUILT_IN_PASSES,
    }).flatMap(copyOf);
    return this.copies;
  }

  add(item: PassDefinition, owner = GAME): void {
    checkUnique("pass", { item, owner }, this.entries);
    this.entries.push({ item, owner });
    this.reorder();
  }

  /** Puts `item` in the place of the game's pass called `name`. With no `item`, that one just goes. */
  replace(name: string, item?: PassDefinition): void {
    const { entries } = this;
    const at = entries.findIndex((each) => each.item.name === name && !isBuiltInName(each.owner));
    if (at >= 0) entries.splice(at, 1, ...(item ? [{ ...entries[at], item }] : []));
    this.reorder();
  }

  /** Makes new copies, and so a new plan, after a pass has been redefined. */
  reorder(): void {
    this.copies = undefined;
  }
}

function copyOf(place: Place<Entry>): (PassDefinition & { id: string })[] {
  if (!place.entry) return [];
  const after = Array.from(place.predecessors, fullNameOf);
  return [{ ...place.entry.item, id: fullNameOf(place), before: [], after }];
}

export const Passes = defineResource("Passes", () => new PassList());
