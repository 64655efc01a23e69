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

/** Everything goes round a circle of 2 m, so slowly that it is never back where it began. */
const offsetAt = (seconds) => [2 * Math.sin(0.3 * seconds), 2 * Math.cos(0.3 * seconds)];

/** Gives a function of the time, which calls `place` for each with where it is then. */
export function mover(place) {
  const starts = new Float64Array(STARTS.flat());
  return (seconds) => {
    const [x, y] = offsetAt(seconds);
    for (let index = 0; index < COUNT; index++) {
      place(index, starts[index * 3] + x, starts[index * 3 + 1] + y, starts[index * 3 + 2]);
    }
  };
}

/** The 64 sets that share a mesh and a colour, for a peer to draw as instances. */
export function instanceSets() {
  const sets = Map.groupBy(
    STARTS.keys(),
    (index) => colorOf(index) * MESHES.length + meshOf(index),
  );
  return [...sets.values()].map((members) => ({
    mesh: meshOf(members[0]),
    color: colorOf(members[0]),
    count: members.length,
    starts: new Float64Array(members.flatMap((index) => STARTS[index])),
    matrices: new Float32Array(members.length * 16).map((_, at) => Number((at % 16) % 5 === 0)),
  }));
}

/** Writes where the sets' members are at that time straight into their matrices. */
export function moveSets(sets, seconds) {
  const [x, y] = offsetAt(seconds);
  for (const { count, starts, matrices } of sets) {
    for (let index = 0; index < count; index++) {
      matrices[index * 16 + 12] = starts[index * 3] + x;
      matrices[index * 16 + 13] = starts[index * 3 + 1] + y;
      matrices[index * 16 + 14] = starts[index * 3 + 2];
    }
  }
}
