// Between what moves a character, such as physics, and what shows it walking. Neither knows the other.

import type { Entity } from "../ecs/entity.ts";
import { defineExtension } from "../ecs/extension.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import type { Numbers, Vec3 } from "../math/types.ts";

/** The ground under a point, in world space. */
export interface GroundHit {
  height: number;
  /** Default straight up. */
  normal?: Numbers;
}

/** Set `query` to find the ground under a point, or nothing. Without it, bipeds keep their height. */
export const Ground = defineResource(
  "Ground",
  (): { query?: (point: Vec3) => GroundHit | undefined } => ({}),
);

/** How something other than its animation has moved a character in this step. */
export interface Stride {
  /** Metres a second, in world space, apart from being carried. Zero if it stands. */
  readonly pace: Numbers;
  readonly verticalSpeed: number;
  readonly isGrounded: boolean;
  /** Radians about Y by which its platform has turned it. */
  readonly turn?: number;
  /** Metres: how tall it is now, and how tall when it stands upright. */
  readonly height?: number;
  readonly standingHeight?: number;
  /**
   * These are given while they hold, and once more as they end. So a game that crouches or swims
   * by its own means is not contradicted.
   */
  readonly isCrouching?: boolean;
  readonly isSwimming?: boolean;
}

/** Each hears of a character's every stride, and is given none when its mover lets go of it. */
export const StrideListeners =
  defineExtension<(world: World, entity: Entity, stride?: Stride) => void>("StrideListeners");

export function reportStride(world: World, entity: Entity, stride?: Stride): void {
  for (const listener of world.extensions(StrideListeners)) listener(world, entity, stride);
}
