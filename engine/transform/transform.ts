import { type ComponentValue, defineComponent } from "../ecs/component.ts";
import { quatf, vec3f } from "../ecs/field.ts";
import { lookRotation } from "../math/trs.ts";
import type { Numbers } from "../math/types.ts";
import { PRESENT, STALE, TELEPORTED } from "./kernel/flags.ts";
import { TransformState } from "./transform-state.ts";
import { Hierarchy } from "./tree.ts";

/** An entity's place relative to its parent, or to the world if it has none. */
export const Transform = defineComponent(
  "Transform",
  { position: vec3f(), rotation: quatf(), scale: vec3f([1, 1, 1]) },
  {
    createStore(world) {
      const { position, rotation, scale } = world.resource(TransformState);
      return { position, rotation, scale };
    },
    onWrite(world, entity) {
      const { flags } = world.resource(TransformState);
      if (!(flags[entity] & PRESENT)) flags[entity] = PRESENT | STALE | TELEPORTED;
    },
    onErase(world, entity) {
      world.resource(Hierarchy).isolate(entity);
      world.resource(TransformState).flags[entity] = 0;
    },
  },
);

/** A Transform at `position` whose −Z, the way that cameras and lights face, points at `target`. */
export function lookFrom(position: Numbers, target: Numbers = [0, 0, 0]): ComponentValue {
  const direction = Array.from(position, (value, axis) => target[axis] - value);
  return Transform({ position, rotation: lookRotation(direction) });
}
