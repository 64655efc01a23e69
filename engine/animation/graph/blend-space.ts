import type { BlendPoint } from "./definition.ts";

const xOf = ({ at }: BlendPoint): number => (typeof at === "number" ? at : at[0]);
const yOf = ({ at }: BlendPoint): number => (typeof at === "number" ? 0 : at[1]);

/**
 * Johansen's gradient bands: a point's pull falls to 0 on the way to each other point. Along one
 * axis, that is a straight mix of the two neighbours. The weights sum to 1.
 */
export function blendWeights(
  points: readonly BlendPoint[],
  x: number,
  y: number,
  out: number[],
): void {
  let total = 0;
  for (let index = 0; index < points.length; index++) {
    const point = points[index];
    let pull = 1;
    for (const other of points) {
      if (other === point) continue;
      const spanX = xOf(other) - xOf(point);
      const spanY = yOf(other) - yOf(point);
      const along = (x - xOf(point)) * spanX + (y - yOf(point)) * spanY;
      pull = Math.min(pull, 1 - along / (spanX * spanX + spanY * spanY));
    }
    out[index] = Math.max(pull, 0);
    total += out[index];
  }
  for (let index = 0; index < points.length; index++) out[index] /= total;
}
