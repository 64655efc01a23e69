// How a running tween learns that the origin has moved under the point that it is changing.
import type { AnyComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";

type Point = [entity: Entity, component: AnyComponent, field: string];

/** Sums, not listeners: a cancelled tween has no chance to sign off. */
const Shifts = defineResource("Shifts", () => new Map<string, Vec3>());

const keyOf = ([entity, { name }, field]: Point): string => `${entity} ${name}.${field}`;

/** Says that `offset` was added to a field because the origin moved. */
export function noteShift(world: World, point: Point, offset: Vec3): void {
  const sum = world.resource(Shifts).get(keyOf(point));
  for (let axis = 0; sum && axis < 3; axis++) sum[axis] += offset[axis];
}

/** Returns a call that adds to `values` whatever the field has been shifted by since the last. */
export function followShifts(world: World, point: Point, values: Vec3[]): () => void {
  const shifts = world.resource(Shifts);
  const sum = shifts.get(keyOf(point)) ?? [0, 0, 0];
  shifts.set(keyOf(point), sum);
  const seen = [...sum];
  return () => {
    for (let axis = 0; axis < 3; axis++) {
      for (const value of values) value[axis] += sum[axis] - seen[axis];
      seen[axis] = sum[axis];
    }
  };
}
