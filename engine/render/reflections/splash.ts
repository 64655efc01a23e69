import { mat4, vec3 } from "wgpu-matrix";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import { parseNumbers } from "../../ecs/field.ts";
import { describe } from "../../ecs/messages.ts";
import type { World } from "../../ecs/world.ts";
import type { Numbers } from "../../math/types.ts";
import { Hidden } from "../../scene/hidden.ts";
import { Water } from "../../scene/water.ts";
import { isWetCell, MASK_SIZE, outlineOf, waterShapeOf } from "../../scene/water-shape.ts";
import { getWorldMatrix } from "../../transform/world-space.ts";
import { HiddenFlags } from "../hidden.ts";
import { MOST_SPLASHES } from "./ripples.ts";

/** Metres from the surface within which something can splash. */
const SPLASH_REACH = 1.5;

/**
 * Sends rings out from a world-space point, on the water whose surface is nearest above or below it.
 * Returns that water, or `NO_ENTITY` if none is within 1.5 m. A water shows its latest eight.
 */
export function splash(world: World, position: Numbers, strength = 1): Entity {
  const point = parseNumbers(position, 3);
  if (!point || !(strength >= 0 && strength <= 10)) {
    const given = `${describe(position)} and ${describe(strength)}`;
    throw new Error(`A splash needs [x, y, z] and a strength from 0 to 10, not ${given}.`);
  }

  let nearest = { water: NO_ENTITY, gap: SPLASH_REACH, x: 0, z: 0 };
  for (const water of world.query(Water)) {
    if (world.has(water, Hidden) || world.resource(HiddenFlags)[water]) continue;
    const matrix = getWorldMatrix(world, water);
    const [x, y, z] = vec3.transformMat4(point, mat4.inverse(matrix));
    const [scaleX, scaleY, scaleZ] = mat4.getScaling(matrix);
    const mesh = outlineOf(world, water);
    const { min, max } = mesh.bounds;
    const cellOf = (value: number, axis: number): number =>
      Math.floor(((value - min[axis]) / (max[axis] - min[axis])) * MASK_SIZE);
    const gap = Math.abs(y * scaleY);
    const isOver = isWetCell(waterShapeOf(mesh).mask, cellOf(x, 0), cellOf(z, 2));
    if (isOver && gap <= nearest.gap) nearest = { water, gap, x: x * scaleX, z: z * scaleZ };
  }
  if (nearest.water === NO_ENTITY) return NO_ENTITY;

  const splashes = world.store(Water).splashes[nearest.water];
  splashes.push({ x: nearest.x, z: nearest.z, strength, time: world.time.elapsed });
  if (splashes.length > MOST_SPLASHES) splashes.shift();
  return nearest.water;
}
