import { GameClock } from "../app/clock.ts";
import { type ComponentValue, defineBuiltInComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { quatf, vec3f } from "../ecs/field.ts";
import type { World } from "../ecs/world.ts";
import { lookRotation } from "../math/trs.ts";
import type { Numbers } from "../math/types.ts";
import { PRESENT, STALE, TELEPORTED } from "./kernel/flags.ts";
import { reportNotFinite } from "./not-finite.ts";
import { TransformState } from "./transform-state.ts";
import { Hierarchy } from "./tree.ts";

/** `lookFrom` has no world to tell of a bad target, so it gives this rotation as a sign. */
const UNAIMED = [0, 0, 0, 1];
/** Of the values that were last checked, which are the next to be written. */
let isUnaimed = false;

/** After the frame, when the entity has the Name that it is being spawned with. */
function reportUnaimed(world: World, entity: Entity): void {
  world.resource(GameClock).afterFrame.push(() => reportNotFinite(world, entity, "lookFrom"));
}

/** An entity's place relative to its parent, or to the world if it has none. */
export const Transform = defineBuiltInComponent(
  "Transform",
  { position: vec3f(), rotation: quatf(), scale: vec3f([1, 1, 1]) },
  {
    createStore(world) {
      const { position, rotation, scale } = world.resource(TransformState);
      return { position, rotation, scale };
    },
    check(_world, _entity, { rotation }) {
      isUnaimed = rotation === UNAIMED;
    },
    onWrite(world, entity) {
      const { flags, kernel } = world.resource(TransformState);
      if (!(flags[entity] & PRESENT)) flags[entity] = PRESENT | STALE | TELEPORTED;
      if (flags[entity] & STALE) kernel.remember(entity);
      if (isUnaimed) reportUnaimed(world, entity);
      isUnaimed = false;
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
  if (direction.every(Number.isFinite))
    return Transform({ position, rotation: lookRotation(direction) });
  const { type, values } = Transform({ position });
  return { type, values: { ...values, rotation: UNAIMED } };
}
