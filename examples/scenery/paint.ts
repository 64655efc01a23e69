// Textures for the examples, painted by functions. All of them tile.
import { Random, Texture, type TextureOptions } from "minamo";

/** `at` takes u and v from 0 to 1, and gives a grey, rgb or rgba from 0 to 1. */
export function paint(
  at: (u: number, v: number) => number | number[],
  options: TextureOptions = {},
  size = 256,
): Texture {
  const data = new Uint8ClampedArray(size * size * 4);
  for (let pixel = 0; pixel < size * size; pixel++) {
    const value = at(((pixel % size) + 0.5) / size, (Math.floor(pixel / size) + 0.5) / size);
    const [red, green = red, blue = red, alpha = 1] = [value].flat();
    data.set([red * 255, green * 255, blue * 255, alpha * 255], pixel * 4);
  }
  return new Texture({ width: size, height: size, data }, options);
}

const random = new Random(7);
const TABLE = Array.from({ length: 4096 }, () => random.range(0, 1));

/** From 0 to 1, for a cell of a grid that repeats every `period`. */
const cellValue = (x: number, y: number, period: number, layer = 0): number =>
  TABLE[(((x + period) % period) + ((y + period) % period) * 67 + layer * 1301) % TABLE.length];

export const ease = (share: number): number => {
  const held = Math.min(Math.max(share, 0), 1);
  return held * held * (3 - 2 * held);
};

/** Cloudy noise from 0 to 1, with `cells` blots across. */
export function clouds(u: number, v: number, cells: number, octaves = 3): number {
  const [x, y] = [Math.floor(u * cells), Math.floor(v * cells)];
  const [right, down] = [ease(u * cells - x), ease(v * cells - y)];
  const row = (at: number): number =>
    cellValue(x, at, cells) * (1 - right) + cellValue(x + 1, at, cells) * right;
  const value = row(y) * (1 - down) + row(y + 1) * down;
  return octaves > 1 ? value * 0.55 + clouds(u, v, cells * 2, octaves - 1) * 0.45 : value;
}

/** Rounded stones: the height at a place, and the shade of the stone that is there. */
export function stones(u: number, v: number, cells = 6): { height: number; shade: number } {
  const near = [-1, 0, 1].flatMap((right) =>
    [-1, 0, 1].map((down) => {
      const [x, y] = [Math.floor(u * cells) + right, Math.floor(v * cells) + down];
      const offset = (layer: number): number => 0.2 + 0.6 * cellValue(x, y, cells, layer);
      const distance = Math.hypot(x + offset(0) - u * cells, y + offset(1) - v * cells);
      return { distance, shade: cellValue(x, y, cells, 2) };
    }),
  );
  const [first, second] = near.sort((a, b) => a.distance - b.distance);
  const rise = 1 - Math.exp(-7 * (second.distance - first.distance));
  return { height: rise * (0.8 + 0.2 * first.shade), shade: first.shade };
}

export function cobbles(options: TextureOptions = {}): { colorMap: Texture; heightMap: Texture } {
  const color = (u: number, v: number): number[] => {
    const { height, shade } = stones(u, v);
    const level = (0.4 + 0.6 * ease(height * 1.8)) * (0.5 + 0.2 * shade + 0.2 * clouds(u, v, 32));
    return [level, level * (0.97 - 0.06 * shade), level * (0.97 - 0.16 * shade)];
  };
  const height = (u: number, v: number): number =>
    stones(u, v).height * 0.92 + 0.08 * clouds(u, v, 24);
  return { colorMap: paint(color, options), heightMap: paint(height, options) };
}
