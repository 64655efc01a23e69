// What gravity pulls gets ground while it is near a viewer, and is held still elsewhere.
import { vec3n } from "wgpu-matrix";
import { Biped } from "../animation/biped/components.ts";
import { GraphAnimator } from "../animation/graph/graph-animator.ts";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { CharacterController, RigidBody } from "../physics/components.ts";
import { Transform } from "../transform/transform.ts";
import { getWorldPosition } from "../transform/world-space.ts";
import { type ChunkPlace, distanceTo, placesAround } from "./chunk-plan.ts";
import { SOLID_REACH } from "./streamer.ts";
import type { VoxelWorld } from "./voxel-world.ts";

/** Metres. A chunk so near the first viewer has full detail in any case. That is 27 at most. */
const GROUND_REACH = 30;
/** Metres around a body's origin that must be solid for it to move. */
const MARGIN = 4;
/** Metres. What went this much farther in a step than its speed explains was moved by the game. */
const PLACED = 0.5;

interface Hold {
  readonly speed: number;
  undo(): void;
}

/** Sorts dynamic bodies and characters: the chunks that some need, and the rest. `viewers` are blocks. */
export function findGround(
  world: World,
  voxels: VoxelWorld,
  viewers: readonly Vec3[],
): { ground: ChunkPlace[]; groundless: Entity[] } {
  const { type } = world.store(RigidBody);
  const bodies = world.query(RigidBody, Transform).filter((entity) => type[entity] === "dynamic");
  const isInReach = (place: ChunkPlace): boolean =>
    viewers.some((viewer) => distanceTo(place, viewer) <= GROUND_REACH);
  const ground: ChunkPlace[] = [];
  const groundless: Entity[] = [];
  // Bodies in one cell share their chunks, as MARGIN divides a chunk's side and SOLID_REACH.
  const verdicts = new Map<string, boolean>();
  for (const entity of [...bodies, ...world.query(CharacterController, Transform)]) {
    const block = voxels.blockAt(getWorldPosition(world, entity));
    const cell = block.map((part) => Math.floor(part / MARGIN)).join();
    if (!verdicts.has(cell)) {
      verdicts.set(cell, placesAround(block, MARGIN, 1).every(isInReach));
      if (verdicts.get(cell)) ground.push(...placesAround(block, SOLID_REACH, 1).filter(isInReach));
    }
    if (!verdicts.get(cell)) groundless.push(entity);
  }
  return { ground, groundless };
}

const isSame = (a: readonly number[], b: readonly number[]): boolean =>
  a.every((part, at) => part === b[at]);

function holdBody(world: World, entity: Entity): Hold {
  const { velocity, angularVelocity } = world.get(entity, RigidBody);
  const undo = (): void => {
    if (!world.has(entity, RigidBody)) return;
    const now = world.get(entity, RigidBody);
    // Writing would wake one that sleeps on the game's own collider.
    if (isSame(now.velocity, velocity) && isSame(now.angularVelocity, angularVelocity)) return;
    world.set(entity, RigidBody, { velocity, angularVelocity });
  };
  return { speed: vec3n.length(velocity), undo };
}

function holdCharacter(world: World, entity: Entity): Hold {
  const { velocity, grounded, jumpGrace } = world.get(entity, CharacterController);
  const undo = (): void => {
    if (!world.has(entity, CharacterController)) return;
    world.set(entity, CharacterController, { velocity, grounded, jumpGrace });
    // Or it would be seen falling on the spot.
    if (world.has(entity, Biped))
      world.set(entity, Biped, { velocity: [0, 0, 0], airborne: !grounded });
    const { graph, parameters } = world.store(GraphAnimator);
    for (const [name, value] of Object.entries({ grounded, verticalSpeed: velocity[1] }))
      if (Object.hasOwn(graph[entity]?.parameters ?? {}, name)) parameters[entity][name] = value;
  };
  return { speed: vec3n.length(velocity), undo };
}

/**
 * Call before physics steps, and call the result after it to undo the step for `entities`.
 * No setting is changed and nothing lasts between steps, so a save needs nothing of this.
 */
export function holdStill(world: World, entities: readonly Entity[]): () => void {
  const holds = entities.map((entity) => {
    const { position, rotation } = world.get(entity, Transform);
    const hold = world.has(entity, CharacterController) ? holdCharacter : holdBody;
    return { ref: world.ref(entity), position, rotation, ...hold(world, entity) };
  });
  return () => {
    for (const { ref, position, rotation, speed, undo } of holds) {
      if (!ref.alive || !world.has(ref.entity, Transform)) continue;
      const now = world.get(ref.entity, Transform);
      if (vec3n.distance(now.position, position) > speed * world.time.delta + PLACED) continue;
      if (!isSame(now.position, position) || !isSame(now.rotation, rotation))
        world.set(ref.entity, Transform, { position, rotation });
      undo();
    }
  };
}
