// A component's arrays take what `world.set` would refuse. These catch what would spoil a frame.

import type { AnyComponent, Component, Schema, Values } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { type Column, type Field, storedFieldOf } from "../ecs/field.ts";
import { describe } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import { Lapse, reportFault } from "./faults.ts";

/** A finite number passes even if it is out of range, as a game may overshoot on purpose. */
function isUsable(field: Field, column: Column, entity: Entity): boolean {
  for (let at = entity * field.stride; at < (entity + 1) * field.stride; at++) {
    const value = column[at];
    if (Number.isFinite(value) || field.kind === "json") continue;
    if (field.parse(value) === undefined) return false;
  }
  return true;
}

/** Reports each field that cannot be used, and puts its default in `mended`. True if there is none. */
export function checkFields(
  world: World,
  entity: Entity,
  component: AnyComponent,
  mended?: Record<string, unknown>,
): boolean {
  const { schema, defaults } = component;
  const store = world.store(component as Component);
  let isSound = true;
  for (const name in schema) {
    const field = schema[name];
    if (isUsable(storedFieldOf(field), store[name], entity)) continue;
    const given = describe(field.read(store[name], entity));
    reportFault(
      world,
      entity,
      component.name,
      new Lapse(`${name} must be ${field.expected}, not ${given}.`),
    );
    if (mended) mended[name] = defaults[name];
    isSound = false;
  }
  return isSound;
}

/** `world.get`, with the default in place of each field that cannot be used. */
export function getUsable<S extends Schema>(
  world: World,
  entity: Entity,
  component: Component<S>,
): Values<S> {
  const values = world.get(entity, component);
  checkFields(world, entity, component as AnyComponent, values);
  return values;
}
