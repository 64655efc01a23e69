// Most are near white, and take their colour from the vertices.
import { Random, type Texture } from "minamo";
import { clouds, ease, paint, stones } from "../../examples/scenery/paint.ts";

const random = new Random(11);
const SHADES = Array.from({ length: 256 }, () => random.next());

/** Courses of blocks: the metres to the nearest joint, the place within the block, and its shade. */
function courses(u: number, v: number, columns: number, rows: number) {
  const row = Math.floor(v * rows);
  const across = (u * columns + (row % 2) * 0.5 + SHADES[row] * 0.3) % columns;
  const [right, down] = [across % 1, (v * rows) % 1];
  const edge = Math.min(
    (0.5 - Math.abs(right - 0.5)) / columns,
    (0.5 - Math.abs(down - 0.5)) / rows,
  );
  return { edge: edge * 2, right, down, shade: SHADES[row * columns + Math.floor(across) + 20] };
}

function stoneHeight(u: number, v: number): number {
  const { edge, shade } = courses(u, v, 3, 6);
  return (
    ease(edge / 0.035 + clouds(u, v, 12) - 0.5) * (0.55 + 0.2 * shade + 0.25 * clouds(u, v, 9, 4))
  );
}

function stone(u: number, v: number): number[] {
  const { shade } = courses(u, v, 3, 6);
  const level =
    (0.55 + 0.45 * ease(stoneHeight(u, v) * 2)) * (0.62 + 0.18 * shade + 0.2 * clouds(u, v, 14, 4));
  return [level, level * (1 - 0.05 * shade), level * (1 - 0.12 * shade)];
}

function roofHeight(u: number, v: number): number {
  const { right, down } = courses(u, v, 8, 8);
  return 0.55 * Math.sin(right * Math.PI) ** 0.6 + 0.45 * down * ease((1 - down) * 12);
}

function roof(u: number, v: number): number {
  const { shade, down } = courses(u, v, 8, 8);
  return (0.55 + 0.45 * ease(down * 2.5)) * (0.5 + 0.25 * roofHeight(u, v) + 0.25 * shade);
}

function cobbles(u: number, v: number): number[] {
  const { height, shade } = stones(u, v, 8);
  const level = (0.4 + 0.6 * ease(height * 1.8)) * (0.6 + 0.22 * shade + 0.18 * clouds(u, v, 32));
  return [level, level * (0.98 - 0.04 * shade), level * (1 - 0.12 * shade)];
}

function timber(u: number, v: number): number {
  const gap = ease((0.5 - Math.abs(((u * 10) % 1) - 0.5)) * 14);
  const grain = clouds((u * 8) % 1, v, 5);
  return (0.6 + 0.4 * gap) * (0.6 + 0.15 * SHADES[Math.floor(u * 10)] + 0.25 * grain);
}

/** A hanging willow spray. */
function leaves(u: number, v: number): number[] {
  const isLeaf = [0.2, 0.5, 0.8].some((stem, index) => {
    const across = Math.abs(u - stem - 0.04 * Math.sin(v * 7 + index * 2));
    const along = (v * 9 + index * 0.4 - across * 9 + 9) % 1;
    return (
      v < 0.97 - index * 0.09 &&
      (across < 0.008 || (across < 0.13 && along < 0.62 * (1 - across / 0.14)))
    );
  });
  return [0.75 + 0.25 * v, 0.85 + 0.15 * v, 0.6, Number(isLeaf)];
}

function reeds(u: number, v: number): number[] {
  const blades = SHADES.slice(0, 11).map((shade, blade) => {
    const rise = (1 - v) / (0.6 + 0.4 * shade);
    const offset = Math.abs(u - 0.2 - blade * 0.06 - (blade - 5) * 0.035 * rise * rise);
    const isHead = blade % 3 === 1 && rise > 0.8 && rise < 0.93 && offset < 0.014;
    return isHead ? 2 : Number(offset < 0.013 * (1 - rise ** 3));
  });
  return blades.includes(2)
    ? [0.5, 0.3, 0.2, 1]
    : [0.9 - 0.4 * v, 0.95 - 0.3 * v, 0.6, Math.max(...blades)];
}

export const paintTextures = (): Record<string, Texture> => ({
  cobbles: paint(cobbles, {}, 384),
  "cobbles-height": paint(
    (u, v) => stones(u, v, 8).height * 0.92 + 0.08 * clouds(u, v, 24),
    {},
    384,
  ),
  stone: paint(stone),
  "stone-height": paint(stoneHeight),
  roof: paint(roof),
  "roof-height": paint(roofHeight),
  plaster: paint((u, v) => 0.78 + 0.22 * clouds(u, v, 4, 6)),
  timber: paint(timber),
  leaves: paint(leaves),
  reeds: paint(reeds),
});
