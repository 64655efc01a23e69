// These checks turn what a reader would misread into plain errors.

import type { GLTF, JSONDocument } from "@gltf-transform/core";
import { describe } from "../../ecs/messages.ts";
import { ARRAY_TYPES, GLB_BUFFER, TYPE_WIDTHS } from "./layout.ts";

/** The most accessor data that one file may unpack to. */
const MAX_UNPACKED_BYTES = 2 ** 30;

/** Paths that hold an index, and the list that each indexes. `*` is every item; `!` is required. */
const REFERENCES: Record<string, string> = {
  scene: "scenes",
  "scenes.*.nodes.*": "nodes",
  "nodes.*.children.*": "nodes",
  "nodes.*.mesh": "meshes",
  "nodes.*.skin": "skins",
  "nodes.*.camera": "cameras",
  "nodes.*.extensions.KHR_lights_punctual.light!": "extensions.KHR_lights_punctual.lights",
  "skins.*.joints!.*": "nodes",
  "skins.*.skeleton": "nodes",
  "skins.*.inverseBindMatrices": "accessors",
  "meshes.*.primitives.*.attributes.*": "accessors",
  "meshes.*.primitives.*.targets.*.*": "accessors",
  "meshes.*.primitives.*.indices": "accessors",
  "meshes.*.primitives.*.material": "materials",
  "materials.*.pbrMetallicRoughness.baseColorTexture.index!": "textures",
  "materials.*.pbrMetallicRoughness.metallicRoughnessTexture.index!": "textures",
  "materials.*.normalTexture.index!": "textures",
  "materials.*.occlusionTexture.index!": "textures",
  "materials.*.emissiveTexture.index!": "textures",
  "textures.*.source": "images",
  "textures.*.sampler": "samplers",
  "images.*.bufferView": "bufferViews",
  "animations.*.samplers.*.input!": "accessors",
  "animations.*.samplers.*.output!": "accessors",
  "animations.*.channels.*.target!.node": "nodes",
  "accessors.*.bufferView": "bufferViews",
  "accessors.*.sparse.indices!.bufferView!": "bufferViews",
  "accessors.*.sparse.values!.bufferView!": "bufferViews",
  "bufferViews.*.buffer!": "buffers",
};

const LISTS = new Set([...Object.values(REFERENCES), "animations"]);

const INNER_LISTS = [
  "scenes.*.nodes",
  "nodes.*.children",
  "skins.*.joints",
  "meshes.*.primitives",
  "meshes.*.primitives.*.targets",
  "animations.*.channels",
  "animations.*.samplers",
  "materials.*.pbrMetallicRoughness.baseColorFactor",
  "extensionsUsed",
  "extensionsRequired",
];

