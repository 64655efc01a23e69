// The lights workload's scene, with its valleys flooded.
export const LEVEL = -0.3;
export const SIDE = 80;
export const RESOLUTION = 0.5;
/** Black, as each engine lights the body of its water in its own way. */
export const COLOR = [0, 0, 0];

/** An unlit box over a pool, by whose reflection a picture shows that reflections were drawn. */
export const MARKER = { position: [12.5, 14, -8.5], side: 8, color: [1, 0, 0] };

export const RIPPLE_SIZE = 128;

/** A normal map for the peers. Minamo computes its ripples. */
export function rippleTexels() {
  const size = RIPPLE_SIZE;
  return new Uint8Array(size * size * 4).map((_, at) => {
    const turns = [(at >> 2) % size, at >> 9].map((texel) => (texel / size) * 2 * Math.PI);
    const slopes = [Math.sin(turns[0] * 5 + turns[1] * 2), Math.sin(turns[1] * 7 - turns[0] * 3)];
    return at % 4 < 2 ? 128 + 10 * slopes[at % 4] : 255;
  });
}
