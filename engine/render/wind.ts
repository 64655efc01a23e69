import { defineBuiltInComponent } from "../ecs/component.ts";
import { vec2f } from "../ecs/field.ts";
import type { World } from "../ecs/world.ts";
import type { Vec2 } from "../math/types.ts";
import { getUsable } from "../transform/usable-values.ts";

const BREEZE: Vec2 = [2, 1];

/** Moves foliage and particles. A world without one has a light breeze. */
export const Wind = defineBuiltInComponent("Wind", {
  /** Metres a second along X and Z. */
  velocity: vec2f(BREEZE),
});

export function windOf(world: World): Vec2 {
  const [entity] = world.query(Wind);
  return entity ? getUsable(world, entity, Wind).velocity : BREEZE;
}
