import { hsl, sphereMesh } from "minamo";
import { SCALE } from "../../scale.ts";

export const COUNT = 20_000 * SCALE;
export const CAMERA = { position: [0, 0, 0], target: [0, 0, -1], degrees: 60, near: 0.5, far: 200 };
export const MESHES = Array.from({ length: 8 }, (_, index) =>
  sphereMesh({ radius: 0.2 + index * 0.02, segments: 4 + index }),
);
export const COLORS = Array.from({ length: 8 }, (_, index) => hsl(index / 8, 0.7, 0.6));

export const meshOf = (index) => (index >> 1) % 8;
export const colorOf = (index) => (index >> 4) % 8;

/** Even ones are in front of the camera, and odd ones behind it. */
export const STARTS = Array.from({ length: COUNT }, (_, index) => [
  ((index * 0.7548777) % 1) * 110 - 55,
  ((index * 0.5698403) % 1) * 60 - 30,
  (60 + ((index * 0.618034) % 1) * 40) * (index % 2 ? 1 : -1),
]);

/** Calls `place` for each with where it is in the next frame. */
export function mover(place) {
  const starts = new Float64Array(STARTS.flat());
  let frameCount = 0;
  return () => {
    const sway = Math.sin(++frameCount * 0.05);
    for (let index = 0; index < COUNT; index++) {
      place(index, starts[index * 3] + sway, starts[index * 3 + 1], starts[index * 3 + 2]);
    }
  };
}
