import { Mesh, type Random, vec3 } from "minamo";
import { paint } from "./paint.ts";

const CLAMPED = { wrapU: "clamp", wrapV: "clamp" } as const;

export const grassTexture = paint((u, v) => {
  const isBlade = [0, 1, 2, 3, 4, 5, 6].some((blade) => {
    const rise = (1 - v) / (0.65 + 0.35 * Math.sin(blade * 7.7) ** 2);
    const centre = 0.26 + blade * 0.08 + (blade - 3) * 0.07 * rise * rise;
    return Math.abs(u - centre) < 0.028 * (1 - rise ** 2);
  });
  return [0.62 - 0.4 * v, 0.75 - 0.35 * v, 0.28 - 0.16 * v, Number(isBlade)];
}, CLAMPED);

export const leafTexture = paint((u, v) => {
  const halfWidth = 0.34 * Math.sin(Math.PI * v ** 1.3);
  const vein = Math.abs(u - 0.5) < 0.015 ? 0.08 : 0;
  return [0.42 + vein, 0.6 + vein, 0.2, Number(Math.abs(u - 0.5) < halfWidth)];
}, CLAMPED);

interface Card {
  foot: ArrayLike<number>;
  right: ArrayLike<number>;
  up: ArrayLike<number>;
}

function meshOf(cards: Card[]): Mesh {
  const corners = [0, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 0];
  const positions = cards.flatMap(({ foot, right, up }) =>
    [0, 2, 4, 6, 8, 10].flatMap((at) =>
      [0, 1, 2].map(
        (axis) => foot[axis] + right[axis] * (corners[at] - 0.5) + up[axis] * (1 - corners[at + 1]),
      ),
    ),
  );
  return new Mesh({ positions, uvs: cards.flatMap(() => corners) });
}

export function tuftMesh(): Mesh {
  const card = (angle: number): Card => ({
    foot: [0, 0, 0],
    right: [0.6 * Math.cos(angle), 0, 0.6 * Math.sin(angle)],
    up: [0.1 * Math.sin(angle), 0.5, 0.1 * Math.cos(angle)],
  });
  return meshOf([0, 2.1, 4.2].map(card));
}

/** Leaves in clumps around a point 3 m up. */
export function crownMesh(random: Random): Mesh {
  const way = (length: number): Float32Array =>
    vec3.setLength(
      [0, 1, 2].map(() => random.range(-1, 1)),
      length,
    );
  const clumps = Array.from({ length: 14 }, () => vec3.add(way(random.range(0.4, 1.1)), [0, 3, 0]));
  const leaf = (clump: Float32Array): Card => {
    const up = way(0.28);
    const right = vec3.setLength(vec3.cross(up, way(1)), 0.28);
    return { foot: vec3.add(clump, way(random.range(0.1, 0.55))), right, up };
  };
  return meshOf(clumps.flatMap((clump) => Array.from({ length: 90 }, () => leaf(clump))));
}
