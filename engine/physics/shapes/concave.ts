// A concave mesh as several convex parts, which a dynamic body can be made of.
import type { Mesh } from "../../assets/mesh.ts";
import { type Rapier, rapier } from "../rapier.ts";
import type { Triangles } from "./triangles.ts";

const SETTINGS: Rapier.VHACDParameters = { resolution: 48, concavity: 0.005, maxConvexHulls: 32 };

/** The points of each part, in the space of the mesh. Finding them is slow, so copies share them. */
const partsByMesh = new WeakMap<Mesh, Float32Array[]>();

export function decompose({ positions, indices }: Triangles): Float32Array[] {
  const description = rapier.ColliderDesc.convexDecomposition(positions, indices, SETTINGS);
  if (!description) throw new Error("its mesh has no volume.");
  const { shapes } = description.shape as Rapier.Compound;
  return shapes.map((part) => (part as Rapier.ConvexPolyhedron).vertices);
}

export function convexPartsOf(mesh: Mesh): Float32Array[] {
  const parts = partsByMesh.get(mesh) ?? decompose(mesh);
  partsByMesh.set(mesh, parts);
  return parts;
}
