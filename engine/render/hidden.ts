import { defineComponent } from "../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { defineResource } from "../ecs/resource.ts";
import { defineSystem } from "../ecs/system.ts";
import { internals } from "../ecs/world.ts";
import { Hierarchy } from "../transform/hierarchy.ts";
import { TransformState } from "../transform/transform-state.ts";

/** Hides the meshes and switches off the lights of the entity and of everything under it. */
export const Hidden = defineComponent("Hidden");

/** By entity: 1 if it or an ancestor is hidden, as of this frame. */
export const HiddenFlags = defineResource(
  "HiddenFlags",
  (world) => new Uint8Array(world.capacity + 1),
);

export const findHidden = defineSystem({
  name: "findHidden",
  phase: "render",
  query: [Hidden],
  run(world, roots) {
    const flags = world.resource(HiddenFlags).fill(0, 0, world[internals].structure.slotsInUse);
    const { firstChild, nextSibling } = world.resource(Hierarchy);
    const { parents } = world.resource(TransformState);
    for (const root of roots) {
      let node: Entity = flags[root] ? NO_ENTITY : root;
      while (node !== NO_ENTITY) {
        flags[node] = 1;
        let next = firstChild[node];
        for (; next === NO_ENTITY && node !== root; node = parents[node]) next = nextSibling[node];
        node = next;
      }
    }
  },
});
