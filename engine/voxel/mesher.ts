// From cells to triangles. All that a corner gets comes from the cells around it, never from where
// the chunk lies, so neighbours agree to the last bit.
import type { ChunkSettings } from "./build-chunk.ts";
import { CHUNK, indexOf, placeOf, Shape, SIDE, STRIDES } from "./volume.ts";

export type ChunkMesh = Record<
  "positions" | "normals" | "colors" | "uvs" | "secondUvs",
  Float32Array
> & { indices: Uint32Array };

/** Of a cell. It makes a staircase a slope of 45° (Pensjö). */
const SMOOTHING = 0.125;
/** From a corner to the eight cells that meet at it. Bit 0 is set for those above it along X, and so on. */
const AROUND = Array.from({ length: 8 }, (_, bits) =>
  STRIDES.reduce((sum, stride, axis) => sum + (((bits >> axis) & 1) - 1) * stride, 0),
);

/** By which of the eight cells are solid: how far the corner moves along each axis. */
const SHIFTS = Float32Array.from({ length: 256 * 3 }, (_, at) => {
  const solid = [...AROUND.keys()].filter((bits) => (Math.floor(at / 3) >> bits) & 1);
  const above = solid.filter((bits) => (bits >> (at % 3)) & 1).length;
  return SMOOTHING * (2 * above - solid.length) * Math.sign(4 - solid.length);
});

class Mesher {
  readonly lists: Record<keyof ChunkMesh, number[]> = {
    positions: [],
    normals: [],
    colors: [],
    uvs: [],
    secondUvs: [],
    indices: [],
  };
  private readonly shapes: Uint8Array;
  /** By corner: 1 more than its row of `SHIFTS`, and than its vertex, once those are known. */
  private readonly patterns = new Uint16Array(SIDE ** 3);
  private readonly vertices = new Uint32Array(SIDE ** 3);

  constructor(
    private readonly volume: Uint8Array,
    private readonly settings: ChunkSettings,
    private readonly step: number,
  ) {
    this.shapes = new Uint8Array(volume.length);
    for (let at = 0; at < volume.length; at++) this.shapes[at] = settings.shapes[volume[at]];
  }

  addSurface(): void {
    for (let z = 0; z < CHUNK; z++) {
      for (let x = 0; x < CHUNK; x++) {
        for (let cell = indexOf(x, 0, z), end = cell + CHUNK; cell < end; cell++) {
          if (!this.isSolid(cell)) continue;
          for (let axis = 0; axis < 3; axis++) {
            if (!this.isSolid(cell - STRIDES[axis])) this.addFace(cell, axis, 0);
            if (!this.isSolid(cell + STRIDES[axis])) this.addFace(cell, axis, 1);
          }
        }
      }
    }
  }

  /**
   * Walls inside the ground, along the border. Just under the surface they close the cracks beside
   * a coarser chunk. A coarse chunk is walled all the way down, as a finer one's caves may end at it.
   */
  addSkirts(): void {
    for (let axis = 0; axis < 3; axis++) {
      const [along, across] = [STRIDES[(axis + 1) % 3], STRIDES[(axis + 2) % 3]];
      const reaches = [along, -along, across, -across].flatMap((stride) => [stride, 2 * stride]);
      for (const side of [0, 1]) {
        const isBuried = (cell: number): boolean =>
          this.shapes[cell] === Shape.Smooth && this.isSolid(cell + (2 * side - 1) * STRIDES[axis]);
        const isDeep = (cell: number): boolean =>
          isBuried(cell) && reaches.every((reach) => this.isSolid(cell + reach));
        for (let row = 0; row < CHUNK; row++) {
          const first = indexOf(0, 0, 0) + side * (CHUNK - 1) * STRIDES[axis] + row * across;
          for (let column = 0; column < CHUNK; ) {
            const cell = first + column * along;
            let length = 0;
            while (column + length < CHUNK && isDeep(cell + length * along)) length++;
            if (length > 0 ? this.step > 1 : isBuried(cell))
              this.addFace(cell, axis, side, length || 1);
            column += length || 1;
          }
        }
      }
    }
  }

  private isSolid(cell: number): boolean {
    return this.shapes[cell] >= Shape.Smooth;
  }

  /** An index into `SHIFTS`. A corner of a cube stays where it is. */
  private shiftOf(corner: number): number {
    if (this.patterns[corner] === 0) {
      let [pattern, isFixed] = [0, false];
      for (let bits = 0; bits < 8; bits++) {
        pattern |= Number(this.isSolid(corner + AROUND[bits])) << bits;
        isFixed ||= this.shapes[corner + AROUND[bits]] === Shape.Cube;
      }
      this.patterns[corner] = isFixed ? 1 : pattern + 1;
    }
    return (this.patterns[corner] - 1) * 3;
  }

