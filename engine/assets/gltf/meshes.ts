import type { GLTF } from "@gltf-transform/core";
import { Mesh, type MorphTarget, morphsFit, type Topology } from "../mesh.ts";
import type { LoadContext } from "../model-asset.ts";
import type { GltfFile } from "./gltf-file.ts";
import { readInfluences } from "./influences.ts";

interface Mode {
  topology: Topology;
  /** How many points, lines or triangles `vertices` vertices make. */
  count(vertices: number): number;
  corners(shape: number, vertices: number): number[];
}

/** glTF's primitive modes, in the order of their codes. */
const MODES: Mode[] = [
  { topology: "points", count: (n) => n, corners: (i) => [i] },
  { topology: "lines", count: (n) => n >> 1, corners: (i) => [2 * i, 2 * i + 1] },
  { topology: "lines", count: (n) => n, corners: (i, n) => [i, (i + 1) % n] },
  { topology: "lines", count: (n) => n - 1, corners: (i) => [i, i + 1] },
  {
    topology: "triangles",
    count: (n) => Math.floor(n / 3),
    corners: (i) => [3 * i, 3 * i + 1, 3 * i + 2],
  },
  {
    topology: "triangles",
    count: (n) => n - 2,
    corners: (i) => [i, i + 1 + (i % 2), i + 2 - (i % 2)],
  },
  { topology: "triangles", count: (n) => n - 2, corners: (i) => [i + 1, i + 2, 0] },
];

/** Strips, fans and loops as plain lists. */
function listIndices(
  given: ArrayLike<number> | undefined,
  mode: Mode,
  vertexCount: number,
): Uint32Array {
  const length = given?.length ?? vertexCount;
  const shapeCount = Math.max(0, mode.count(length));
  const indices = new Uint32Array(shapeCount * mode.corners(0, length).length);
  let at = 0;
  for (let shape = 0; shape < shapeCount; shape++) {
    for (const corner of mode.corners(shape, length))
      indices[at++] = given ? given[corner] : corner;
  }
  return indices;
}

/** Undefined for a primitive with no positions, which glTF says to skip. */
export function convertPrimitive(
  file: GltfFile,
  primitive: GLTF.IMeshPrimitive,
  name: string,
  context: LoadContext,
): Mesh | undefined {
  const attribute = (semantic: string): Float32Array | undefined =>
    file.floats(primitive.attributes?.[semantic]);
  const positions = attribute("POSITION");
  if (!positions) return undefined;
  const mode = MODES[primitive.mode ?? 4];
  if (!mode) throw new Error(`Mesh "${name}" has the unknown mode ${primitive.mode}.`);

  const vertexCount = Math.floor(positions.length / 3);
  const influences = readInfluences(attribute, vertexCount);
  if (influences && influences.most > 4) {
    const count = `up to ${influences.most} joint influences a vertex`;
    context.warn(`mesh "${name}" has ${count}; the 4 largest were kept and renormalised.`);
  }

  // Exporters write NaN where triangles or UVs are degenerate. The mesh can do without those.
  const sound = (semantic: string, repair: "drop" | "zero"): Float32Array | undefined => {
    const values = attribute(semantic);
    if (!values || values.every(Number.isFinite)) return values;
    const fate = repair === "drop" ? "so it was left out" : "which were set to 0";
    context.warn(`mesh "${name}" has values in ${semantic} that are not numbers, ${fate}.`);
    return repair === "drop"
      ? undefined
      : values.map((value) => (Number.isFinite(value) ? value : 0));
  };
  const normals = sound("NORMAL", "drop");
  let morphTargets: MorphTarget[] = (primitive.targets ?? []).map((target) => ({
    positions: file.floats(target.POSITION),
    normals: file.floats(target.NORMAL),
  }));
  if (!morphsFit(vertexCount, morphTargets)) {
    morphTargets = morphTargets.map(({ positions }) => ({ positions }));
    const fits = morphsFit(vertexCount, morphTargets);
    if (!fits) morphTargets = [];
    context.warn(
      `mesh "${name}" has over 128 MiB of morph targets; ${fits ? "their normals" : "they"} were left out.`,
    );
  }
  return new Mesh({
    name,
    topology: mode.topology,
    positions,
    normals,
    tangents: normals && sound("TANGENT", "drop"),
    uvs: sound("TEXCOORD_0", "zero"),
    secondUvs: sound("TEXCOORD_1", "zero"),
    colors: sound("COLOR_0", "zero"),
    joints: influences?.joints,
    weights: influences?.weights,
    indices: listIndices(file.array(primitive.indices), mode, vertexCount),
    morphTargets,
  });
}
