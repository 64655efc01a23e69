import { CLIP_PLANES } from "../../math/frustum.ts";
import type { View } from "../view.ts";
import type { Reflector } from "./reflectors.ts";

/** A part of the screen, in clip space. */
export interface Patch {
  left: number;
  right: number;
  bottom: number;
  top: number;
  /** Of what is covered inside the rectangle. The whole screen has 4. */
  area: number;
}

/** Four corners, and one more for each plane that cuts them. */
const MOST_CORNERS = 4 + CLIP_PLANES.length;
let corners = new Float64Array(MOST_CORNERS * 4);
let spare = new Float64Array(MOST_CORNERS * 4);

function projectCorners({ mesh: { box }, rows }: Reflector, { clipFromWorld }: View): void {
  for (let corner = 0; corner < 4; corner++) {
    const x = box[0] + (corner === 1 || corner === 2 ? box[4] : -box[4]);
    const z = box[2] + (corner >= 2 ? box[6] : -box[6]);
    // A slab's visible face is its top.
    const y = Math.max(box[1] + box[5], 0);
    for (let part = 0; part < 4; part++) {
      let sum = clipFromWorld[12 + part];
      for (let axis = 0; axis < 3; axis++) {
        const row = axis * 4;
        sum +=
          clipFromWorld[row + part] *
          (rows[row] * x + rows[row + 1] * y + rows[row + 2] * z + rows[row + 3]);
      }
      corners[corner * 4 + part] = sum;
    }
  }
}

/** Cuts the polygon by one plane, and returns its new number of corners. */
function cut(count: number, plane: readonly number[]): number {
  let kept = 0;
  for (let corner = 0; corner < count; corner++) {
    const here = corner * 4;
    const next = ((corner + 1) % count) * 4;
    let inside = 0;
    let nextInside = 0;
    for (let part = 0; part < 4; part++) {
      inside += plane[part] * corners[here + part];
      nextInside += plane[part] * corners[next + part];
    }
    if (inside >= 0) {
      for (let part = 0; part < 4; part++) spare[kept * 4 + part] = corners[here + part];
      kept++;
    }
    if (inside >= 0 === nextInside >= 0) continue;
    const share = inside / (inside - nextInside);
    for (let part = 0; part < 4; part++) {
      spare[kept * 4 + part] = corners[here + part] * (1 - share) + corners[next + part] * share;
    }
    kept++;
  }
  [corners, spare] = [spare, corners];
  return kept;
}

/** Grows `patch` by the visible part of the reflector's rectangle. False if none is visible. */
export function addToPatch(patch: Patch, reflector: Reflector, view: View): boolean {
  projectCorners(reflector, view);
  let count = 4;
  for (const plane of CLIP_PLANES) count = cut(count, plane);

  let area = 0;
  for (let corner = 0; corner < count; corner++) {
    const next = ((corner + 1) % count) * 4;
    const x = corners[corner * 4] / corners[corner * 4 + 3];
    const y = corners[corner * 4 + 1] / corners[corner * 4 + 3];
    area += (x * corners[next + 1] - y * corners[next]) / corners[next + 3];
    patch.left = Math.min(patch.left, x);
    patch.right = Math.max(patch.right, x);
    patch.bottom = Math.min(patch.bottom, y);
    patch.top = Math.max(patch.top, y);
  }
  patch.area += Math.abs(area) / 2;
  return count >= 3;
}
