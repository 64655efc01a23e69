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

  /** As eight of x, then of y, of z and of the offset, widened by what single precision loses. */
  writeTransposed(out: Float32Array): void {
    for (const [at, part] of this.planes.entries()) {
      const margin = at % 4 === 3 ? Math.abs(part) * 1e-6 : 0;
      out[(at % 4) * 8 + (at >> 2)] = part + margin;
    }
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
