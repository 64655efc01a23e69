import { BOX_FLOATS } from "./bounds.ts";
import type { Numbers } from "./types.ts";

/** Each clip-space bound as weights on (x, y, z, w): inside where the sum is not negative. */
export const CLIP_PLANES = [
  [1, 0, 0, 1],
  [-1, 0, 0, 1],
  [0, 1, 0, 1],
  [0, -1, 0, 1],
  [0, 0, -1, 1],
  [0, 0, 1, 0],
];

/** The volume that a camera sees, as world-space planes facing inwards. */
export class Frustum {
  private readonly planes = new Float64Array((CLIP_PLANES.length + 1) * 4);

  setFromMatrix(clipFromWorld: Numbers, extraPlane: Numbers = [0, 0, 0, 1]): void {
    this.planes.set(extraPlane, CLIP_PLANES.length * 4);
    for (let plane = 0; plane < CLIP_PLANES.length; plane++) {
      const weights = CLIP_PLANES[plane];
      for (let column = 0; column < 4; column++) {
        let sum = 0;
        for (let row = 0; row < 4; row++) sum += weights[row] * clipFromWorld[column * 4 + row];
        this.planes[plane * 4 + column] = sum;
      }
    }
  }

  /** Keeps, at the start of `items`, those whose packed boxes it may touch. Returns how many. */
  keepTouching(boxes: Float32Array, items: Uint32Array, count: number): number {
    const { planes } = this;
    let left = count;
    // A plane at a time, so that it stays in registers and the list shrinks for the next.
    for (let plane = 0; plane < planes.length; plane += 4) {
      const [x, y, z] = [planes[plane], planes[plane + 1], planes[plane + 2]];
      const [width, height, depth] = [Math.abs(x), Math.abs(y), Math.abs(z)];
      const offset = planes[plane + 3];
      if (width + height + depth === 0 && offset >= 0) continue;
      let kept = 0;
      for (let index = 0; index < left; index++) {
        const item = items[index];
        const at = item * BOX_FLOATS;
        const distance = x * boxes[at] + y * boxes[at + 1] + z * boxes[at + 2] + offset;
        const reach = width * boxes[at + 4] + height * boxes[at + 5] + depth * boxes[at + 6];
        items[kept] = item;
        kept += Number(!(distance + reach < 0));
      }
      left = kept;
    }
    return left;
  }

  /** Conservative: a packed box just outside a corner may pass. */
  touchesBox(box: Float32Array, at: number): boolean {
    const { planes } = this;
    for (let plane = 0; plane < planes.length; plane += 4) {
      const x = planes[plane];
      const y = planes[plane + 1];
      const z = planes[plane + 2];
      const distance = x * box[at] + y * box[at + 1] + z * box[at + 2] + planes[plane + 3];
      const reach =
        Math.abs(x) * box[at + 4] + Math.abs(y) * box[at + 5] + Math.abs(z) * box[at + 6];
      if (distance + reach < 0) return false;
    }
    return true;
  }
}
