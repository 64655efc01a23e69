import { describe } from "./messages.ts";
import type { QueryTerm, Selection, SystemQueryTerm, WatchFilter } from "./query.ts";
import { internals, type World } from "./world.ts";

/** A system's query, narrowed to what is new if it has `added` or `changed` terms. */
export function selectionFor(world: World, terms: readonly SystemQueryTerm[] = []): Selection {
  if (!(Array.isArray(terms as unknown) && terms.every(Boolean))) {
    throw new Error(
      `it must be a list of components, such as [Transform], not ${describe(terms)}.`,
    );
  }
  const filters = terms.filter((term): term is WatchFilter => "watch" in term);
  const plain = terms.map((term): QueryTerm => ("watch" in term ? term.type : term));
  if (filters.length > 0) return filters[0].watch(world, plain, filters);
  const matches = terms.length > 0 ? world[internals].registry.matches(plain) : [];
  return { begin: () => matches };
}
