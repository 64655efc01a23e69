// A character that swims floats when it is limp.
import type { ComponentValue } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { Buoyancy, Swimmer } from "../water/components.ts";
import type { Doll } from "./doll.ts";

/** Kilograms a cubic metre: a person with full lungs. */
const DENSITY = 900;

/** What each part needs to float, if the entity did. */
export function floatsFor(world: World, entity: Entity): ComponentValue[] {
  const density = world.has(entity, Buoyancy) ? world.get(entity, Buoyancy).density : 0;
  const floats = world.has(entity, Swimmer) || world.has(entity, Buoyancy);
  return floats ? [Buoyancy({ density: density || DENSITY })] : [];
}

const submergedOf = (world: World, part: Entity): number =>
  world.has(part, Buoyancy) ? world.get(part, Buoyancy).submerged : 0;

export const isAfloat = (world: World, part: Entity): boolean => submergedOf(world, part) > 0;

/** Its controller is switched off, and so no longer keeps these. */
export function tellSwimmer({ world, entity, entities }: Doll): void {
  if (!world.has(entity, Swimmer)) return;
  let dry = 0;
  for (const [{ share }, part] of entities) dry += share * (1 - submergedOf(world, part));
  world.set(entity, Swimmer, { swimming: false, climbing: false, submerged: Math.max(0, 1 - dry) });
}
