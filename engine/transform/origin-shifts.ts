import type { Entity } from "../ecs/entity.ts";
import { defineExtension } from "../ecs/extension.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";

/**
 * Each is told once a floating origin has added `offset` to the roots that `isShifted` accepts, so
 * that it can move the world-space places which it keeps itself.
 */
export const OriginListeners =
  defineExtension<(world: World, offset: Vec3, isShifted: (root: Entity) => boolean) => void>(
    "OriginListeners",
  );
