// How characters act on each other: they make room, and pass a shove on.
import type { Entity } from "../../ecs/entity.ts";
import type { Vec3 } from "../../math/types.ts";
import { type Capsule, SKIN } from "./capsule.ts";
import type { Character } from "./character.ts";

/** Metres a second at which each of two that overlap steps aside. */
const PARTING_SPEED = 3;
/** Radians. It spreads any number of characters evenly around one spot. */
const GOLDEN_ANGLE = 2.399963;

/** The characters that a dynamic body has hit, and those that they pressed on in Rapier's step. */
export function findShoved(characters: ReadonlyMap<Entity, Character>): Set<Character> {
  const shoved = new Set<Character>();
  for (const character of characters.values()) {
    if (character.isKnocked || character.isHit) shoved.add(character);
  }
  for (const { capsule } of shoved) {
    for (const { entity } of capsule.findPressing((other) => other.isCharacter))
      shoved.add(characters.get(entity) as Character);
  }
  return shoved;
}

/** Metres that must lie between the two capsules' axes for them only to touch. */
function roomNeeded(a: Capsule, b: Capsule): number {
  const straight = a.reach - a.radius + b.reach - b.radius;
  const rise = Math.max(0, Math.abs(a.centre[1] - b.centre[1]) - straight);
  return Math.sqrt(Math.max(0, (a.radius + b.radius) ** 2 - rise ** 2));
}

const apart = (a: Capsule, b: Capsule): number =>
  Math.hypot(a.centre[0] - b.centre[0], a.centre[2] - b.centre[2]);

/** So deep in each other that no way out is nearer than another, and neither can block the other. */
export const areMerged = (a: Capsule, b: Capsule): boolean =>
  apart(a, b) < roomNeeded(a, b) - SKIN * 4;

/** The level move by which a capsule makes room for those that it overlaps. */
export function stepAside(own: Capsule, others: readonly Capsule[], delta: number): Vec3 {
  let [x, z] = [0, 0];
  for (const other of others) {
    const distance = apart(own, other);
    const overlap = roomNeeded(own, other) - distance;
    if (overlap <= 0) continue;
    const heading =
      distance > 1e-4
        ? Math.atan2(own.centre[2] - other.centre[2], own.centre[0] - other.centre[0])
        : own.entity * GOLDEN_ANGLE;
    x += (Math.cos(heading) * (overlap + SKIN)) / 2;
    z += (Math.sin(heading) * (overlap + SKIN)) / 2;
  }
  const share = Math.min(1, (PARTING_SPEED * delta) / Math.hypot(x, z));
  return [x * share, 0, z * share];
}
