import { vec3n } from "wgpu-matrix";
import { type Mesh, morphStride } from "../../assets/mesh.ts";
import type { Gpu } from "../gpu/gpu.ts";
import type { Defines } from "../gpu/shader.ts";

/** In the order of their locations in geometry/mesh-vertex.wgsl. */
const ATTRIBUTES = [
  { name: "positions", define: "HAS_POSITIONS", format: "float32x3", words: 3 },
  { name: "normals", define: "HAS_NORMALS", format: "float32x3", words: 3 },
  { name: "uvs", define: "HAS_UVS", format: "float32x2", words: 2 },
  { name: "secondUvs", define: "HAS_SECOND_UVS", format: "float32x2", words: 2 },
  { name: "colors", define: "HAS_COLORS", format: "float32x4", words: 4 },
  { name: "tangents", define: "HAS_TANGENTS", format: "float32x4", words: 4 },
  { name: "joints", define: "HAS_JOINTS", format: "uint16x4", words: 2 },
  { name: "weights", define: "HAS_WEIGHTS", format: "float32x4", words: 4 },
] as const;

const TOPOLOGIES = {
  triangles: "triangle-list",
  lines: "line-list",
  points: "point-list",
} as const;

/** The `Morphs` struct of geometry/mesh-vertex.wgsl. */
function packMorphs({ vertexCount, morphTargets }: Mesh): Float32Array {
  const stride = morphStride(morphTargets);
  const packed = new Float32Array(2 + vertexCount * morphTargets.length * stride);
  new Uint32Array(packed.buffer).set([morphTargets.length, stride]);
  for (const [target, { positions, normals }] of morphTargets.entries()) {
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      const at = 2 + (vertex * morphTargets.length + target) * stride;
      for (let axis = 0; axis < 3; axis++) {
        if (positions) packed[at + axis] = positions[vertex * 3 + axis];
        if (normals) packed[at + 3 + axis] = normals[vertex * 3 + axis];
      }
    }
  }
  return packed;
}

/** The square root of the mesh's area over its area in a UV set: Mikkelsen's automatic bump scale. */
function lengthPerUv({ positions, indices, triangleCount }: Mesh, uvs?: Float32Array): number {
  let area = 0;
  let uvArea = 0;
  for (let corner = 0; uvs && corner < triangleCount * 3; corner += 3) {
    const [a, b, c] = indices.subarray(corner, corner + 3);
    const edge = (from: Float32Array, width: number, to: number): number[] =>
      [0, 1, 2].map((axis) =>
        axis < width ? from[to * width + axis] - from[a * width + axis] : 0,
      );
    area += vec3n.length(vec3n.cross(edge(positions, 3, b), edge(positions, 3, c)));
    uvArea += vec3n.length(vec3n.cross(edge(uvs, 2, b), edge(uvs, 2, c)));
  }
  return uvArea > 0 ? Math.sqrt(area / uvArea) : 0;
}

/** A mesh on the GPU, with its attributes interleaved in one buffer. */
export class GpuMesh {
  readonly vertices: GPUBuffer;
  readonly indices: GPUBuffer;
  readonly indexFormat: GPUIndexFormat;
  readonly morphs: GPUBuffer | undefined;
  readonly layout: GPUVertexBufferLayout;
  readonly topology: GPUPrimitiveTopology;
  readonly defines: Defines;
  /** Equal for meshes that can share a pipeline. */
  readonly variant: string;
  private uvScales: GPUBuffer | undefined;

  constructor(
    private readonly gpu: Gpu,
    private readonly mesh: Mesh,
  ) {
    const label = `Mesh "${mesh.name}"`;
    const present = ATTRIBUTES.filter(({ name }) => mesh[name]);
    const stride = present.reduce((sum, { words }) => sum + words, 0);
    const interleaved = new Uint32Array(mesh.vertexCount * stride);
    let offset = 0;
    const attributes = present.map((attribute): GPUVertexAttribute => {
      const { words, format } = attribute;
      const { buffer, byteOffset } = mesh[attribute.name] as ArrayBufferView;
      const source = new Uint32Array(buffer, byteOffset, mesh.vertexCount * words);
      for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
        for (let word = 0; word < words; word++) {
          interleaved[vertex * stride + offset + word] = source[vertex * words + word];
        }
      }
      offset += words;
      return {
        shaderLocation: ATTRIBUTES.indexOf(attribute),
        format,
        offset: (offset - words) * 4,
      };
    });
    this.vertices = gpu.createFilledBuffer(label, interleaved, GPUBufferUsage.VERTEX);
    this.layout = { arrayStride: stride * 4, attributes };

    this.indexFormat = mesh.vertexCount < 0xffff ? "uint16" : "uint32";
    const count = mesh.indices.length;
    const indices = new (this.indexFormat === "uint16" ? Uint16Array : Uint32Array)(
      count + (count % 2),
    );
    indices.set(mesh.indices);
    this.indices = gpu.createFilledBuffer(label, indices, GPUBufferUsage.INDEX);

    if (mesh.morphTargets.length > 0) {
      this.morphs = gpu.createFilledBuffer(label, packMorphs(mesh), GPUBufferUsage.STORAGE);
    }
    this.topology = TOPOLOGIES[mesh.topology];
    this.defines = {
      ...Object.fromEntries(present.map(({ define }) => [define, true])),
      TRIANGLES: mesh.topology === "triangles",
    };
    this.variant = `${mesh.topology} ${present.map(({ name }) => name)}`;
  }

  /** For each UV set. Only materials with layers ask. */
  get metresPerUv(): GPUBuffer {
    const { gpu, mesh } = this;
    this.uvScales ??= gpu.createFilledBuffer(
      `Mesh "${mesh.name}"`,
      Float32Array.of(lengthPerUv(mesh, mesh.uvs), lengthPerUv(mesh, mesh.secondUvs), 0, 0),
      GPUBufferUsage.UNIFORM,
    );
    return this.uvScales;
  }

  destroy(): void {
    for (const buffer of [this.vertices, this.indices, this.morphs, this.uvScales]) {
      if (buffer) this.gpu.destroy(buffer);
    }
  }
}
