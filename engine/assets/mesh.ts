import { describe } from "../ecs/messages.ts";
import { warnOfUnknown } from "../ecs/unknown-options.ts";
import { BOX_FLOATS, type Bounds, emptyBounds, includePoint, packBox } from "../math/bounds.ts";
import type { Numbers } from "../math/types.ts";
import { smoothNormals } from "./smooth-normals.ts";

export type Topology = "triangles" | "lines" | "points";

/** Offsets from the base mesh, three numbers a vertex. */
export interface MorphTarget {
  readonly positions?: Float32Array;
  readonly normals?: Float32Array;
}

/** Flat lists, such as x, y, z, x, y, z… Triangles face the side from which they run anticlockwise. */
export interface MeshData {
  name?: string;
  positions: Numbers;
  /** Left out, the mesh is flat-shaded. `"smooth"` averages the faces around each vertex. */
  normals?: Numbers | "smooth";
  /** (0, 0) is an image's top left. */
  uvs?: Numbers;
  secondUvs?: Numbers;
  /** Linear rgb or rgba. */
  colors?: Numbers;
  /** xyz, and in w the sign of the bitangent. */
  tangents?: Numbers;
  /** Four a vertex, indexing a skin's joints. */
  joints?: Numbers;
  weights?: Numbers;
  indices?: Numbers;
  morphTargets?: readonly MorphTarget[];
  topology?: Topology;
}

export const MESH_ATTRIBUTES = [
  "positions",
  "normals",
  "uvs",
  "secondUvs",
  "colors",
  "tangents",
  "joints",
  "weights",
] as const;

const OPTIONS = ["name", ...MESH_ATTRIBUTES, "indices", "morphTargets", "topology"];
/** What comes along when one mesh is spread into the data of another. */
const DERIVED = ["vertexCount", "bounds", "box"];

const CORNERS: Record<Topology, number> = { triangles: 3, lines: 2, points: 1 };

/** Floats for each vertex and target. */
export function morphStride(targets: readonly MorphTarget[]): number {
  return targets.some(({ normals }) => normals) ? 6 : 3;
}

/** Whether they fit in one storage binding at WebGPU's default limit. */
export function morphsFit(vertexCount: number, targets: readonly MorphTarget[]): boolean {
  return vertexCount * targets.length * morphStride(targets) * 4 + 8 <= 2 ** 27;
}

function withAlpha(colors: Numbers | undefined, vertexCount: number): Numbers | undefined {
  if (colors?.length !== vertexCount * 3) return colors;
  return Float32Array.from({ length: vertexCount * 4 }, (_, at) =>
    at % 4 === 3 ? 1 : colors[(at >> 2) * 3 + (at % 4)],
  );
}

/**
 * Immutable geometry, usable in any number of worlds. It keeps the typed arrays that it is given.
 * There is nothing to dispose: the renderer frees its copy once no entity uses the mesh.
 */
export class Mesh {
  readonly name: string;
  readonly topology: Topology;
  readonly vertexCount: number;
  readonly positions: Float32Array;
  readonly normals: Float32Array | undefined;
  readonly uvs: Float32Array | undefined;
  readonly secondUvs: Float32Array | undefined;
  readonly colors: Float32Array | undefined;
  readonly tangents: Float32Array | undefined;
  readonly joints: Uint16Array | undefined;
  readonly weights: Float32Array | undefined;
  readonly indices: Uint32Array;
  readonly morphTargets: readonly MorphTarget[];
  /** Around the base positions, before any morph or skin. */
  readonly bounds: Bounds = emptyBounds();
  /** @internal `bounds` as a packed box. */
  readonly box = new Float32Array(BOX_FLOATS);

  constructor(data: MeshData) {
    this.name = data?.name ?? "unnamed";
    if (typeof data !== "object" || !data || "length" in data) {
      this.fail("takes an object such as { positions, indices }");
    }
    warnOfUnknown("A Mesh", data, OPTIONS, DERIVED);
    this.topology = data.topology ?? "triangles";
    if (!CORNERS[this.topology]) this.fail(`has an unknown topology, ${describe(data.topology)}`);
    if (data.positions?.length % 3 !== 0) this.fail("needs positions, three numbers a vertex");
    this.vertexCount = data.positions.length / 3;

    this.positions = this.attribute("positions", data.positions, 3) as Float32Array;
    this.indices = this.checkedIndices(data.indices);
    this.normals =
      data.normals === "smooth"
        ? smoothNormals(this.positions, this.indices)
        : this.attribute("normals", data.normals, 3);
    this.uvs = this.attribute("uvs", data.uvs, 2);
    this.secondUvs = this.attribute("secondUvs", data.secondUvs, 2);
    this.colors = this.attribute("colors", withAlpha(data.colors, this.vertexCount), 4);
    this.tangents = this.attribute("tangents", data.tangents, 4);
    this.weights = this.attribute("weights", data.weights, 4);
    const joints = this.attribute("joints", data.joints, 4);
    this.joints = joints && Uint16Array.from(joints);
    if (!joints !== !this.weights) this.fail("needs both joints and weights, or neither");
    if (!morphsFit(this.vertexCount, data.morphTargets ?? []))
      this.fail("has over 128 MiB of morph targets");
    this.morphTargets = (data.morphTargets ?? []).map((target, index) => ({
      positions: this.attribute(`morph target ${index}'s positions`, target.positions, 3),
      normals: this.attribute(`morph target ${index}'s normals`, target.normals, 3),
    }));

    for (let at = 0; at < this.positions.length; at += 3) {
      includePoint(this.bounds, this.positions, at);
    }
    packBox(this.bounds, this.box, 0);
  }

  get triangleCount(): number {
    return this.topology === "triangles" ? this.indices.length / 3 : 0;
  }

  private fail(problem: string): never {
    throw new Error(`Mesh "${this.name}" ${problem}.`);
  }

  private attribute(
    name: string,
    values: Numbers | undefined,
    width: number,
  ): Float32Array | undefined {
    if (!values) return undefined;
    if (values.length !== this.vertexCount * width) {
      const need = `${this.vertexCount} vertices need ${this.vertexCount * width}`;
      this.fail(`has ${values.length} numbers in ${name}, but its ${need}`);
    }
    const floats = values instanceof Float32Array ? values : Float32Array.from(values);
    const bad = floats.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) this.fail(`has ${floats[bad]} in ${name}, at vertex ${Math.floor(bad / width)}`);
    return floats;
  }

  private checkedIndices(given: Numbers | undefined): Uint32Array {
    const indices = given ?? new Uint32Array(this.vertexCount).map((_, index) => index);
    if (indices.length % CORNERS[this.topology] !== 0) {
      this.fail(`has ${indices.length} corners, which do not make whole ${this.topology}`);
    }
    for (let corner = 0; corner < indices.length; corner++) {
      const index = indices[corner];
      if (Number.isInteger(index) && index >= 0 && index < this.vertexCount) continue;
      this.fail(`has the index ${index}, but only ${this.vertexCount} vertices`);
    }
    return indices instanceof Uint32Array ? indices : Uint32Array.from(indices);
  }
}
