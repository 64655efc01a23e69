// Loaded only for files that have a normal map but no tangents.
import { MeshoptTangents } from "meshoptimizer/tangents";
import { Mesh } from "../mesh.ts";

export const ready = MeshoptTangents.ready;

/** `mesh` with MikkTSpace's tangents. A vertex is split where its triangles disagree. */
export function withTangents(mesh: Mesh, uvSet = 0): Mesh {
  const { indices, positions, normals, vertexCount } = mesh;
  const uvs = uvSet === 1 ? mesh.secondUvs : mesh.uvs;
  if (!normals || !uvs || mesh.tangents || mesh.triangleCount === 0) return mesh;
  const byCorner = MeshoptTangents.generateTangents(indices, positions, 3, normals, 3, uvs, 2, [
    "Compatible",
  ]);

  const sources = Array.from({ length: vertexCount }, (_, vertex) => vertex);
  const tangents: number[] = new Array(vertexCount * 4).fill(0);
  /** Of each vertex, the next copy that was split from it. */
  const nextCopy: number[] = [];
  const newIndices = indices.map((first, corner) => {
    const [x, y, z, w] = byCorner.subarray(corner * 4, corner * 4 + 4);
    // glTF's v runs down the image, and a normal map's green up it.
    const wanted = [x, y, z, -w];
    const fits = (vertex: number): boolean =>
      !tangents[vertex * 4 + 3] || wanted.every((part, at) => part === tangents[vertex * 4 + at]);
    let vertex = first;
    while (!fits(vertex)) {
      nextCopy[vertex] ??= sources.push(first) - 1;
      vertex = nextCopy[vertex];
    }
    for (const [at, part] of wanted.entries()) tangents[vertex * 4 + at] = part;
    return vertex;
  });

  const spread = (values?: Float32Array | Uint16Array): Float32Array | undefined => {
    const width = (values?.length ?? 0) / vertexCount;
    const copies = new Float32Array(sources.length * width);
    return (
      values &&
      copies.map((_, at) => values[sources[Math.floor(at / width)] * width + (at % width)])
    );
  };
  return new Mesh({
    name: mesh.name,
    indices: newIndices,
    tangents,
    positions: spread(positions) as Float32Array,
    normals: spread(normals),
    uvs: spread(mesh.uvs),
    secondUvs: spread(mesh.secondUvs),
    colors: spread(mesh.colors),
    joints: spread(mesh.joints),
    weights: spread(mesh.weights),
    morphTargets: mesh.morphTargets.map((target) => ({
      positions: spread(target.positions),
      normals: spread(target.normals),
    })),
  });
}
