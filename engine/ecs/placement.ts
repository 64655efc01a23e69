// Where systems and passes stand among their kind. It depends on what has been added, and by whom,
// but not on when a named plugin arrived.
import { describe, didYouMean } from "./messages.ts";
import { compareOwners, GAME, isBuiltInName } from "./names.ts";

/** A name, which may end in `?` if it need not exist; or a system, a pass or a set itself. */
export type Reference = string | Ordered;

/** A system, a pass or a set of systems: something placed by naming others. */
export interface Ordered {
  readonly name: string;
  readonly before?: readonly Reference[];
  readonly after?: readonly Reference[];
  readonly set?: Ordered;
  readonly isSet?: boolean;
}

export interface Added<Item> {
  readonly item: Item;
  /** The name of the plugin that added it. */
  readonly owner: string;
}

/** In a built-in order, where everything goes that it does not list. By default, that is last. */
export const OTHERS = "*";

export interface PlacementRules {
  /** For messages: "system" and "phase", or "pass" and "stage". */
  readonly noun: string;
  readonly groupNoun: string;
  groupOf(item: Ordered): string;
  /** By group, in running order: the engine's names and sets. Each has its place even if absent. */
  readonly builtIn: Readonly<Record<string, readonly Reference[]>>;
}

/** An added item, a built-in one that is absent, or one end of a set. */
export interface Place<Entry> {
  readonly name: string;
  readonly group: string;
  readonly isBuiltIn: boolean;
  isSet?: boolean;
  readonly predecessors: Set<Place<Entry>>;
  entry?: Entry;
  /** Where it stands for the start of a set: that set's end. */
  end?: Place<Entry>;
}

/** Throws if `added` has the name of another. The engine's names never clash with anyone else's. */
export function checkUnique(noun: string, added: Added<Ordered>, all: Added<Ordered>[]): void {
  const { name } = added.item;
  if (all.some(({ item, owner }) => item.name === name && isSameSide(owner, added.owner))) {
    throw new Error(`A ${noun} named "${name}" has already been added.`);
  }
}

export const isSameSide = (a: string, b: string): boolean => isBuiltInName(a) === isBuiltInName(b);

class Placement<Entry extends Added<Ordered>> {
  readonly places: Place<Entry>[] = [];
  private readonly sets = new Map<Ordered, Place<Entry>>();
  private readonly groups: string[];

  constructor(
    entries: readonly Entry[],
    private readonly rules: PlacementRules,
  ) {
    this.groups = Object.keys(rules.builtIn);
    const { places } = this;
    const last: Place<Entry>[] = [];
    for (const [group, listed] of Object.entries(rules.builtIn)) {
      let list = places;
      for (const each of listed) {
        if (each === OTHERS) list = last;
        else if (typeof each === "string") list.push(newPlace(each, group, true));
        else this.addSet(each, true);
      }
    }
    const listed = [...places, ...last];
    for (const entry of entries.toSorted((a, b) => compareOwners(a.owner, b.owner))) {
      const { item, owner } = entry;
      const isBuiltIn = isBuiltInName(owner);
      let place = listed.find(({ name, end }) => isBuiltIn && !end && name === item.name);
      if (!place) {
        place = newPlace(item.name, rules.groupOf(item), isBuiltIn);
        places.push(place);
      }
      place.entry = entry;
    }
    places.push(...last);
    for (const { item } of entries) this.addSetsOf(item);
    for (const place of places) {
      if (place.entry) this.link(place, place.entry.item);
    }
    for (const [set, start] of this.sets) this.link(start, set);
  }

  private addSet(set: Ordered, isBuiltIn: boolean): void {
    if (this.sets.has(set)) return;
    const start = newPlace<Entry>(set.name, this.rules.groupOf(set), isBuiltIn);
    start.isSet = true;
    start.end = { ...start, predecessors: new Set([start]) };
    this.sets.set(set, start);
    this.places.push(start);
    this.addSetsOf(set);
  }

  private addSetsOf({ set, before = [], after = [] }: Ordered): void {
    for (const each of [set, ...before, ...after]) {
      if (typeof each === "object" && each?.isSet) this.addSet(each, false);
    }
  }

  private link(place: Place<Entry>, item: Ordered): void {
    const { noun, groupNoun } = this.rules;
    const subject = `The ${item.isSet ? "set" : noun} "${item.name}"`;
    const set = item.set && this.sets.get(item.set);
    if (set) {
      place.predecessors.add(set);
      set.end?.predecessors.add(place);
    }
    for (const relation of ["before", "after"] as const) {
      if (!Array.isArray(item[relation] ?? [])) {
        throw new Error(`${subject} needs a list: ${relation}: [${describe(item[relation])}].`);
      }
      for (const reference of item[relation] ?? []) {
        const other = this.find(reference, place, `${subject} must run ${relation}`);
        const lead = this.groups.indexOf(other.group) - this.groups.indexOf(place.group);
        if (relation === "before" ? lead < 0 : lead > 0) {
          if (!other.entry && typeof reference === "string" && reference.endsWith("?")) continue;
          const wish = `${subject} must run ${relation} "${other.name}"`;
          const where = `"${place.group}" and "${other.name}" is in "${other.group}"`;
          throw new Error(`${wish}, but it is in the ${groupNoun} ${where}.`);
        }
        if (relation === "before") other.predecessors.add(place.end ?? place);
        else place.predecessors.add(other.end ?? other);
      }
    }
  }

  /** What is absent, and may be, gets a place that nothing runs in. */
  private find(reference: Reference, from: Place<Entry>, wish: string): Place<Entry> {
    const { noun } = this.rules;
    const isName = typeof reference === "string";
    if (!isName && !(reference?.isSet || (reference && "run" in Object(reference)))) {
      throw new Error(`${wish} ${describe(reference)}, which is no name, ${noun} or set.`);
    }
    const name = isName ? reference.replace(/\?$/, "") : reference.name;
    const named = this.places.filter((place) => place.name === name && place !== from);
    const found =
      (isName ? undefined : this.sets.get(reference)) ??
      named.find(({ entry }) => entry?.item === reference) ??
      named.find(({ isBuiltIn, end }) => isBuiltIn === from.isBuiltIn && !end) ??
      named[0];
    if (found) return found;
    if (!isName) return newPlace(name, this.rules.groupOf(reference), false);
    if (name !== reference) return newPlace(name, "", false);
    if (name === from.name) return from;
    const known = this.places.map((place) => place.name);
    const own = this.places.filter(({ entry }) => entry?.owner === GAME).map((each) => each.name);
    const advice = didYouMean(name, known) || ` The game's are: ${own.join(", ")}.`;
    throw new Error(`${wish} "${name}", but no ${noun} has that name.${advice}`);
  }
}

function newPlace<Entry>(name: string, group: string, isBuiltIn: boolean): Place<Entry> {
  return { name, group, isBuiltIn, predecessors: new Set() };
}

/**
 * The places in their default order, each with those that must come before it. Throws if an item
 * names one that does not exist, or asks for an order that their groups rule out.
 */
export function placeAll<Entry extends Added<Ordered>>(
  entries: readonly Entry[],
  rules: PlacementRules,
): Place<Entry>[] {
  return new Placement(entries, rules).places;
}
