// The floating origin.

import { vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import { defineEvent } from "../ecs/events.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { Unsaved } from "../scene/files/components.ts";
import { noteShift } from "../script/shifts.ts";
import { getParent } from "../transform/hierarchy.ts";
import { teleport } from "../transform/motion.ts";
import { OriginListeners } from "../transform/origin-shifts.ts";
import { Transform } from "../transform/transform.ts";
import { getWorldPosition } from "../transform/world-space.ts";
import { VoxelState } from "./voxel-world.ts";

/** Metres from the origin at which it moves to the viewer. There, floats are good to 0.1 mm. */
const FARTHEST = 1024;

/** Sent when `offset` has been added to every root's position. Add it to any that the game holds itself. */
export const OriginShifted = defineEvent<{ offset: Vec3 }>("OriginShifted");

/** The origin that unsaved entities are placed by. */
const Placed = defineResource("PlacedOrigin", (): { origin: Vec3 } => ({ origin: [0, 0, 0] }));

function shiftRoots(world: World, offset: Vec3, isShifted: (entity: Entity) => boolean): void {
  for (const entity of world.query(Transform)) {
    if (getParent(world, entity) || !isShifted(entity)) continue;
    teleport(world, entity, ...(vec3n.add(getWorldPosition(world, entity), offset) as Vec3));
    noteShift(world, [entity, Transform, "position"], offset);
  }
  for (const listener of world.extensions(OriginListeners)) listener(world, offset, isShifted);
}

/**
 * Keeps the viewer near the origin, where floats are fine enough for the picture and for physics.
 * True if anything was moved.
 */
export function followViewer(world: World, position: Vec3): boolean {
  const [state, placed] = [world.resource(VoxelState), world.resource(Placed)];
  // A save has its own origin, and what it does not hold is still placed by the old one.
  const loaded = placed.origin.map((part, axis) => part - state.origin[axis]) as Vec3;
  if (loaded.some(Boolean)) shiftRoots(world, loaded, (entity) => world.has(entity, Unsaved));
  const offset = position.map((part) =>
    Math.abs(part) > FARTHEST ? -Math.round(part / FARTHEST) * FARTHEST : 0,
  ) as Vec3;
  if (offset.some(Boolean)) {
    shiftRoots(world, offset, () => true);
    state.origin = state.origin.map((part, axis) => part - offset[axis]) as Vec3;
    world.emit(OriginShifted, { offset });
  }
  placed.origin = state.origin;
  return [...loaded, ...offset].some(Boolean);
}
