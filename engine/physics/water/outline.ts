import type { Mesh } from "../../assets/mesh.ts";
import { clamp } from "../../math/scalar.ts";

const MOST_CELLS = 128;
/** Lets a point on the edge between two triangles be in both. */
const SLACK = 1e-6;

/** Tells exactly whether a point is over a flat mesh. A grid keeps the triangles to try few. */
export class Outline {
  private readonly side: number;
  /** For each cell, where the triangles that may reach into it begin among the indices. */
  private readonly cells: number[][];

  constructor(private readonly surface: Mesh) {
    const { indices, positions, triangleCount } = surface;
    this.side = clamp(Math.round(Math.sqrt(triangleCount / 2)), 1, MOST_CELLS);
    this.cells = Array.from({ length: this.side ** 2 }, () => []);
    for (let first = 0; first < indices.length; first += 3) {
      const corners = [...indices.subarray(first, first + 3)];
      const columns = corners.map((vertex) => this.cellAlong(0, positions[vertex * 3]));
      const rows = corners.map((vertex) => this.cellAlong(2, positions[vertex * 3 + 2]));
      for (let row = Math.min(...rows); row <= Math.max(...rows); row++) {
        for (let column = Math.min(...columns); column <= Math.max(...columns); column++) {
          this.cells[row * this.side + column].push(first);
        }
      }
    }
  }

  /** In the mesh's own space. */
  covers(x: number, z: number): boolean {
    const cell = this.cells[this.cellAlong(2, z) * this.side + this.cellAlong(0, x)];
    return cell.some((first) => this.isInTriangle(first, x, z));
  }

  private cellAlong(axis: number, value: number): number {
    const { min, max } = this.surface.bounds;
    const share = (value - min[axis]) / (max[axis] - min[axis]) || 0;
    return clamp(Math.floor(share * this.side), 0, this.side - 1);
  }

  private isInTriangle(first: number, x: number, z: number): boolean {
    const { indices, positions } = this.surface;
    const areas = [0, 1, 2].map((corner) => {
      const from = indices[first + corner] * 3;
      const to = indices[first + ((corner + 1) % 3)] * 3;
      return (
        (positions[from] - x) * (positions[to + 2] - z) -
        (positions[to] - x) * (positions[from + 2] - z)
      );
    });
    const whole = areas[0] + areas[1] + areas[2];
    return areas.every((area) => area / whole > -SLACK);
  }
}

const outlines = new WeakMap<Mesh, Outline>();

export function outlineFor(surface: Mesh): Outline {
  const outline = outlines.get(surface) ?? new Outline(surface);
  outlines.set(surface, outline);
  return outline;
}
