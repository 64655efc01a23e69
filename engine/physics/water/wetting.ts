// Which parts of a body are in which water.
import { quatn, vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import type { Body } from "../body.ts";
import { poseOf } from "../rapier.ts";
import { pointOutside, rotationOf } from "../world-pose.ts";
import { type Hull, hullsOf, type Immersion } from "./hull.ts";
import type { Pool } from "./pools.ts";

/** A collider's part in the water. Its `centre` is in world space. */
export interface WetPart extends Immersion {
  readonly pool: Pool;
  /** The hull's own X, Y and Z, in world space. */
  readonly axes: readonly Vec3[];
}

export interface Wetting {
  readonly parts: readonly WetPart[];
  /** Of the whole body, wet or dry. */
  readonly volume: number;
}

export function axesOf(rotation: number[]): Vec3[] {
  const units = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  return units.map((unit) => vec3n.transformQuat(unit, rotation) as Vec3);
}

/** Where waters overlap or adjoin, a collider is in the one that covers most of it. */
function wetPartOf(hull: Hull, pose: number[], pools: readonly Pool[]): WetPart | undefined {
  const rotation = rotationOf(pose);
  let best: WetPart | undefined;
  for (const pool of pools) {
    if (!pool.isNear(pose, hull.reach)) continue;
    const up = vec3n.transformQuat(pool.up, quatn.conjugate(rotation)) as Vec3;
    const immersion = hull.immerse(up, pool.depthOf(pose));
    if (!immersion || immersion.volume <= (best?.volume ?? 0)) continue;
    const centre = pointOutside(pose, immersion.centre);
    if (pool.spans(centre)) best = { ...immersion, centre, pool, axes: axesOf(rotation) };
  }
  return best;
}

export function wettingOf(body: Body, pools: readonly Pool[]): Wetting {
  const parts: WetPart[] = [];
  let volume = 0;
  for (const { handle, isTrigger } of body.pieces) {
    if (isTrigger) continue;
    const pose = poseOf(handle);
    for (const hull of hullsOf(handle)) {
      volume += hull.volume;
      const part = wetPartOf(hull, pose, pools);
      if (part) parts.push(part);
    }
  }
  return { parts, volume };
}
