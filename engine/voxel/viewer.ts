// Viewers, and the blocks that they touch.
import { defineBuiltInComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { listOf, text } from "../ecs/field.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { CharacterController } from "../physics/character/component.ts";
import { Transform } from "../transform/transform.ts";
import { getWorldPosition } from "../transform/world-space.ts";
import { runAction } from "./actions.ts";
import { internals } from "./internals.ts";
import type { VoxelWorld } from "./voxel-world.ts";

/** Metres within which a contact begins, as a character keeps a gap around it. */
const NEAR = 0.05;
/** Metres beyond which it ends. They differ so that a tremble is not a new touch. */
const APART = 0.15;
/** Metres by which the foot of a smoothed wall reaches out of its blocks. */
const BULGE = 0.25;
/** Metres. These bound the blocks that are looked at in a step. */
const [WIDEST, TALLEST] = [4, 16];

/** The world streams around it, and it sets off the blocks that it touches. Its origin is its foot. */
export const VoxelViewer = defineBuiltInComponent(
  "VoxelViewer",
  {
    /** The engine keeps this: the blocks with an `onTouch` that it touches, as "x,y,z type". */
    touching: listOf<string>("strings", (key) => typeof key === "string"),
    /** The block that it is in, from a save that has no `touching`. The next step empties it. */
    inside: text(),
  },
  { requires: [Transform] },
);

const keyOf = (voxels: VoxelWorld, block: Vec3): string => `${block} ${voxels.get(block)}`;

/** The block underfoot, and the two that a viewer stands in. */
const columnAt = ([x, y, z]: readonly number[]): Vec3[] =>
  [-1, 0, 1].map((rise) => [x, y + rise, z]);

function capsuleOf(world: World, entity: Entity): { radius: number; height: number } {
  const { schema } = CharacterController;
  const { radius, height } = world.has(entity, CharacterController)
    ? world.get(entity, CharacterController)
    : { radius: schema.radius.default, height: schema.height.default };
  return {
    radius: Math.min(radius, WIDEST),
    height: Math.min(Math.max(height, 2 * radius), TALLEST),
  };
}

/** Its column, and the solid blocks beside and above it that its capsule is up against. */
function contactsOf(world: World, voxels: VoxelWorld, entity: Entity, known: Set<string>): Vec3[] {
  const [x, y, z] = getWorldPosition(world, entity);
  const { radius, height } = capsuleOf(world, entity);
  const isAgainst = (block: Vec3): boolean => {
    const [left, bottom, back] = voxels.toWorld(block);
    const aside = Math.hypot(
      Math.max(0, left - x, x - left - 1),
      Math.max(0, back - z, z - back - 1),
    );
    const above = Math.max(0, bottom - (y + height - radius), y + radius - bottom - 1);
    const isCube = voxels[internals].blocks[voxels.get(block)]?.shape === "cube";
    const gap = Math.hypot(Math.max(0, aside - (isCube ? 0 : BULGE)), above) - radius;
    return gap <= (known.has(keyOf(voxels, block)) ? APART : NEAR);
  };

  // Smoothing leaves a foot a little above or below its block's floor.
  const own = voxels.blockAt([x, y + 0.5, z]);
  const contacts = columnAt(own);
  const reach = radius + BULGE + APART;
  const least = voxels.blockAt([x - reach, y + 0.5, z - reach]);
  const most = voxels.blockAt([x + reach, y + height + APART, z + reach]);
  for (let column = least[0]; column <= most[0]; column++) {
    for (let row = least[2]; row <= most[2]; row++) {
      const isOwn = column === own[0] && row === own[2];
      for (let level = own[1] + (isOwn ? 2 : 0); level <= most[1]; level++) {
        const block: Vec3 = [column, level, row];
        if (voxels.isSolid(block) && isAgainst(block)) contacts.push(block);
      }
    }
  }
  return contacts;
}

/** Runs `onTouch` for each block that the viewer was not touching a step ago. */
export function touchBlocks(world: World, voxels: VoxelWorld, entity: Entity): void {
  const { blocks } = voxels[internals];
  const { touching, inside } = world.store(VoxelViewer);
  const known = new Set(touching[entity]);
  const saved = inside[entity].split(",").map(Number);
  if (saved.length === 3 && saved.every(Number.isSafeInteger))
    for (const block of columnAt(saved)) known.add(keyOf(voxels, block));
  inside[entity] = "";

  const viewer = world.ref(entity);
  const contacts = contactsOf(world, voxels, entity, known);
  for (const block of contacts) {
    const type = voxels.get(block);
    const action = blocks[type]?.onTouch;
    if (!action || known.has(keyOf(voxels, block))) continue;
    // First, so that an action which throws is not run again.
    touching[entity] = [...touching[entity], keyOf(voxels, block)];
    runAction(world, voxels, action, { block, type, entity });
    if (!viewer.alive || !world.has(entity, VoxelViewer)) return;
  }
  // As the actions left them: a switch that turns into another must not set that off in turn.
  touching[entity] = contacts
    .filter((block) => blocks[voxels.get(block)]?.onTouch)
    .map((block) => keyOf(voxels, block));
}
