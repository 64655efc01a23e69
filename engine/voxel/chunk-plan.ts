// Which chunks a viewer needs: an octree that is finest around it.
import type { Vec3 } from "../math/types.ts";
import { CHUNK } from "./volume.ts";

/** A cube is split while the viewer is within this part of its side. */
const SPLIT = 0.6;
const COARSEST_STEP = 16;

export interface ChunkPlace {
  readonly key: string;
  /** Its least block. */
  readonly corner: Vec3;
  readonly step: number;
}

export const placeAt = (corner: Vec3, step: number): ChunkPlace => ({
  key: `${step}:${corner}`,
  corner,
  step,
});

export function distanceTo({ corner, step }: ChunkPlace, point: Vec3): number {
  const [x, y, z] = corner.map((least, axis) =>
    Math.max(0, least - point[axis], point[axis] - least - CHUNK * step),
  );
  return Math.hypot(x, y, z);
}

export function overlap(a: ChunkPlace, b: ChunkPlace): boolean {
  return a.corner.every(
    (least, axis) =>
      least < b.corner[axis] + CHUNK * b.step && b.corner[axis] < least + CHUNK * a.step,
  );
}

/** Those of one step that come within `reach` of a point along every axis. */
export function placesAround(point: Vec3, reach: number, step: number): ChunkPlace[] {
  const side = CHUNK * step;
  const [xs, ys, zs] = point.map((centre) => {
    const [first, last] = [
      Math.floor((centre - reach) / side),
      Math.floor((centre + reach) / side),
    ];
    return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * side);
  });
  return xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => placeAt([x, y, z], step))));
}

/** Nearest first. None overlap. */
export function planChunks(viewer: Vec3, reach: number): ChunkPlace[] {
  const found: [number, ChunkPlace][] = [];
  const visit = (place: ChunkPlace): void => {
    const distance = distanceTo(place, viewer);
    const side = CHUNK * place.step;
    if (distance > reach) return;
    if (place.step === 1 || distance > side * SPLIT) found.push([distance, place]);
    else {
      for (let bits = 0; bits < 8; bits++) {
        visit(
          placeAt(
            place.corner.map((least, axis) => least + (((bits >> axis) & 1) * side) / 2) as Vec3,
            place.step / 2,
          ),
        );
      }
    }
  };
  placesAround(viewer, reach, COARSEST_STEP).forEach(visit);
  return found.sort(([a], [b]) => a - b).map(([, place]) => place);
}