  /** `length` is in cells, along the next axis. */
  private addFace(cell: number, axis: number, side: number, length = 1): void {
    const first = cell + side * STRIDES[axis];
    const sides = [STRIDES[(axis + 1) % 3] * length, STRIDES[(axis + 2) % 3]];
    const [along, across] = [sides[1 - side], sides[side]];
    const corners = [first, first + along, first + along + across, first + across];
    const isCube = this.shapes[cell] === Shape.Cube;
    const normal = [0, 0, 0].with(axis, 2 * side - 1);
    const [a, b, c, d] = corners.map((corner) =>
      isCube ? this.addVertex(corner, normal, [cell]) : this.sharedVertex(corner),
    );
    this.lists.indices.push(a, b, c, a, c, d);
  }

  /** Adds to `sum` the area vector of the face that has `first` as its least corner. */
  private addArea(sum: number[], first: number, axis: number, sign: number): void {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    const [a, b] = [this.shiftOf(first), this.shiftOf(first + STRIDES[u])];
    const [c, d] = [
      this.shiftOf(first + STRIDES[u] + STRIDES[v]),
      this.shiftOf(first + STRIDES[v]),
    ];
    // Its two diagonals, along the face's own axes.
    const [pu, pv, pw] = [
      SHIFTS[c + u] - SHIFTS[a + u] + 1,
      SHIFTS[c + v] - SHIFTS[a + v] + 1,
      SHIFTS[c + axis] - SHIFTS[a + axis],
    ];
    const [qu, qv, qw] = [
      SHIFTS[d + u] - SHIFTS[b + u] - 1,
      SHIFTS[d + v] - SHIFTS[b + v] + 1,
      SHIFTS[d + axis] - SHIFTS[b + axis],
    ];
    sum[u] += sign * (pv * qw - pw * qv);
    sum[v] += sign * (pw * qu - pu * qw);
    sum[axis] += sign * (pu * qv - pv * qu);
  }

  /** It has the mean normal and the mean look of the smooth faces that meet at the corner. */
  private sharedVertex(corner: number): number {
    if (this.vertices[corner]) return this.vertices[corner] - 1;
    const sum = [0, 0, 0];
    const cells: number[] = [];
    for (let bits = 0; bits < 8; bits++) {
      const cell = corner + AROUND[bits];
      for (let axis = 0; axis < 3 && this.shapes[cell] === Shape.Smooth; axis++) {
        const side = 1 - ((bits >> axis) & 1);
        if (this.isSolid(corner + AROUND[bits ^ (1 << axis)])) continue;
        this.addArea(sum, cell + side * STRIDES[axis], axis, 2 * side - 1);
        cells.push(cell);
      }
    }
    const length = Math.sqrt(sum[0] ** 2 + sum[1] ** 2 + sum[2] ** 2);
    const normal = length > 0 ? sum.map((part) => part / length) : [0, 1, 0];
    this.vertices[corner] = this.addVertex(corner, normal, cells.length > 0 ? cells : [corner]) + 1;
    return this.vertices[corner] - 1;
  }

  private addVertex(corner: number, normal: number[], cells: number[]): number {
    const { positions, normals, colors, uvs, secondUvs } = this.lists;
    const shift = this.shiftOf(corner);
    for (let axis = 0; axis < 3; axis++) {
      positions.push((placeOf(corner, axis) + SHIFTS[shift + axis]) * this.step);
      normals.push(normal[axis]);
    }
    for (let part = 0; part < 8; part++) {
      let sum = 0;
      for (const cell of cells) sum += this.settings.looks[this.volume[cell] * 8 + part];
      (part < 4 ? colors : part < 6 ? uvs : secondUvs).push(sum / cells.length);
    }
    return positions.length / 3 - 1;
  }
}

export function meshChunk(
  volume: Uint8Array,
  settings: ChunkSettings,
  step: number,
): { mesh: ChunkMesh; surfaceCount: number } {
  const mesher = new Mesher(volume, settings, step);
  mesher.addSurface();
  const { indices, ...attributes } = mesher.lists;
  const surfaceCount = indices.length;
  if (surfaceCount > 0) mesher.addSkirts();
  const floats = Object.entries(attributes).map(([name, list]) => [name, new Float32Array(list)]);
  return {
    mesh: { ...Object.fromEntries(floats), indices: new Uint32Array(indices) },
    surfaceCount,
  };
}
