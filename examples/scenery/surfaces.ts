// Building materials for the examples' scenery, painted from seeded random numbers.
import { type Color, Material, Mesh, Random, Texture } from "minamo";

const SIZE = 256;

/** Courses of stones or tiles, each of its own shade, with sunken joints. One repeat is 2 m square. */
export function masonry(color: Color, columns: number, rows: number, roughness: number): Material {
  const random = new Random(columns * 31 + rows);
  const shades = Array.from({ length: columns * rows }, () => random.range(0.62, 1));
  const shifts = Array.from({ length: rows }, (_, row) => (row % 2) * 0.5 + random.range(0, 0.25));
  const grain = Array.from({ length: SIZE * SIZE }, () => random.range(-1, 1));

  const stoneAt = (x: number, y: number): { shade: number; height: number } => {
    const down = ((y % SIZE) / SIZE) * rows;
    const across = ((x / SIZE) * columns + shifts[Math.floor(down)]) % columns;
    const fromEdge = (along: number, count: number): number =>
      ((0.5 - Math.abs((along % 1) - 0.5)) * SIZE) / count;
    const rise = Math.min(fromEdge(across, columns), fromEdge(down, rows), 3) / 3;
    const shade = shades[Math.floor(down) * columns + Math.floor(across)];
    const speck = grain[(y % SIZE) * SIZE + (x % SIZE)];
    return {
      shade: shade * (0.5 + 0.5 * rise) + speck * 0.04,
      height: rise * shade + speck * 0.05,
    };
  };

  const colors = new Uint8ClampedArray(SIZE * SIZE * 4);
  const normals = new Uint8ClampedArray(SIZE * SIZE * 4);
  for (let at = 0; at < SIZE * SIZE; at++) {
    const [x, y] = [at % SIZE, Math.floor(at / SIZE)];
    const { shade, height } = stoneAt(x, y);
    const slopes = [height - stoneAt(x + 1, y).height, stoneAt(x, y + 1).height - height];
    colors.set([shade * 255, shade * 255, shade * 255, 255], at * 4);
    normals.set([128 + slopes[0] * 190, 128 + slopes[1] * 190, 255, 255], at * 4);
  }
  const texture = (data: Uint8ClampedArray): Texture =>
    new Texture({ width: SIZE, height: SIZE, data });
  return new Material({ color, roughness, colorMap: texture(colors), normalMap: texture(normals) });
}

/** Gathers flat faces into one mesh, with UVs in units of 2 m so that masonry lines up. */
export class FaceList {
  private readonly positions: number[] = [];
  private readonly uvs: number[] = [];

  /** The corners run anticlockwise, seen from outside. */
  face(...corners: number[][]): void {
    const spans = [0, 1, 2].map(
      (axis) =>
        Math.max(...corners.map((at) => at[axis])) - Math.min(...corners.map((at) => at[axis])),
    );
    const across = spans[0] > spans[2] ? 0 : 2;
    const down = spans[1] > 0.01 ? 1 : 2 - across;
    for (let corner = 2; corner < corners.length; corner++) {
      for (const point of [corners[0], corners[corner - 1], corners[corner]]) {
        this.positions.push(...point);
        this.uvs.push(point[across] / 2, -point[down] / 2);
      }
    }
  }

  /** A box between two opposite corners. */
  box(first: number[], second: number[]): void {
    const corner = (bits: number): number[] =>
      first.map((value, axis) => ((bits >> axis) & 1 ? Math.max : Math.min)(value, second[axis]));
    const faces = [
      [4, 5, 7, 6],
      [1, 0, 2, 3],
      [5, 1, 3, 7],
      [0, 4, 6, 2],
      [6, 7, 3, 2],
      [0, 1, 5, 4],
    ];
    for (const face of faces) this.face(...face.map(corner));
  }

  toMesh(): Mesh {
    return new Mesh({ positions: this.positions, uvs: this.uvs });
  }
}
