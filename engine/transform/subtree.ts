import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { slotCountOf } from "../ecs/inspection.ts";
import type { World } from "../ecs/world.ts";
import { TransformState } from "./transform-state.ts";
import { Hierarchy } from "./tree.ts";

/** Sets `flags`, by entity, to 1 for the roots and everything under them, and to 0 for the rest. */
export function flagSubtrees(world: World, roots: readonly Entity[], flags: Uint8Array): void {
  const { firstChild, nextSibling } = world.resource(Hierarchy);
  const { parents } = world.resource(TransformState);
  flags.fill(0, 0, slotCountOf(world));
  for (const root of roots) {
    let node = flags[root] ? NO_ENTITY : root;
    while (node !== NO_ENTITY) {
      flags[node] = 1;
      let next = firstChild[node];
      for (; next === NO_ENTITY && node !== root; node = parents[node]) next = nextSibling[node];
      node = next;
    }
  }
}
