// Fields of Detour's that its bindings leave out, reached by their place in its memory. This is why
// package.json names an exact version of the library.
import type { Vec3 } from "../math/types.ts";
import { type Recast, recast } from "./recast.ts";

/** In 32-bit words from the start of a dtPathCorridor. */
const CORRIDOR = { target: 3, path: 6, length: 7 };
/** In 32-bit words from the start of a dtRaycastHit. */
const HIT = { path: 5 };

/** The most polygons that the crowd keeps for an agent, less room for those that it adds itself. */
export const LONGEST_CORRIDOR = 224;

const wordAt = (thing: object): number => recast.Module.getPointer(thing) / 4;

/**
 * Hands an agent its path. The crowd would find one itself, but visits only 100 polygons a step for
 * all agents together, so that the last of an army would wait for minutes.
 */
export function fillCorridor(
  corridor: Recast.dtPathCorridor,
  polygons: Uint32Array,
  target: Vec3,
): void {
  const { HEAPU32, HEAPF32 } = recast.Module;
  const start = wordAt(corridor);
  HEAPF32.set(target, start + CORRIDOR.target);
  HEAPU32.set(polygons, HEAPU32[start + CORRIDOR.path] / 4);
  HEAPU32[start + CORRIDOR.length] = polygons.length;
}

/** The polygons ahead of an agent, from the one that it is in. Good until Recast next allocates. */
export function polygonsIn(corridor: Recast.dtPathCorridor): Uint32Array {
  const { HEAPU32 } = recast.Module;
  const start = wordAt(corridor);
  const first = HEAPU32[start + CORRIDOR.path] / 4;
  return HEAPU32.subarray(first, first + HEAPU32[start + CORRIDOR.length]);
}

/** Has rays list the polygons that they cross in `buffer`. */
export function lendPathBuffer(hit: Recast.dtRaycastHit, buffer: Recast.UnsignedIntArray): void {
  recast.Module.HEAPU32[wordAt(hit) + HIT.path] = buffer.getDataPointer();
  hit.maxPath = buffer.size;
}
