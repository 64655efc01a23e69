// A checked glTF file, read straight from its JSON. glTF Transform, which writes files, would be a
// fifth of a small game's download.
import type { GLTF, JSONDocument } from "@gltf-transform/core";
import type { FileContext } from "../model-asset.ts";
import { checkRanges, checkReferences } from "./check-structure.ts";
import { readContainer, readResources } from "./container.ts";
import {
  ARRAY_TYPES,
  type ComponentArray,
  GLB_BUFFER,
  NORMALIZED_ONE,
  TYPE_WIDTHS,
} from "./layout.ts";

export const DRACO = "KHR_draco_mesh_compression";
export const MESHOPT = "EXT_meshopt_compression";
const SUPPORTED =
  /^(EXT_(meshopt_compression|texture_webp)|KHR_(draco_mesh_compression|lights_punctual|mesh_quantization|texture_transform|materials_(dispersion|emissive_strength|ior|pbrSpecularGlossiness|transmission|unlit|volume)))$/;

export function extensionOf<Value>(
  holder: GLTF.IProperty | undefined,
  name: string,
): Partial<Value> | undefined {
  return (holder?.extensions?.[name] ?? undefined) as Partial<Value> | undefined;
}

/** The KHR form of meshopt has the EXT form's layout, and the decoder reads both. */
function renameMeshopt(json: GLTF.IGLTF): void {
  const khr = "KHR_meshopt_compression";
  const rename = (name: string): string => (name === khr ? MESHOPT : name);
  json.extensionsUsed = json.extensionsUsed?.map(rename);
  json.extensionsRequired = json.extensionsRequired?.map(rename);
  for (const { extensions } of [...(json.buffers ?? []), ...(json.bufferViews ?? [])]) {
    if (extensions?.[khr]) extensions[MESHOPT] = extensions[khr];
  }
}

/** It has nodes but no scene that shows any, or a scene lists a node that is no root. */
function hasOddScenes({ nodes = [], scenes = [], scene = 0 }: GLTF.IGLTF): boolean {
  const children = new Set(nodes.flatMap((node) => node.children ?? []));
  if (!scenes[scene]?.nodes?.length) return nodes.length > 0;
  return scenes.some((each) => each.nodes?.some((node) => children.has(node)));
}

/** A .gltf or .glb file with all that it links to. Errors give the cause; the caller names the file. */
export async function readChecked(bytes: Uint8Array, context: FileContext): Promise<JSONDocument> {
  const container = readContainer(bytes, context);
  const { json } = container;
  checkReferences(json);
  if (hasOddScenes(json)) (await import("./mend-scenes.ts")).mendScenes(json, context);
  renameMeshopt(json);
  for (const name of new Set([
    ...(json.extensionsUsed ?? []),
    ...(json.extensionsRequired ?? []),
  ])) {
    if (SUPPORTED.test(name)) continue;
    if (json.extensionsRequired?.includes(name)) {
      throw new Error(`it needs the extension ${name}, which is not supported. Export without it.`);
    }
    context.warn(`the extension ${name} is not supported, and was ignored.`);
  }
  await readResources(container, context);
  checkRanges(container);
  return container;
}

export class GltfFile {
  readonly json: GLTF.IGLTF;
  readonly nodes: GLTF.INode[];
  /** By node; −1 for a root. */
  readonly parents: Int32Array;
  /** What has been read or unpacked, by buffer view and by accessor. */
  readonly views = new Map<number, Uint8Array>();
  readonly arrays = new Map<number, ComponentArray>();

  constructor(private readonly container: JSONDocument) {
    this.json = container.json;
    this.nodes = this.json.nodes ?? [];
    this.parents = new Int32Array(this.nodes.length).fill(-1);
    for (const [index, { children = [] }] of this.nodes.entries()) {
      for (const child of children) this.parents[child] = index;
    }
  }

  nameOf(node: number): string {
    return String(this.nodes[node].name || `node_${node}`);
  }

  meshOf(node: number): GLTF.IMesh | undefined {
    return this.json.meshes?.[this.nodes[node].mesh ?? -1];
  }

  /** `roots` and everything under them, each node after its parent. */
  flatten(roots: readonly number[] = [...this.nodes.keys()]): number[] {
    const found: number[] = [];
    const stack = [...new Set(roots)].filter((node) => this.parents[node] < 0).reverse();
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      found.push(node);
      for (const child of (this.nodes[node].children ?? []).toReversed()) stack.push(child);
    }
    return found;
  }

  /** The nodes of the scene to show: the default one, else the first. */
  sceneNodes(): number[] {
    return this.flatten(this.json.scenes?.[this.json.scene ?? 0]?.nodes);
  }

  /** A linked or embedded file. */
  resource(uri: string | undefined): Uint8Array {
    return this.container.resources[uri || GLB_BUFFER] ?? new Uint8Array();
  }

  span({ buffer = -1, byteOffset = 0, byteLength = 0 }: Partial<GLTF.IBufferView>): Uint8Array {
    return this.resource(this.json.buffers?.[buffer]?.uri).subarray(
      byteOffset,
      byteOffset + byteLength,
    );
  }

  view(index: number): Uint8Array {
    return this.views.get(index) ?? this.span(this.json.bufferViews?.[index] ?? {});
  }

  /** An accessor's values as they are stored. */
  array(index = -1): ComponentArray | undefined {
    const accessor = this.json.accessors?.[index];
    if (!accessor || this.arrays.has(index)) return this.arrays.get(index);
    const { count, componentType, sparse } = accessor;
    const width = TYPE_WIDTHS[accessor.type];
    const values = this.gather(accessor, componentType, count, width);
    if (sparse) {
      const places = this.gather(sparse.indices, sparse.indices.componentType, sparse.count, 1);
      const replacements = this.gather(sparse.values, componentType, sparse.count, width);
      for (const [at, place] of places.entries()) {
        if (!(place >= 0 && place < count))
          throw new Error(`accessors[${index}].sparse has an index out of range.`);
        values.set(replacements.subarray(at * width, (at + 1) * width), place * width);
      }
    }
    this.arrays.set(index, values);
    return values;
  }

  /** The same as floats, with quantization undone. */
  floats(index = -1): Float32Array | undefined {
    const array = this.array(index);
    if (!array || array instanceof Float32Array) return array;
    const { normalized, componentType = 0 } = this.json.accessors?.[index] ?? {};
    const one = normalized && NORMALIZED_ONE[componentType];
    const floats = new Float32Array(array);
    return one ? floats.map((value) => Math.max(value / one, -1)) : floats;
  }

  private gather(
    { bufferView, byteOffset = 0 }: Partial<GLTF.IAccessor>,
    type: number,
    count: number,
    width: number,
  ): ComponentArray {
    const values = new ARRAY_TYPES[type](count * width);
    if (bufferView === undefined) return values;
    const [source, bytes] = [
      this.view(bufferView).subarray(byteOffset),
      new Uint8Array(values.buffer),
    ];
    const size = width * values.BYTES_PER_ELEMENT;
    const stride = this.json.bufferViews?.[bufferView].byteStride ?? size;
    if (stride === size) bytes.set(source.subarray(0, bytes.length));
    else
      for (let at = 0; at < bytes.length; at++)
        bytes[at] = source[Math.floor(at / size) * stride + (at % size)];
    return values;
  }
}
