// What gravity pulls gets ground while it is near a viewer, and is held still elsewhere.
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { CharacterController } from "../physics/character/component.ts";
import { Held, RigidBody } from "../physics/components.ts";
import { Transform } from "../transform/transform.ts";
import { getWorldPosition } from "../transform/world-space.ts";
import { type ChunkPlace, distanceTo, placesAround } from "./chunk-plan.ts";
import { SOLID_REACH } from "./streamer.ts";
import type { VoxelWorld } from "./voxel-world.ts";

/** Metres. A chunk so near the first viewer has full detail in any case. That is 27 at most. */
const GROUND_REACH = 30;
/** Metres around a body's origin that must be solid for it to move. */
const MARGIN = 4;

/** The chunks that bodies and characters need; those too far for any are held. `viewers` are blocks. */
export function findGround(
  world: World,
  voxels: VoxelWorld,
  viewers: readonly Vec3[],
): ChunkPlace[] {
  const { type } = world.store(RigidBody);
  const bodies = world.query(RigidBody, Transform).filter((entity) => type[entity] === "dynamic");
  const isInReach = (place: ChunkPlace): boolean =>
    viewers.some((viewer) => distanceTo(place, viewer) <= GROUND_REACH);
  const ground: ChunkPlace[] = [];
  const held = world.resource(Held);
  held.clear();
  // Bodies in one cell share their chunks, as MARGIN divides a chunk's side and SOLID_REACH.
  const verdicts = new Map<string, boolean>();
  for (const entity of [...bodies, ...world.query(CharacterController, Transform)]) {
    const block = voxels.blockAt(getWorldPosition(world, entity));
    const cell = block.map((part) => Math.floor(part / MARGIN)).join();
    if (!verdicts.has(cell)) {
      verdicts.set(cell, placesAround(block, MARGIN, 1).every(isInReach));
      if (verdicts.get(cell)) ground.push(...placesAround(block, SOLID_REACH, 1).filter(isInReach));
    }
    if (!verdicts.get(cell)) held.add(entity);
  }
  return ground;
}
