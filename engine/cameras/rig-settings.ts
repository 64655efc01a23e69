import type { Component, Schema, Values } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { describe } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import { reportFault } from "../transform/faults.ts";

/**
 * The fields of a component that places a camera. One that is not finite is reported, and gives
 * its default. Only the field named `endless` may be infinite.
 */
export function rigSettings<S extends Schema>(
  world: World,
  camera: Entity,
  rig: Component<S>,
  endless?: keyof S,
): Values<S> {
  const settings = world.get(camera, rig);
  for (const name in settings) {
    const value: unknown = settings[name];
    const isUsable = Array.isArray(value)
      ? value.every(Number.isFinite)
      : typeof value !== "number" || Number.isFinite(value);
    if (isUsable || (name === endless && value === Infinity)) continue;
    reportFault(world, camera, rig.name, `${name} must be finite, not ${describe(value)}.`);
    Object.assign(settings, { [name]: structuredClone(rig.defaults[name]) });
  }
  return settings;
}
