// A NaN or an infinity never reaches a matrix: it is left out, and the log says where it came from.
import type { Entity } from "../ecs/entity.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import { labelOf } from "./label.ts";

/** Of one source, so that a crowd with one bug does not bury everything else. */
const MOST_NAMED = 8;

const Named = defineResource("NamedAsNotFinite", () => new Map<string, Set<string>>());

/** One test for three values. As in arithmetic, a numeric string passes and `undefined` fails. */
export const areFinite = (x: number, y: number, z: number): boolean => x * 0 + y * 0 + z * 0 === 0;

/** `source` is the call that was given the value. */
export function reportNotFinite(world: World, entity: Entity, source: string): void {
  const named = world.resource(Named).get(source) ?? new Set();
  world.resource(Named).set(source, named);
  const label = labelOf(world, entity);
  if (named.size < MOST_NAMED) named.add(label);
  const owner = named.has(label) ? label : "further entities";
  const advice = "Look for a division by zero or a missing value";
  world.log.warn(`${source} was given NaN or Infinity for ${owner}, and ignored it. ${advice}.`);
}
