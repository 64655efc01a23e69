// What a game tells a character to do, beside `move` and `crouch`.
import { vec3n } from "wgpu-matrix";
import type { Entity } from "../../ecs/entity.ts";
import { parseNumbers } from "../../ecs/field.ts";
import { describe } from "../../ecs/messages.ts";
import type { World } from "../../ecs/world.ts";
import type { Numbers } from "../../math/types.ts";
import { labelOf } from "../../transform/hierarchy.ts";
import { SIZE } from "../components.ts";
import { CharacterController } from "./component.ts";
import { JUMP_MARGIN } from "./propulsion.ts";

/** Makes the character jump, if it is on the ground now or within a moment. */
export function jump(world: World, entity: Entity): void {
  world.set(entity, CharacterController, { jumpWish: JUMP_MARGIN });
}

/**
 * Throws the character with a world-space `velocity`, in metres a second, however it was moving
 * against that. For `seconds` it can neither steer nor jump.
 */
export function knockBack(world: World, entity: Entity, velocity: Numbers, seconds = 0.4): void {
  const blow = parseNumbers(velocity, 3);
  const refuse = (rule: string, given: unknown): Error =>
    new Error(`To knock ${labelOf(world, entity)} back, ${rule}, not ${describe(given)}.`);
  if (!blow) throw refuse('"velocity" must be 3 finite numbers', velocity);
  if (!(seconds >= 0 && seconds <= SIZE.max)) {
    throw refuse(`"seconds" must be from 0 to ${SIZE.max}`, seconds);
  }
  const { velocity: own, stagger } = world.get(entity, CharacterController);
  const level = vec3n.normalize([blow[0], 0, blow[2]]);
  for (const way of [level, [0, Math.sign(blow[1]), 0]]) {
    vec3n.addScaled(own, way, -Math.min(0, vec3n.dot(own, way)), own);
  }
  world.set(entity, CharacterController, {
    velocity: vec3n.add(own, blow),
    stagger: Math.max(stagger, seconds),
  });
}