function* valuesAt(value: unknown, steps: string[], path: string): Generator<[unknown, string]> {
  if (value === undefined) return;
  if (steps.length === 0) {
    yield [value, path];
    return;
  }
  if (typeof value !== "object" || value === null) {
    throw new Error(`${path} is ${describe(value)}, where an object or a list belongs.`);
  }
  const [step, ...rest] = steps;
  for (const key of step === "*" ? Object.keys(value) : [step.replace("!", "")]) {
    const child = (value as Record<string, unknown>)[key];
    const childPath = Array.isArray(value) ? `${path}[${key}]` : `${path}${path && "."}${key}`;
    if (child === undefined && step.endsWith("!")) throw new Error(`${childPath} is missing.`);
    yield* valuesAt(child, rest, childPath);
  }
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function listAt(json: GLTF.IGLTF, path: string): unknown[] {
  const [[list] = [[]]] = valuesAt(json, path.split("."), "");
  if (!Array.isArray(list) || list.some((item) => typeof item !== "object" || item === null)) {
    throw new Error(`${path} must be a list of objects.`);
  }
  return list;
}

function checkNodeTree(nodes: GLTF.INode[]): void {
  const parents = new Map<number, number>();
  for (const [parent, node] of nodes.entries()) {
    node.children &&= [...new Set(node.children)];
    for (const child of node.children ?? []) {
      if (parents.has(child)) throw new Error(`nodes[${child}] is listed as a child twice.`);
      parents.set(child, parent);
    }
  }
  const reached = new Set([...nodes.keys()].filter((node) => !parents.has(node)));
  for (const node of reached) {
    for (const child of nodes[node].children ?? []) reached.add(child);
  }
  const stranded = nodes.findIndex((_, node) => !reached.has(node));
  if (stranded >= 0) throw new Error(`its nodes form a cycle, at or above nodes[${stranded}].`);
}

/** Checks that every index points at something, and that the nodes form trees. */
export function checkReferences(json: GLTF.IGLTF): void {
  const lengths = new Map([...LISTS].map((list) => [list, listAt(json, list).length]));
  for (const pattern of INNER_LISTS) {
    for (const [list, path] of valuesAt(json, pattern.split("."), "")) {
      if (!Array.isArray(list)) throw new Error(`${path} must be a list.`);
    }
  }
  for (const [pattern, list] of Object.entries(REFERENCES)) {
    const length = lengths.get(list) ?? 0;
    for (const [index, path] of valuesAt(json, pattern.split("."), "")) {
      if (isCount(index) && index < length) continue;
      throw new Error(`${path} is ${describe(index)}, but the file has ${length} ${list}.`);
    }
  }
  for (const pattern of [
    "buffers.*.uri",
    "images.*.uri",
    "extensionsUsed.*",
    "extensionsRequired.*",
  ]) {
    for (const [text, path] of valuesAt(json, pattern.split("."), "")) {
      if (typeof text !== "string") throw new Error(`${path} must be a string.`);
    }
  }
  for (const [mode, path] of valuesAt(json, "meshes.*.primitives.*.mode".split("."), "")) {
    if (!isCount(mode) || mode > 6) throw new Error(`${path} must be from 0 to 6.`);
  }
  checkNodeTree(json.nodes ?? []);
}

interface Span {
  bufferView?: number;
  byteOffset?: number;
}

function checkSpan(json: GLTF.IGLTF, path: string, span: Span, count: number, size: number): void {
  if (span.bufferView === undefined) return;
  const { byteLength, byteStride = size } = (json.bufferViews ?? [])[span.bufferView];
  const { byteOffset = 0 } = span;
  const end = byteOffset + (count > 0 ? (count - 1) * byteStride + size : 0);
  if (isCount(byteOffset) && byteStride >= size && end <= byteLength) return;
  throw new Error(
    `${path} does not fit in bufferViews[${span.bufferView}], of ${byteLength} bytes.`,
  );
}

/** Checks that every view and accessor lies inside the data that it reads. */
export function checkRanges({ json, resources }: JSONDocument): void {
  let unpackedBytes = 0;
  for (const [index, view] of (json.bufferViews ?? []).entries()) {
    const { byteOffset = 0, byteLength } = view;
    const meshopt = view.extensions?.EXT_meshopt_compression as Record<string, number> | undefined;
    if (meshopt) {
      unpackedBytes += meshopt.count * meshopt.byteStride;
      continue;
    }
    const available = resources[json.buffers?.[view.buffer].uri || GLB_BUFFER]?.length ?? 0;
    if (isCount(byteOffset) && isCount(byteLength) && byteOffset + byteLength <= available)
      continue;
    throw new Error(`bufferViews[${index}] does not fit in its buffer, of ${available} bytes.`);
  }

  for (const [index, accessor] of (json.accessors ?? []).entries()) {
    const path = `accessors[${index}]`;
    const { count, sparse } = accessor;
    const size =
      ARRAY_TYPES[accessor.componentType]?.BYTES_PER_ELEMENT * TYPE_WIDTHS[accessor.type];
    if (!size || !isCount(count))
      throw new Error(`${path} has a bad type, componentType or count.`);
    checkSpan(json, path, accessor, count, size);
    unpackedBytes += count * size;
    if (!sparse) continue;
    const indexSize = ARRAY_TYPES[sparse.indices.componentType]?.BYTES_PER_ELEMENT;
    if (!isCount(sparse.count) || sparse.count > count)
      throw new Error(`${path}.sparse has a bad count.`);
    checkSpan(json, `${path}.sparse.indices`, sparse.indices, sparse.count, indexSize);
    checkSpan(json, `${path}.sparse.values`, sparse.values, sparse.count, size);
    // glTF Transform would otherwise inherit the accessor's own offset here.
    sparse.indices.byteOffset ??= 0;
    sparse.values.byteOffset ??= 0;
  }
  if (!(unpackedBytes <= MAX_UNPACKED_BYTES)) {
    throw new Error("its data would unpack to more than the limit of 1 GiB.");
  }
}
