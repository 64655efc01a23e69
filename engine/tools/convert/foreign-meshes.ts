import type { Document, Node, Primitive } from "@gltf-transform/core";
import { mat4 } from "wgpu-matrix";
import { smoothNormals } from "../../assets/smooth-normals.ts";
import { readFloats } from "./accessors.ts";
import type { DetailNode, Details } from "./assimp.ts";

const TRIANGLES = 4;

export const primitivesOf = (document: Document): Primitive[] =>
  document
    .getRoot()
    .listMeshes()
    .flatMap((mesh) => mesh.listPrimitives());

/** Vertices at one place share a normal, so that seams in the texture do not show. */
export function normalsOf(primitive: Primitive): Float32Array<ArrayBuffer> {
  const positions = readFloats(primitive.getAttribute("POSITION")) ?? new Float32Array();
  const firstAt = new Map<string, number>();
  const twins = Uint32Array.from({ length: positions.length / 3 }, (_, vertex) => {
    const place = positions.subarray(vertex * 3, vertex * 3 + 3).join();
    if (!firstAt.has(place)) firstAt.set(place, vertex);
    return firstAt.get(place) as number;
  });
  const corners = primitive.getIndices()?.getArray() ?? twins;
  const shared = smoothNormals(
    positions,
    Uint32Array.from(corners, (vertex) => twins[vertex]),
  );
  return Float32Array.from(shared, (_, at) => shared[twins[Math.floor(at / 3)] * 3 + (at % 3)]);
}

export function addSmoothNormals(document: Document): void {
  for (const primitive of primitivesOf(document)) {
    if (primitive.getAttribute("NORMAL") || primitive.getMode() !== TRIANGLES) continue;
    primitive.setAttribute(
      "NORMAL",
      document.createAccessor().setType("VEC3").setArray(normalsOf(primitive)),
    );
  }
}

/** Assimp gives all meshes the bind pose of the first. One that was bound elsewhere gets its own. */
export async function separateSkins(
  document: Document,
  root: Node,
  details: () => Promise<Details>,
): Promise<void> {
  if (
    document
      .getRoot()
      .listNodes()
      .filter((node) => node.getSkin() && node.getMesh()).length < 2
  )
    return;
  const { rootnode, meshes = [] } = await details();
  const pairs: [Node, DetailNode | undefined][] = [[root, rootnode]];
  for (const [node, detail] of pairs) {
    pairs.push(
      ...node.listChildren().map((child, at): (typeof pairs)[0] => [child, detail?.children?.[at]]),
    );
    const skin = node.getSkin();
    const shared = readFloats(skin?.getInverseBindMatrices() ?? null);
    if (!skin || !shared) continue;
    const own = shared.slice();
    const names = skin.listJoints().map((joint) => joint.getName());
    for (const { name, offsetmatrix } of (detail?.meshes ?? []).flatMap(
      (mesh) => meshes[mesh]?.bones ?? [],
    )) {
      if (names.includes(name)) own.set(mat4.transpose(offsetmatrix), names.indexOf(name) * 16);
    }
    if (own.every((value, at) => Math.abs(value - shared[at]) <= 1e-4 * (1 + Math.abs(value))))
      continue;
    node.setSkin(
      skin.clone().setInverseBindMatrices(document.createAccessor().setType("MAT4").setArray(own)),
    );
  }
}
