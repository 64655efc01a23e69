// The bytes of a tile, as Detour lays them out (version 7, with 32-bit references).

const MAGIC = 0x444e4156;
const VERSION = 7;
const HEADER_BYTES = 100;
/** In 16-bit words: a link, six vertices, six neighbours, the flags, then two bytes. */
const POLYGON_WORDS = 16;
const [VERTICES_AT, NEIGHBOURS_AT, FLAGS_AT, COUNT_AT] = [2, 8, 14, 15];

/** A tile's parts, as views that may be written. */
export class TileData {
  /** Of the ground. Those of links come after them. */
  readonly polygonCount: number;
  /** The ground's, and then the two ends of each link. */
  readonly vertices: Float32Array;
  /** Further points within the polygons, which give their heights. */
  readonly detailVertices: Float32Array;
  readonly linkCount: number;
  private readonly polygons: Uint16Array;
  private readonly details: Uint32Array;
  private readonly detailTriangles: Uint8Array;

  /** Throws if the bytes are not a tile's. They must begin on a multiple of four. */
  constructor({ buffer, byteOffset, length }: Uint8Array) {
    const header = new Int32Array(buffer, byteOffset, Math.min(length, HEADER_BYTES) >> 2);
    const [polygons, vertices, joins, details, points, triangles, nodes, links] = header.slice(6);
    const sizes = [vertices * 12, polygons * 32, joins * 12, details * 12, points * 12];
    sizes.push(triangles * 4, nodes * 16, links * 36);
    const startOf = (part: number): number =>
      sizes.slice(0, part).reduce((sum, size) => sum + size, byteOffset + HEADER_BYTES);
    const isWhole = sizes.every((size) => size >= 0) && startOf(8) === byteOffset + length;
    if (header[0] !== MAGIC || header[1] !== VERSION || !isWhole) {
      throw new Error("a tile is not in Detour's format");
    }
    this.polygonCount = polygons - links;
    this.linkCount = links;
    this.vertices = new Float32Array(buffer, startOf(0), vertices * 3);
    this.polygons = new Uint16Array(buffer, startOf(1), polygons * POLYGON_WORDS);
    this.details = new Uint32Array(buffer, startOf(3), details * 3);
    this.detailVertices = new Float32Array(buffer, startOf(4), points * 3);
    this.detailTriangles = new Uint8Array(buffer, startOf(5), triangles * 4);
  }

  flagsOf(polygon: number): number {
    return this.polygons[polygon * POLYGON_WORDS + FLAGS_AT];
  }

  setFlags(polygon: number, flags: number): void {
    this.polygons[polygon * POLYGON_WORDS + FLAGS_AT] = flags;
  }

  cornersOf(polygon: number): Float32Array[] {
    const start = polygon * POLYGON_WORDS;
    const count = this.polygons[start + COUNT_AT] & 0xff;
    const numbers = this.polygons.subarray(start + VERTICES_AT, start + VERTICES_AT + count);
    return Array.from(numbers, (vertex) => this.vertices.subarray(vertex * 3, vertex * 3 + 3));
  }

  /** Whether nothing lies beyond the edge that begins at that corner. */
  isRim(polygon: number, corner: number): boolean {
    return this.polygons[polygon * POLYGON_WORDS + NEIGHBOURS_AT + corner] === 0;
  }

  /** The corners of the triangles that follow the ground within the polygon, in threes. */
  surfaceOf(polygon: number): Float32Array[] {
    const corners = this.cornersOf(polygon);
    const [firstPoint, firstTriangle, counts] = this.details.subarray(polygon * 3);
    const points: Float32Array[] = [];
    for (let triangle = 0; triangle < ((counts >> 8) & 0xff); triangle++) {
      const start = (firstTriangle + triangle) * 4;
      for (const index of this.detailTriangles.subarray(start, start + 3)) {
        const at = (firstPoint + index - corners.length) * 3;
        points.push(corners[index] ?? this.detailVertices.subarray(at, at + 3));
      }
    }
    return points;
  }
}
