import { Texture } from "../assets/texture.ts";
import { Random } from "../math/random.ts";
import type { BlockTypes } from "./blocks.ts";

const SIZE = 128;

/** Noise that tiles, with `cells` across. */
function valueNoise(random: Random, cells: number): (u: number, v: number) => number {
  const values = Array.from({ length: cells * cells }, () => random.next() - 0.5);
  const at = (x: number, y: number): number => values[(y % cells) * cells + (x % cells)];
  const mix = (a: number, b: number, share: number): number =>
    a + (b - a) * share * share * (3 - 2 * share);
  return (u, v) => {
    const [x, y, across, down] = [
      Math.floor(u * cells),
      Math.floor(v * cells),
      (u * cells) % 1,
      (v * cells) % 1,
    ];
    return mix(
      mix(at(x, y), at(x + 1, y), across),
      mix(at(x, y + 1), at(x + 1, y + 1), across),
      down,
    );
  };
}

function paint(level: (u: number, v: number) => number): Texture {
  const data = new Uint8ClampedArray(SIZE * SIZE * 4).fill(255);
  for (let pixel = 0; pixel < SIZE * SIZE; pixel++) {
    data.fill(
      255 * level((pixel % SIZE) / SIZE, Math.floor(pixel / SIZE) / SIZE),
      pixel * 4,
      pixel * 4 + 3,
    );
  }
  return new Texture({ width: SIZE, height: SIZE, data });
}

/** The types that the default generator needs, and brick to build with. */
export function defaultBlocks(): BlockTypes {
  const random = new Random(7);
  const [wide, middle, fine, grain] = [3, 7, 19, 64].map((cells) => valueNoise(random, cells));
  const blades = paint(
    (u, v) => 0.84 + 0.08 * middle(u, v) + 0.12 * fine(u, v) + 0.16 * grain(u, v),
  );
  const rock = paint(
    (u, v) =>
      0.62 +
      0.9 * Math.abs(wide(u, v) + 0.5 * middle(v, u)) +
      0.14 * fine(u, v) +
      0.04 * grain(u, v),
  );
  const grit = paint((u, v) => 0.9 + 0.06 * fine(u, v) + 0.08 * grain(v, u));
  const bricks = paint((u, v) => {
    const isMortar = (v * 8) % 1 < 0.12 || (u * 4 + Math.floor(v * 8) / 2) % 1 < 0.06;
    return (isMortar ? 0.55 : 0.9) + 0.1 * fine(u, v) + 0.06 * grain(u, v);
  });
  return {
    grass: { color: "#6f9e45", texture: blades },
    earth: { color: "#86694a", texture: grit },
    stone: { color: "#9a958c", texture: rock },
    wetStone: { color: "#9a958c", texture: rock, wet: 1 },
    sand: { color: "#d6c493", texture: grit },
    water: { shape: "liquid" },
    brick: { shape: "cube", color: "#b9694c", texture: bricks },
    lamp: { shape: "cube", color: "#ffc27a", light: { intensity: 16, range: 13 } },
  };
}
